// The flags that several commands share, and the parsers of their values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { CELLS, type CellName } from "../lib/scoring/names.ts";
import type { Shard } from "../pipeline/graph.ts";

function bounded(kind: string, isValid: (value: number) => boolean, least: number, most: number) {
  return (text: string): number => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (isValid(value) && value >= least && value <= most) return value;
    const bounds = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` from ${least} up` : "";
    throw new InvalidArgumentError(`It must be a ${kind}${bounds}.`);
  };
}

export const numberIn = (least: number, most = Infinity) => bounded("number", Number.isFinite, least, most);

export const wholeIn = (least = -Infinity, most = Infinity) =>
  bounded("whole number", Number.isSafeInteger, least, most);

export function shard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("It must be I/N with I from 1 to N, such as 3/8.");
}

export function cellNames(text: string, earlier: CellName[] = []): CellName[] {
  const names = text.split(",").map((name) => name.trim().toUpperCase() as CellName);
  if (names.every((name) => CELLS.includes(name))) return [...earlier, ...names];
  throw new InvalidArgumentError(`The cells are ${CELLS.join(", ")}.`);
}

function decimalMark(text: string): string {
  const mark = ["point", "dot"].includes(text) ? "." : text === "comma" ? "," : text;
  if (mark === "." || mark === ",") return mark;
  throw new InvalidArgumentError('It must be "." or ",".');
}

export const repeated = (next: string, all: string[] = []): string[] => [...all, next];

export const jsonOption = (): Option => new Option("--json", "print JSON");

export const cacheOption = (): Option =>
  new Option("--cache <dir>", "the cache, which runs may share (default: .psf/cache)");

/** Those that say how a file is written, and not what its series is. */
export const addFormatOptions = (command: Command): Command =>
  command
    .option("--date-format <order>", "DMY, MDY, YMD, or a pattern such as DD/MM/YYYY")
    .option("--decimal <mark>", "the decimal mark: . or ,", decimalMark)
    .option("--encoding <name>", "such as windows-1250")
    .option("--sheet <name>", "the worksheet of a workbook")
    .option("--timezone <zone>", "the exchange's zone, such as Asia/Tokyo, for times in UTC or with an offset")
    .optionsGroup("Options:");

export const addReadingOptions = (command: Command): Command =>
  addFormatOptions(
    command
      .optionsGroup("Reading a file:")
      .option("--column <name>", "the column of values, by name or by position from 1")
      .option("--symbol <name>", "the symbol to take from a file that holds several")
      .option("--returns", "the values are returns, not prices")
      .option("--prices", "the values are prices, whatever their column is called")
      .option("--gross", "the values are gross returns, 1 + r")
      .option("--differences", "model the changes in the file's own units, as for a yield or a spread")
      .option("--skip-nonpositive", "skip and count the rows whose price is zero or negative")
      .option("--skip-stale", "skip and count the rows that repeat the price before them"),
  );

export const addStudyOptions = (command: Command): Command =>
  addReadingOptions(
    command
      .option("--data <dir>", "read one file per ticker from there (also PSF_DATA)")
      .option("--offline", "use the bundled S&P 500 sample")
      .addOption(
        new Option("--source <name>", "download only from there (default: the vendors, and then the archive)").choices([
          "yahoo",
          "archive",
        ]),
      )
      .option("--params <file>", "the parameters (default: params.yaml here, or else the packaged one)")
      .option("--set <key=value>", "replace one parameter; the value is YAML; repeatable", repeated)
      .option("--seed <n>", "move every random stream", wholeIn())
      .addOption(cacheOption())
      .addOption(jsonOption()),
  );

export const addRunOptions = (command: Command): Command =>
  addStudyOptions(command)
    .addOption(jobsOption(", up to 8"))
    .option("--shard <i/n>", "compute only share i of n, from 1, into the cache", shard)
    .option("--refresh", "download the quotes again")
    .option("--strict", "fail in place of falling back on the sample");

export const modelOption = (about: string): Option =>
  new Option("--model <name>", about).argParser((text, earlier: string[] = []) => [...earlier, ...text.split(",")]);

export const levelOption = (): Option =>
  new Option(
    "--level <p>",
    "of value at risk and shortfall, such as 0.01; repeatable (default: 0.01, 0.025, 0.05)",
  ).argParser((text, earlier: number[] = []) => [...earlier, ...text.split(",").map(tailProbability)]);

function tailProbability(text: string): number {
  if (Number(text) > 0 && Number(text) <= 0.5) return Number(text);
  const given = Number.parseFloat(text);
  const confidence = given > 50 && given < 100 ? given / 100 : given > 0.5 && given < 1 ? given : 0.99;
  const [asked, meant] = [100 * confidence, 1 - confidence].map((value) => Number(value.toPrecision(10)));
  throw new InvalidArgumentError(
    `It is the probability of the lower tail, above 0 and at most 0.5. For ${asked}% VaR write ${meant}.`,
  );
}

export const jobsOption = (most: string): Option =>
  new Option("--jobs <n>", `worker threads (default: one per core${most})`).argParser(wholeIn(1, 256));

export const addRangeOptions = (command: Command): Command =>
  addReadingOptions(command)
    .optionsGroup("Reading more than the close:")
    .option("--high <name>", "the column of highs, for +range (default: by its name)")
    .option("--low <name>", "the column of lows");

const addExtraOptions = (command: Command): Command =>
  addRangeOptions(command)
    .option("--measure <name>", "a column of realized variances, for +measure")
    .option("--regressor <name>", "a column for +x, as NAME or log(NAME); repeatable", repeated)
    .option("--with <file>", "look for those columns there too, joined by date; repeatable", repeated);

/** The flags of every command that fits a user's series. */
export const addModelOptions = (command: Command): Command =>
  addExtraOptions(
    command
      .addOption(
        new Option("--mean <kind>", "take the sample's mean out, or take it to be zero (default: constant)").choices([
          "constant",
          "zero",
        ]),
      )
      .option(
        "--nu <number>",
        "Student degrees of freedom where they are not estimated, above 2 (default: 6)",
        numberIn(0),
      )
      .option("--beta <number>", "density-power exponent, above 0 (default: 0.15, and 0.5 with +robust)", numberIn(0))
      .option("--seed <n>", "seed of the bootstrap and the simulations", wholeIn(), 1)
      .addOption(jsonOption()),
  );

export const addForecastColumns = (command: Command): Command =>
  addFormatOptions(
    command
      .optionsGroup("Reading a file that psf backtest did not write:")
      .option("--column <name>", "the returns, or the profit and loss")
      .option("--var <name>", "a column of value at risk; repeatable", repeated)
      .option("--level <p>", "its level, such as 0.01", (text, earlier: number[] = []) => [
        ...earlier,
        tailProbability(text),
      ])
      .option("--es <name>", "its expected shortfall", (column, earlier: object[] = []) => [
        ...earlier,
        { column, after: command.opts().var?.length ?? 0 },
      ])
      .option("--pit <name>", "the forecast distribution function at each return", repeated)
      .option("--symbol <name>", "the symbol to take from a file that holds several")
      .option("--returns", "the values are returns, however much they look like prices"),
  );

export const positionsOption = (): Option =>
  new Option("--positions <file>", "treat the series as one book, with these values, weights or quantities");
