import { describeFailures } from "../../lib/estimation/gates.ts";
import { fitBenchmark, type GarchLimits } from "../../lib/paper/benchmarks.ts";
import { gaussian } from "../../lib/scoring/densities/gaussian.ts";
import { student } from "../../lib/scoring/densities/student.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";
import { readSample } from "../preprocess/sample.ts";
import { rejection } from "./rejection.ts";

export default function fitPanelBenchmark(
  { nu, limits }: { nu?: number; limits: GarchLimits },
  inputs: Inputs,
): Outcome {
  const { returns, train } = readSample(inputs.bytes("returns"));
  const { omega, a, b, score, ...fit } = fitBenchmark(returns.subarray(0, train), nu ? student(nu) : gaussian, limits);
  const findings = new Findings().put(fit.accepted ? "" : "best", { omega, a, b, score });
  if (!fit.accepted) return rejection(findings, describeFailures(fit.failures));
  findings.put("", { first_variance: fit.firstVariance, on_bound: fit.onBound, accepted: true });
  return { files: { fit: findings.toCsv() } };
}
