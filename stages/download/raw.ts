// The downloads in data/raw/. Beside each CSV is a JSON record of what was asked for, and of the hash of the reply.
import { join } from "node:path";
import type { DownloadError, HttpPolicy } from "../../lib/quotes/http.ts";
import { readIfPresent, writeAtomically } from "../../pipeline/files.ts";
import { sha256 } from "../../pipeline/hash.ts";

const DOWNLOAD_FORMAT = 1;

export interface Wanted {
  service: "Yahoo" | "FRED";
  symbol: string;
  start: string;
  end: string;
}

export const keptPath = (root: string, symbol: string, extension = "csv"): string =>
  join(
    root,
    "data/raw",
    `${symbol.replace(/[^\w^=.-]/gu, (char) => `%${Buffer.from(char).toString("hex")}`)}.${extension}`,
  );

function isKept(root: string, { symbol, start, end }: Wanted): boolean {
  const [quotes, record] = ["csv", "json"].map((extension) => readIfPresent(keptPath(root, symbol, extension)));
  // A file with no record was put there by the user, and is not ours to replace.
  if (!quotes || !record) return Boolean(quotes);
  try {
    const kept = JSON.parse(record.toString());
    return kept.start <= start && kept.end >= end && kept.sha256 === sha256(quotes);
  } catch {
    return false;
  }
}

async function download(root: string, wanted: Wanted, policy: HttpPolicy): Promise<void> {
  const text =
    wanted.service === "Yahoo"
      ? await (await import("../../lib/quotes/yahoo.ts")).downloadYahoo({
          ...wanted,
          policy,
          origin: process.env.PSF_YAHOO_URL,
        })
      : await (await import("../../lib/quotes/fred.ts")).downloadFred({
          ...wanted,
          policy,
          origin: process.env.PSF_FRED_URL,
        });
  // A reply that cannot be read is not kept.
  await (await import("../../lib/quotes/read.ts")).parseQuotes(Buffer.from(text), "the reply");
  const record = JSON.stringify({ formatVersion: DOWNLOAD_FORMAT, ...wanted, sha256: sha256(text) }, null, 2);
  writeAtomically(keptPath(root, wanted.symbol, "json"), `${record}\n`, join(root, "data/raw"));
  writeAtomically(keptPath(root, wanted.symbol), text, join(root, "data/raw"));
}

/** Returns what is still lacking because its service cannot be reached. Any other failure is thrown, after the rest are tried. */
export async function downloadMissing(
  root: string,
  series: Wanted[],
  policy: HttpPolicy,
  options: { refresh?: boolean; mayDownload: boolean; tell(message: string): void },
): Promise<Wanted[]> {
  let isCutOff = false;
  const failures: string[] = [];
  const lacking: Wanted[] = [];
  for (const wanted of series) {
    const { service, symbol } = wanted;
    const kept = isKept(root, wanted);
    if (kept && !options.refresh) continue;
    // Without the markets the baht is of no use, and three refusals in a row will not be followed by a fourth reply.
    const isFutile = isCutOff || failures.length >= 3;
    try {
      if (options.mayDownload && !isFutile) {
        await download(root, wanted, policy);
        options.tell(`Downloaded ${symbol} from ${service}.`);
      } else if (!kept) lacking.push(wanted);
    } catch (error) {
      const { name, message, unreachable: isSilent } = error as DownloadError;
      if (name !== "DownloadError" && name !== "InputError") throw error;
      if (!isSilent) failures.push(`Cannot download ${symbol} from ${service}: ${message.replace(/\.$/, "")}.`);
      else isCutOff = true;
      if (isSilent && kept) options.tell(`${service} cannot be reached, so the earlier downloads are used.`);
      if (!kept) lacking.push(wanted);
    }
  }
  if (failures.length > 0) throw new Error([...failures, "What was downloaded is kept in data/raw/."].join("\n"));
  return lacking;
}
