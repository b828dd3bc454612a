import { fitGarch, type GarchLimits } from "../../lib/filter/garch.ts";
import { describeFailures } from "../../lib/filter/gates.ts";
import { gaussian } from "../../lib/scoring/densities/gaussian.ts";
import { student } from "../../lib/scoring/densities/student.ts";
import type { Inputs, Outcome } from "../../pipeline/task.ts";
import { Findings } from "../findings.ts";
import { readSample } from "../preprocess/sample.ts";
import { rejection } from "./rejection.ts";

export default function fitBenchmark({ nu, limits }: { nu?: number; limits: GarchLimits }, inputs: Inputs): Outcome {
  const { returns, train } = readSample(inputs.bytes("returns"));
  const { omega, a, b, score, ...fit } = fitGarch(returns.subarray(0, train), nu ? student(nu) : gaussian, limits);
  const findings = new Findings().put(fit.accepted ? "" : "best", { omega, a, b, score });
  if (!fit.accepted) return rejection(findings, describeFailures(fit.failures));
  findings.put("", { first_variance: fit.firstVariance, on_bound: fit.onBound, accepted: true });
  return { files: { fit: findings.toCsv() } };
}
