import { labelOf, type Panel, type Table, textOf } from "../table.ts";

const pairs = (list: string, wrap: (name: string) => string): [string, string][] =>
  list.split(" ").map((item) => [item[0], wrap(item.slice(1))]);

const SPELLINGS = new Map([
  ...[..."&%$#_{}"].map((char): [string, string] => [char, `\\${char}`]),
  ...pairs("\\textbackslash ~textasciitilde ^textasciicircum <textless >textgreater |textbar", (name) => `\\${name}{}`),
  ...pairs("ßss øo ØO łl ŁL æae ÆAE œoe ŒOE ıi", (name) => `\\${name}{}`),
  ...pairs(
    "αalpha βbeta εvarepsilon κkappa λlambda νnu ρrho σsigma τtau φvarphi ψpsi ωomega πpi",
    (name) => `$\\${name}$`,
  ),
  ...pairs("ΓGamma ΔDelta ΞXi ℓell ∞infty √surd ×times ·cdot ±pm", (name) => `$\\${name}$`),
  ...Object.entries({
    "−": "$-$",
    "–": "--",
    "²": "$^2$",
    "′": "$'$",
    '"': "''",
    "`": "\\`{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
  }),
]);

const ACCENTS = new Map(
  pairs("\u0300` \u0301' \u0302^ \u0303~ \u0308\" \u030ar \u030cv \u0327c", (name) => `\\${name}`),
);

/** Plain ASCII that pdfLaTeX prints as this text. A character that its fonts lack is printed as its code point. */
export function escapeLatex(text: string): string {
  const spelled = [...text].map((char) => {
    const [base, accent, further] = char.normalize("NFD");
    if (SPELLINGS.has(char)) return SPELLINGS.get(char);
    if (/[ -~]/.test(char)) return char;
    if (/[a-z]/i.test(base) && ACCENTS.has(accent) && !further) return `${ACCENTS.get(accent)}{${base}}`;
    return `(U+${char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})`;
  });
  return spelled
    .join("")
    .replace(/(?<=^|[ (])''(?=\S)/g, "``")
    .replace(/(?<=^|[ (])-(?=\d)/g, "$-$");
}

/** A float cannot break across pages, so more rows than this make a longtable. */
const PAGE_ROWS = 50;

function grid({ columns, rows, words }: Panel, { number }: Table, environment: string): string[] {
  const line = (cells: string[]): string => `${cells.map(escapeLatex).join(" & ")} \\\\`;
  return [
    `\\begin{${environment}}{@{}${columns.map((_, c) => (words.includes(c) ? "l" : "r")).join("")}@{}}`,
    "\\toprule",
    line(columns.map(labelOf)),
    "\\midrule",
    ...(environment === "longtable" ? ["\\endhead"] : []),
    ...rows.map((row) => line(row.map((entry) => textOf(entry, number)))),
    "\\bottomrule",
    `\\end{${environment}}`,
  ];
}

/** The size of type that lets the widest panel fit a page. */
function sizeOf({ panels, number }: Table): string {
  const widths = panels.map(({ columns, rows }) =>
    columns.reduce(
      (total: number, column, c) =>
        total + 1 + Math.max(labelOf(column).length, ...rows.map((row) => textOf(row[c], number).length)),
      0,
    ),
  );
  const widest = Math.max(...widths);
  return widest > 115 ? "\\tiny" : widest > 95 ? "\\scriptsize" : "\\small";
}

export function tableLatex(table: Table): string {
  const { id, title, caption, panels } = table;
  const isLong = panels.reduce((total, { rows }) => total + rows.length, 0) > PAGE_ROWS;
  const heading = `\\caption[${escapeLatex(title)}]{${escapeLatex(`${title.replace(/(?<!\?)$/, ".")} ${caption}`)}}\\label{tab:${id}}`;
  const grids = panels.map((panel) => grid(panel, table, isLong ? "longtable" : "tabular"));
  if (isLong) grids[0].splice(1, 0, `${heading}\\\\`, ...grids[0].slice(1, 4), "\\endfirsthead");
  const body = panels.flatMap((panel, p) => [
    ...(panel.title ? [`\\par\\medskip\\textit{${escapeLatex(panel.title)}}\\par\\smallskip`] : []),
    ...grids[p],
  ]);
  const style = `\\centering${sizeOf(table)}\\setlength{\\tabcolsep}{3pt}`;
  const lines = isLong
    ? [
        "% Needs booktabs and longtable.",
        `\\begingroup${style}\\setlength{\\LTcapwidth}{\\textwidth}`,
        ...body,
        "\\par\\endgroup",
      ]
    : ["% Needs booktabs.", "\\begin{table}[htbp]", heading, `\\smallskip${style}`, ...body, "\\end{table}"];
  return `${lines.join("\n")}\n`;
}
