import { setTimeout as sleep } from "node:timers/promises";

export interface HttpPolicy {
  timeoutSeconds: number;
  /** Further tries after a 429, a 5xx or a stall. */
  retries: number;
  /** The first wait between tries. It doubles each time. */
  backOffSeconds: number;
}

export interface Request {
  symbol: string;
  start: string;
  end: string;
  policy: HttpPolicy;
  /** Where to ask in place of the real service. */
  origin?: string;
}

/** A download failed. `unreachable` means that no server answered at all. */
export class DownloadError extends Error {
  override name = "DownloadError";
  readonly unreachable: boolean;

  constructor(message: string, unreachable = false) {
    super(message);
    this.unreachable = unreachable;
  }
}

export interface Reply {
  status: number;
  body: string;
}

const MAX_WAIT_SECONDS = 30;
const NO_ROUTE = /^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH|EHOSTUNREACH|ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/;

export const excerpt = (body: string): string => JSON.stringify(body.trim().slice(0, 80));

/** A reply that is neither a refusal to serve now nor a web page. */
export async function get(url: string, policy: HttpPolicy, headers?: HeadersInit): Promise<Reply> {
  let answered = false;
  for (let tries = 1; ; tries++) {
    let wait = policy.backOffSeconds * (1 << (tries - 1));
    let trouble: string;
    try {
      const response = await fetch(url, { headers, signal: AbortSignal.timeout(policy.timeoutSeconds * 1000) });
      const { status } = response;
      answered = true;
      const body = await response.text();
      if (status !== 429 && status < 500) {
        if (status === 200 && /^\s*</.test(body))
          throw new DownloadError("the server sent an HTML page in place of data");
        return { status, body };
      }
      trouble = `HTTP ${status}${status === 429 ? ", too many requests" : ""}: ${excerpt(body)}`;
      wait = Math.max(wait, Number(response.headers.get("retry-after")) || 0);
    } catch (error) {
      if (error instanceof DownloadError) throw error;
      const { name, message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
      const why = cause?.code ?? cause?.message ?? message;
      // A firewall may cut the connection where a dead network would refuse it. One more try tells that from a hiccup.
      const isCutOff = !answered && name !== "TimeoutError" && tries > Math.min(1, policy.retries);
      if (NO_ROUTE.test(why) || isCutOff) throw new DownloadError(`the server cannot be reached (${why})`, true);
      trouble =
        name === "TimeoutError"
          ? `the reply timed out after ${policy.timeoutSeconds} s`
          : `the connection failed (${why})`;
    }
    if (tries > policy.retries) throw new DownloadError(`${trouble}, on each of ${tries} tries`);
    await sleep(1000 * Math.min(wait, MAX_WAIT_SECONDS));
  }
}
