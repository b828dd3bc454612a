// The downloads in data/raw/. Beside each CSV is a JSON record of what was asked for, and of the hash of the reply.
import { dirname, join } from "node:path";
import { readIfPresent, writeAtomically } from "../../pipeline/files.ts";
import { sha256 } from "../../pipeline/hash.ts";

const DOWNLOAD_FORMAT = 1;

export type Service = "Yahoo" | "FRED" | "archive";

/** One series over one period, from one service. */
export interface Wanted {
  service: Service;
  symbol: string;
  start: string;
  end: string;
  /** The folder in data/raw/ for a period other than the paper's. */
  shelf?: string;
  /** The hashes of the archive's files, so that a new pin asks again. */
  pinned?: string;
}

export function keptPath(root: string, { service, symbol, shelf = "" }: Wanted, extension = "csv"): string {
  const name = symbol.replace(/[^\w^=.-]/gu, (char) => `%${Buffer.from(char).toString("hex")}`);
  return join(root, "data/raw", shelf, service === "archive" ? "archive" : "", `${name}.${extension}`);
}

/** A file with no record was put there by the user. */
export function keptAs(root: string, wanted: Wanted): "download" | "own file" | undefined {
  const quotes = readIfPresent(keptPath(root, wanted));
  if (!quotes) return undefined;
  const record = readIfPresent(keptPath(root, wanted, "json"));
  if (!record) return wanted.service === "archive" ? undefined : "own file";
  try {
    const kept = JSON.parse(record.toString());
    const covers = kept.start <= wanted.start && kept.end >= wanted.end;
    return covers && kept.pinned === wanted.pinned && kept.sha256 === sha256(quotes) ? "download" : undefined;
  } catch {
    return undefined;
  }
}

export function keep(root: string, wanted: Wanted, text: string): void {
  const path = keptPath(root, wanted);
  const record = JSON.stringify({ formatVersion: DOWNLOAD_FORMAT, ...wanted, sha256: sha256(text) }, null, 2);
  writeAtomically(keptPath(root, wanted, "json"), `${record}\n`, dirname(path));
  writeAtomically(path, text, dirname(path));
}
