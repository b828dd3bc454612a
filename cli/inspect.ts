import { counted } from "../exhibits/wording.ts";
import { InputError } from "../lib/errors.ts";
import { readSeries } from "../lib/quotes/read.ts";
import type { ExtraOptions, ReadOptions } from "../lib/quotes/series.ts";
import { nameOfSource } from "../lib/quotes/source.ts";
import { formatDate } from "../lib/text/dates.ts";
import { expandToOne } from "./inputs.ts";
import { columns, print, printJson, warn } from "./terminal.ts";

export default async function inspect(
  given: string,
  options: ReadOptions & ExtraOptions & { json?: boolean },
): Promise<number> {
  const file = await expandToOne([given], "inspect");
  const { kind, column, values, dates, dropped, notes, warnings, period, rangeReport } = await readSeries(
    file,
    options,
  );
  if (rangeReport?.problem) throw new InputError(`${nameOfSource(file)}: ${rangeReport.problem}`);
  notes.push(...(rangeReport?.notes ?? []));
  warnings.push(...(rangeReport?.warnings ?? []));
  warn(warnings);
  const ends = [0, values.length - 1].map((row) => ({ date: dates && formatDate(dates[row]), value: values[row] }));
  if (options.json) {
    const [first, last] = ends.map(({ date, value }) => ({ date, [kind === "prices" ? "close" : "return"]: value }));
    printJson({ kind, rows: values.length, dropped, first, last, column, notes, period: period.name, warnings });
    return 0;
  }
  const [first, last] = ends.map(({ date, value }) => `${value}${date ? ` on ${date}` : ""}`);
  const facts = {
    holds: kind,
    column,
    period: dates ? period.name : "unknown",
    rows: counted(values.length),
    dropped: counted(dropped),
    first,
    last,
  };
  print([nameOfSource(file), columns(Object.entries(facts), [0, 1]), ...notes].join("\n"));
  return 0;
}
