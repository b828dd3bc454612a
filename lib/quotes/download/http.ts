import { setTimeout as sleep } from "node:timers/promises";
import { DownloadError, excerpt } from "./download-error.ts";
import { explainSilence, routeTo } from "./route.ts";

export interface HttpPolicy {
  timeoutSeconds: number;
  /** Further tries after a 429, a 5xx, a reset or a stall. */
  retries: number;
  /** The first wait between tries. It doubles each time. */
  backOffSeconds: number;
  /** No try begins later than this after the first. */
  patienceSeconds?: number;
  onRetry?(trouble: string, waitSeconds: number): void;
}

export interface Request {
  symbol: string;
  start: string;
  end: string;
  policy: HttpPolicy;
  /** Where to ask in place of the real service. */
  origin?: string;
}

const MAX_WAIT_SECONDS = 30;

/** Retry-After is a number of seconds, or a date. */
const secondsToWait = (retryAfter: string): number =>
  Math.max(0, Number(retryAfter) || Math.ceil((Date.parse(retryAfter) - Date.now()) / 1000) || 0);

function refusal(status: number, body: Buffer, retryAfter: string | null): DownloadError {
  const reply = `HTTP ${status}${status === 429 ? ", too many requests" : ""}: ${excerpt(body.toString())}`;
  if (status === 404) return new DownloadError("it does not know this symbol (HTTP 404)", "unknown");
  if (status === 407) return new DownloadError(`the proxy asks for a password (${reply})`, "proxy");
  const isPassing = status === 429 || status >= 500;
  return new DownloadError(reply, "refused", isPassing ? secondsToWait(retryAfter ?? "") : undefined);
}

async function tryOnce(url: string, { timeoutSeconds }: HttpPolicy, headers?: HeadersInit): Promise<Buffer> {
  const route = await routeTo(url);
  try {
    const response = await route.fetch(headers, AbortSignal.timeout(timeoutSeconds * 1000));
    const body = Buffer.from(await response.arrayBuffer());
    if (response.status !== 200) throw refusal(response.status, body, response.headers.get("retry-after"));
    if (/^\s*</.test(body.toString("utf8", 0, 200))) {
      throw new DownloadError("the server sent an HTML page in place of data", "refused");
    }
    return body;
  } catch (error) {
    throw error instanceof DownloadError ? error : explainSilence(error as Error, route.proxy, timeoutSeconds);
  } finally {
    await route.close();
  }
}

/** The body of a reply with status 200 that is not a web page. */
export async function get(url: string, policy: HttpPolicy, headers?: HeadersInit): Promise<Buffer> {
  const deadline = performance.now() + 1000 * (policy.patienceSeconds ?? Infinity);
  for (let tries = 1; ; tries++) {
    try {
      return await tryOnce(url, policy, headers);
    } catch (error) {
      if (!(error instanceof DownloadError) || error.retryAfter === undefined) throw error;
      const backOff = policy.backOffSeconds * 2 ** (tries - 1);
      const wait = Math.min(Math.max(backOff, error.retryAfter), MAX_WAIT_SECONDS);
      if (tries > policy.retries || performance.now() + 1000 * wait > deadline) {
        throw tries === 1 ? error : new DownloadError(`${error.message}, after ${tries} tries`, error.kind);
      }
      policy.onRetry?.(error.message, wait);
      await sleep(1000 * wait);
    }
  }
}
