// The way to a server, direct or through the proxy that the environment names, and what can block it.
import { getProxyForUrl } from "proxy-from-env";
import { DownloadError } from "./download-error.ts";

interface Route {
  /** The proxy's host, without its password. */
  proxy?: string;
  fetch(headers: HeadersInit | undefined, signal: AbortSignal): Promise<Response>;
  close(): Promise<void>;
}

/** A proxy written with no scheme speaks plain HTTP, as it does for curl. */
function proxyFor(url: string): string {
  const proxy = getProxyForUrl(url);
  const bare = proxy.replace(/^https:\/\//, "");
  const isBare = Object.entries(process.env).some(([name, value]) => /_proxy$/i.test(name) && value === bare);
  return proxy && isBare && !bare.includes("://") ? `http://${bare}` : proxy;
}

function demandUsable(uri: string): void {
  const refuse = (cause: string): never => {
    throw new DownloadError(cause, "proxy");
  };
  if (/^socks/i.test(uri)) refuse("the proxy is a SOCKS proxy, and psf can use only an HTTP one");
  if (!URL.canParse(uri) || !/^https?:/i.test(uri)) {
    const hint = uri.includes("@") ? ". In a password, write / as %2F, # as %23 and ? as %3F" : "";
    refuse(`the proxy's address does not have the form http://host:port${hint}`);
  }
  const { username, password } = new URL(uri);
  try {
    decodeURIComponent(`${username}:${password}`);
  } catch {
    refuse("the proxy's user name or password has a % in it, which must be written as %25");
  }
}

/** Node's own fetch ignores HTTPS_PROXY, HTTP_PROXY and NO_PROXY. */
export async function routeTo(url: string): Promise<Route> {
  const uri = proxyFor(url);
  if (!uri) return { fetch: (headers, signal) => fetch(url, { headers, signal }), close: async () => undefined };
  demandUsable(uri);
  const undici = await import("undici");
  const dispatcher = new undici.ProxyAgent({ uri, proxyTunnel: false });
  return {
    proxy: new URL(uri).host,
    fetch: (headers, signal) =>
      undici.fetch(url, { headers: [...new Headers(headers)], signal, dispatcher }) as unknown as Promise<Response>,
    close: () => dispatcher.destroy(),
  };
}

const NO_ROUTE = /^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH|EHOSTUNREACH|ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/;
const BAD_CERTIFICATE = /CERT|SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)|ERR_TLS/;

const rootCause = (error: Error): NodeJS.ErrnoException =>
  error.cause instanceof Error ? rootCause(error.cause) : error;

/** Why a request got no whole reply. */
export function explainSilence(error: Error, proxy: string | undefined, timeoutSeconds: number): DownloadError {
  if (error.name === "TimeoutError") {
    return new DownloadError(`the reply timed out after ${timeoutSeconds} s`, "refused", 0);
  }
  const { code, message } = rootCause(error);
  const why = String(code ?? message);
  if (BAD_CERTIFICATE.test(why)) return new DownloadError(`its certificate is not trusted (${why})`, "certificate");
  const [, status] = /Proxy response \((\d+)\)/.exec(message) ?? [];
  if (status) return new DownloadError(`the proxy ${proxy} refused the connection (HTTP ${status})`, "proxy");
  if (proxy && /407|Proxy Authentication/.test(message)) {
    return new DownloadError(`the proxy ${proxy} asks for a password (HTTP 407)`, "proxy");
  }
  if (!NO_ROUTE.test(why) && why !== "bad port")
    return new DownloadError(`the connection was reset (${why})`, "reset", 0);
  return proxy
    ? new DownloadError(`the proxy ${proxy} does not answer (${why})`, "proxy")
    : new DownloadError(`the server cannot be reached (${why})`, "unreachable");
}
