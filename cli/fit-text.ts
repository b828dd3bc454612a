// What `psf fit` prints.

import { counted, percent } from "../exhibits/wording.ts";
import type { Comparison, ModelReport } from "../lib/compare/compare.ts";
import { DEFAULT_LEVELS, type Risk } from "../lib/filter/forecast.ts";
import { type Period, periods } from "../lib/quotes/period.ts";
import { formatDate } from "../lib/text/dates.ts";
import { columns } from "./terminal.ts";

type Named = ModelReport & { name: string };

const digits = (value: number | null, count = 4): string =>
  value === null
    ? "–"
    : value !== 0 && Math.abs(value) < 1e-4
      ? value.toExponential(count - 2)
      : value.toPrecision(count);

const pValue = (p: number | null): string => (p === null ? "–" : p < 0.001 ? "<.001" : p.toFixed(3));

function estimates({ cells, benchmarks }: Comparison, models: Named[]): string[] {
  const ofCells = cells.map(({ cell, omega, phi, alpha, se, seCovered, accepted }) => [
    cell,
    ...(
      [
        [omega, se?.omega],
        [phi, se?.phi],
        [alpha, se?.alpha],
      ] as const
    ).flatMap(([value, error]) => [digits(value), error === undefined ? "" : `(${digits(error, 2)})`]),
    [!accepted && "rejected", se && !seCovered && "†"].filter(Boolean).join(" "),
  ]);
  const ofBenchmarks = benchmarks.map(({ model, omega, a, b, accepted }) => [
    model,
    ...[omega, a, b].flatMap((value) => [digits(value), ""]),
    accepted ? "" : "rejected",
  ]);
  const header = (...names: string[]): string[] => ["", ...names.flatMap((name) => [name, ""])];
  return [
    "Estimates, with HAC standard errors. G is Gaussian and T Student; L is log, DP density power, C CRPS and M MMD.",
    columns([header("ω", "φ", "α"), ...ofCells, header("ω", "a", "b"), ...ofBenchmarks], [0, 2, 4, 6, 7]),
    ...cells.flatMap(({ cell, se, seNote }) =>
      seNote ? [`  ${se ? "† " : ""}${cell}: the standard errors are ${seNote}.`] : [],
    ),
    ...models.flatMap(({ name, reason }) =>
      reason ? [`  ${name} is rejected, and gives no forecasts: ${reason}.`] : [],
    ),
  ];
}

function tests(models: Named[]): string[] {
  const rows = models.flatMap(({ name, outOfSample }) => {
    if (!outOfSample) return [];
    const { qlike, logScore, crps, mcs, coverage } = outOfSample;
    const hits = DEFAULT_LEVELS.map((level) => coverage[level]).flatMap((test) => [
      `${(100 * test.rate).toFixed(2)}%`,
      `${pValue(test.p)}${test.support === "adequate" ? "" : "?"}`,
      ...[test.kupiec, test.christoffersen].map(pValue),
    ]);
    return [
      [name, qlike.toFixed(4), logScore.toFixed(4), digits(crps), `${pValue(mcs.p)}${mcs.member ? "*" : " "}`, ...hits],
    ];
  });
  if (rows.length === 0) return [];
  const header = [
    "",
    "QLIKE",
    "log",
    "CRPS",
    "MCS p ",
    ...DEFAULT_LEVELS.flatMap((level) => [`${percent(level)}% hits`, "boot", "Kupiec", "Christ."]),
  ];
  return [
    "\nOut of sample. Lower scores are better, and * marks the 90% Model Confidence Set of QLIKE.",
    columns([header, ...rows]),
    "  After each hit rate are the p-values of the bootstrap, Kupiec and Christoffersen tests of coverage.",
    ...(rows.flat().some((cell) => cell.endsWith("?"))
      ? ["  ? Too few hits for the bootstrap test to be trusted."]
      : []),
  ];
}

const RISK_HEADER = DEFAULT_LEVELS.flatMap((level) => [`VaR ${percent(level)}%`, `ES ${percent(level)}%`]);
const riskCells = (risk: Risk, error?: Risk): string[] =>
  DEFAULT_LEVELS.flatMap((level) => [
    withError(risk.var[level], error?.var[level]),
    withError(risk.es[level], error?.es[level]),
  ]);

/** Rounded to the second digit of its Monte Carlo error. */
function withError(value: number, error = 0): string {
  const places = Math.max(0, 1 - Math.floor(Math.log10(error)));
  if (error === 0) return digits(value);
  return places > 8 || error > 1e6
    ? `${digits(value, 3)} ±${digits(error, 3)}`
    : `${value.toFixed(places)} ±${error.toFixed(places)}`;
}

function forecasts(models: Named[], unit: string, period: Period): string[] {
  const mark = (explosive: boolean): string => (explosive ? "explosive" : "");
  const header = ["", "variance", ...RISK_HEADER];
  const tomorrow = models.flatMap(({ name, forecast, explosive }) =>
    forecast ? [[name, digits(forecast.variance), ...riskCells(forecast), mark(explosive)]] : [],
  );
  const lines = [`\nThe next ${period.name}, in ${unit}. A loss is negative.`, columns([header, ...tomorrow])];
  const length = Math.max(0, ...models.map(({ horizon }) => horizon?.at(-1)?.day ?? 0));
  if (length === 0) return lines;
  const last = models.flatMap(({ name, horizon, explosive }) => {
    const step = horizon?.find(({ day }) => day === length);
    if (!step) return horizon ? [[name, "overflows"]] : [];
    return [
      [
        name,
        withError(step.variance, step.mcse.variance),
        ...riskCells(step.cumulative, step.mcse.cumulative),
        mark(explosive),
      ],
    ];
  });
  return lines.concat(
    `\nThe next ${periods(length, period)}, simulated: the last one's variance, and the risk of the summed return, ± a Monte Carlo standard error.`,
    columns([header, ...last]),
  );
}

export function describeComparison(
  comparison: Comparison,
  source: { name: string; unit: string; dates: Float64Array | null; period: Period },
): string {
  const { returns, train, test, cells, benchmarks } = comparison;
  const { name, unit, dates } = source;
  const models = [
    ...cells.map((fit) => ({ ...fit, name: fit.cell })),
    ...benchmarks.map((fit) => ({ ...fit, name: fit.model })),
  ];
  const span = dates ? ` from ${formatDate(dates[0])} to ${formatDate(dates[returns - 1])}` : "";
  const split =
    test > 0 ? `The first ${counted(train)} train and the last ${counted(test)} test.` : "All of them train.";
  return [
    `${name}: ${counted(returns)} returns${span}. ${split}\n`,
    ...estimates(comparison, models),
    ...tests(models),
    ...forecasts(models, unit, source.period),
  ].join("\n");
}
