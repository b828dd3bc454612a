import type { Block } from "../exhibits/analyst/blocks.ts";

/** Text from a user's file must not be able to move the cursor or recolour the screen. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, "\ufffd");

/** Results go to stdout. */
export const print = (text: string): void => void process.stdout.write(`${printable(text).replace(/\n$/, "")}\n`);

export const printJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);

/** Progress, warnings and errors go to stderr. */
export const tell = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

export function warn(warnings: { message: string }[], about?: string): void {
  for (const { message } of warnings) tell(`Warning${about ? ` for ${about}` : ""}: ${message}`);
}

/** Rows in aligned columns. Those in `words` are set left, and the others right. */
export function columns(rows: (string | number)[][], words = [0]): string {
  const widths: number[] = [];
  for (const row of rows)
    for (const [c, cell] of row.entries()) widths[c] = Math.max(widths[c] ?? 0, String(cell).length);
  const padded = (cell: string | number, c: number): string =>
    String(cell)[words.includes(c) ? "padEnd" : "padStart"](widths[c]);
  return rows.map((row) => `  ${row.map(padded).join("  ")}`.trimEnd()).join("\n");
}

export const printBlocks = (blocks: Block[]): void =>
  print(blocks.map((block) => (typeof block === "string" ? block : columns(block.rows, block.words))).join("\n"));
