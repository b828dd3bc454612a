import { DownloadError, excerpt } from "./download-error.ts";
import { get, type Request } from "./http.ts";

/** One series from FRED's CSV download, as it comes. */
export async function downloadFred({ symbol, start, end, policy, origin }: Request): Promise<string> {
  const query = new URLSearchParams({ id: symbol, cosd: start, coed: end });
  const body = String(await get(`${origin ?? "https://fred.stlouisfed.org"}/graph/fredgraph.csv?${query}`, policy));
  if (!/^\W*(observation_)?date\W*,/i.test(body)) {
    throw new DownloadError(`FRED's reply is not a series: ${excerpt(body)}`, "garbled");
  }
  return body;
}
