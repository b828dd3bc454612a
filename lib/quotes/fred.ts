import { DownloadError, excerpt, get, type Request } from "./http.ts";

/** One series from FRED's CSV download, as it comes. */
export async function downloadFred({ symbol, start, end, policy, origin }: Request): Promise<string> {
  const query = new URLSearchParams({ id: symbol, cosd: start, coed: end });
  const { status, body } = await get(`${origin ?? "https://fred.stlouisfed.org"}/graph/fredgraph.csv?${query}`, policy);
  if (status === 404) throw new DownloadError("FRED does not know this series (HTTP 404)");
  if (status !== 200) throw new DownloadError(`HTTP ${status}: ${excerpt(body)}`);
  if (!/^\W*(observation_)?date\W*,/i.test(body))
    throw new DownloadError(`FRED's reply is not a series: ${excerpt(body)}`);
  return body;
}
