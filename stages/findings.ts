import { parse } from "csv-parse/sync";
import { toCsv, unguarded } from "../lib/text/csv.ts";
import type { Inputs } from "../pipeline/task.ts";

/** The rows below the header. With no quotation marks they are simply split, which is several times as fast. */
export function csvRows(bytes: Uint8Array | string): string[][] {
  const text = Buffer.from(bytes).toString();
  if (text.includes('"')) return parse(text, { from_line: 2, skip_empty_lines: true, bom: true });
  return text
    .split(/\r?\n/)
    .slice(1)
    .filter(Boolean)
    .map((line) => line.split(","));
}

/** What is not known is left out: a key is never given NaN. */
type Finding = number | boolean | string | null | undefined;

/** Numbers and notes under keys such as "fit/SPX/G-L/phi". As a file it is CSV, with the columns key, value and text. */
export class Findings {
  readonly numbers = new Map<string, number>();
  readonly notes = new Map<string, string>();

  /** From every input, or from those named. */
  static gather(inputs: Inputs, names = inputs.names): Findings {
    return names.reduce((findings, name) => findings.read(inputs.bytes(name)), new Findings());
  }

  /** From the published pair of files: results.csv, and notes.csv. */
  static published(results: Uint8Array, notes: Uint8Array | string): Findings {
    const findings = new Findings().read(results);
    for (const [key, text] of csvRows(notes)) findings.notes.set(key, unguarded(text));
    return findings;
  }

  read(bytes: Uint8Array, prefix = ""): this {
    for (const [key, value, text] of csvRows(bytes)) {
      if (value !== "") this.numbers.set(prefix + key, Number(value));
      else if (text !== undefined) this.notes.set(prefix + key, unguarded(text));
    }
    return this;
  }

  put(prefix: string, values: Record<string, Finding>): this {
    for (const [name, value] of Object.entries(values)) {
      const key = prefix ? `${prefix}/${name}` : name;
      if (typeof value === "string") this.notes.set(key, value);
      else if (value !== null && !Number.isNaN(Number(value))) this.numbers.set(key, Number(value));
    }
    return this;
  }

  number = (key: string): number | undefined => this.numbers.get(key);

  note = (key: string): string | undefined => this.notes.get(key);

  /** NaN if the key is absent, so that what is computed from it is left out in turn. */
  at = (key: string): number => this.numbers.get(key) ?? Number.NaN;

  toCsv(): string {
    return toCsv([
      ["key", "value", "text"],
      ...[...this.numbers].map(([key, value]) => [key, value, ""]),
      ...[...this.notes].map(([key, text]) => [key, "", text]),
    ]);
  }
}

/** A value with its Monte Carlo standard error, by which `psf diff` tells noise from a real change. */
export const withError = (name: string, value: number | null, error: number): Record<string, number> =>
  value === null || Number.isNaN(value) ? {} : { [name]: value, [`${name}/mcse`]: error };

/** A p-value from this many draws. Its error allows for a p at the least or greatest value that they can give. */
export const sampledP = (name: string, p: number | null, draws: number): Record<string, number> =>
  withError(name, p, Math.sqrt((Number(p) * (1 - Number(p)) + 1 / draws) / draws));

/** A standard error from this many draws, taken to be normal. */
export const sampledError = (name: string, se: number, draws: number): Record<string, number> =>
  withError(name, se, se / Math.sqrt(2 * (draws - 1)));

export { percent as levelKey } from "../lib/text/numbers.ts";
