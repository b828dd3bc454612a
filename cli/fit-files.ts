// What `psf fit --out` writes.
import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { bandsChart } from "../exhibits/bands.ts";
import { svgToPng } from "../exhibits/formats/png.ts";
import { chartToSvg } from "../exhibits/formats/svg.ts";
import type { Comparison } from "../lib/compare/compare.ts";
import { DEFAULT_LEVELS } from "../lib/filter/forecast.ts";
import { makeCell } from "../lib/scoring/cells.ts";
import { csvLine } from "../lib/text/csv.ts";
import { formatDate } from "../lib/text/dates.ts";
import { UsageError } from "../pipeline/errors.ts";
import { writeAtomically } from "../pipeline/files.ts";

interface Fitted {
  returns: Float64Array;
  dates: Float64Array | null;
  unit: string;
  nu?: number;
  /** The file that was read, which must not be written over. */
  source: string;
}

const ROWS_AT_A_TIME = 10_000;

/** Each row's variance and value at risk are forecasts made the day before. */
function* pathsCsv({ returns, dates }: Fitted, train: number, columns: [string, Float64Array][]): Generator<string> {
  yield csvLine([dates ? "date" : "day", "return", "sample", ...columns.map(([name]) => name)]);
  for (let from = 0; from < returns.length; from += ROWS_AT_A_TIME) {
    let text = "";
    for (let day = from; day < Math.min(returns.length, from + ROWS_AT_A_TIME); day++) {
      const values = columns.map(([, column]) => Number(column[day].toPrecision(10)));
      text += `${dates ? formatDate(dates[day]) : day + 1},${returns[day]},${day < train ? "train" : "test"},${values}\n`;
    }
    yield text;
  }
}

export async function writePaths(
  folder: string,
  { paths, train, mean }: Comparison,
  fitted: Fitted,
): Promise<string[]> {
  const [csv, svg, png] = ["paths.csv", "var.svg", "var.png"].map((name) => join(folder, name));
  if (existsSync(csv) && existsSync(fitted.source) && realpathSync(csv) === realpathSync(fitted.source)) {
    throw new UsageError(`--out would write over ${csv}, the file that was read. Choose another folder.`);
  }
  const models = Object.entries(paths).map(([name, path]) => {
    const { density } = makeCell(/^T-|-T$/.test(name) ? "T-L" : "G-L", { nu: fitted.nu });
    const valueAtRisk = DEFAULT_LEVELS.map((level): [number, Float64Array] => {
      const quantile = density.quantile(level);
      return [level, path.map((lambda) => mean + quantile * Math.exp(lambda / 2))];
    });
    return { name, variance: path.map(Math.exp), valueAtRisk };
  });
  const columns = models.flatMap(({ name, variance, valueAtRisk }): [string, Float64Array][] => [
    [`${name} variance`, variance],
    ...valueAtRisk.map(([level, path]): [string, Float64Array] => [`${name} var ${level}`, path]),
  ]);
  writeAtomically(csv, pathsCsv(fitted, train, columns), folder);
  if (models.length === 0) return [csv];
  // The benchmarks are in the CSV. The plot keeps to the cells, unless none was accepted.
  const cells = models.filter(({ name }) => /^[GT]-/.test(name));
  const plot = await chartToSvg(bandsChart({ ...fitted, train, models: cells.length > 0 ? cells : models }));
  writeAtomically(svg, plot, folder);
  writeAtomically(png, svgToPng(plot), folder);
  return [csv, svg, png];
}
