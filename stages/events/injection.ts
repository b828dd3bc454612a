import { demeanByTraining } from "../../lib/estimation/sample.ts";
import { largestMagnitude, logLogSlope, rootMeanSquare } from "../../lib/numerics/statistics.ts";
import { DAY, formatDate, parseIsoDate } from "../../lib/text/dates.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Curves } from "../curves.ts";
import { Findings } from "../findings.ts";
import type { Params } from "../params/schema.ts";
import { type FrozenDesign, frozenFilters, notRun, windowOf } from "./window.ts";

/** The same shock is added to one return under every frozen filter, and the change in λ is followed. */
export default function injection(args: FrozenDesign & Params["events"]["injection"], inputs: Inputs): Outcome {
  const window = windowOf(inputs, args.absent, parseIsoDate(args.fitFrom), args.frozenFrom, args.date);
  if (typeof window === "string") return notRun("injection", window);
  const [train, day, end] = [args.frozenFrom, args.date, formatDate(parseIsoDate(args.frozenTo) + DAY)].map(
    window.before,
  );
  if (day < train || day >= end - 1) return notRun("injection", `${args.date} is not inside the frozen period`);
  const { demeaned } = demeanByTraining(window.returns.subarray(0, end), train);
  const reference = rootMeanSquare(demeaned.subarray(Math.max(0, day - args.referenceDays), day));
  const findings = new Findings().put("injection", { reference });
  const curves = new Curves();
  const { filters, warnings } = frozenFilters(demeaned.subarray(0, train), args, findings, "injection");

  for (const { name, run } of filters) {
    const clean = run(demeaned).subarray(day + 1, end);
    const change = (size: number): Float64Array =>
      run(demeaned.with(day, demeaned[day] + size * reference))
        .subarray(day + 1, end)
        .map((lambda, t) => Math.abs(lambda - clean[t]));
    for (const size of args.sizes) findings.put(`injection/${name}/${size}`, { peak: largestMagnitude(change(size)) });
    const large = args.sizes.filter((size) => size >= args.slopeFrom);
    const peaks = large.map((size) => findings.at(`injection/${name}/${size}/peak`));
    findings.put(`injection/${name}`, { slope: logLogSlope(large, peaks) });
    curves.add(
      "injection",
      name,
      clean.map((_, t) => t + 1),
      change(args.shownSize),
    );
  }
  return { files: { results: findings.toCsv(), curves: curves.toArrow() }, warnings };
}
