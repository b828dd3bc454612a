import { labelOf, type Table, textOf } from "../table.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Text that no Markdown renderer takes for markup, mathematics or a link. */
export const escapeMarkdown = (text: string): string =>
  text
    .replace(/[\\`*_[\]|~$^]|:(?=\/\/)|(?<=www)\.|@/gi, "\\$&")
    .replace(/[&<>]/g, (char) => ENTITIES[char])
    .replace(/[\r\n]+/g, " ");

export function markdownGrid(header: string[], rows: string[][], isWords: (column: number) => boolean): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |\n`;
  const rule = line(header.map((_, c) => (isWords(c) ? "---" : "---:")));
  return line(header.map(escapeMarkdown)) + rule + rows.map((row) => line(row.map(escapeMarkdown))).join("");
}

export function tableMarkdown({ title, caption, panels, number }: Table): string {
  const grids = panels.flatMap(({ title, columns, rows, words }) => [
    ...(title ? [`**${escapeMarkdown(title)}**\n`] : []),
    markdownGrid(
      columns.map(labelOf),
      rows.map((row) => row.map((entry) => textOf(entry, number))),
      (c) => words.includes(c),
    ),
  ]);
  return [`## ${escapeMarkdown(title)}\n`, ...grids, `${escapeMarkdown(caption)}\n`].join("\n");
}
