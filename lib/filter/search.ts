// Estimates a named model. Unless it shows a single peak, it starts from the optima of the models that it nests, so that
// it cannot end worse than they do.
import { asFormula, exp, sum, type Term, variables } from "../numerics/formula/formula.ts";
import { jetsOf } from "../numerics/formula/tape.ts";
import { lruCache } from "../numerics/memoize.ts";
import type { Minimum } from "../numerics/optimise.ts";
import { rootMeanSquare } from "../numerics/statistics.ts";
import type { Cell } from "../scoring/cell.ts";
import { compiledCriterion } from "./compiled-criterion.ts";
import { type Estimate, Fitter } from "./estimate.ts";
import { DEFAULT_GATES } from "./gates.ts";
import { type Coordinate, type Named, type Point, SAMPLE_CONSTANTS } from "./model.ts";
import { nestedIn, type Specification } from "./models/index.ts";
import { fixedCell, studentLogScore } from "./rule-formulas.ts";
import { typicalResponse } from "./sample.ts";

/** The likelihood of these models has several peaks, so their starts need not agree. */
const GATES = { ...DEFAULT_GATES, minEigenvalue: 1e-10, maxCondition: 1e12, maxStartGap: Infinity };

export const NU_RANGE = [2.05, 200];
const MOST_LOG_SKEW = 1.5;

/** One sample under one cell. With `nu`, the cell is the Student log score, and that is its ν unless a model estimates it. */
export interface Setting {
  returns: Float64Array;
  cell: Cell;
  nu?: number;
}

export interface Optimum extends Omit<Estimate, "coefficients" | "covariance"> {
  point: Point;
  /** In the order of the covariance. */
  coefficients: Named<number>;
  covariance?: number[][];
  /** The estimates that lie on a bound. */
  onBound: string[];
  firstVariance: number;
  /** For the day after the last. */
  state: number[];
}

function shapeCoordinates({ options }: Specification, nu: number): Named<Coordinate> {
  const [least, most] = NU_RANGE.map((bound) => Math.log(bound - 2));
  return {
    nu: { usual: Math.log(nu - 2), lower: [least, "nu"], upper: [most, "nu"], held: !options.includes("nu") },
    skew: {
      usual: 0,
      lower: [-MOST_LOG_SKEW, "skew"],
      upper: [MOST_LOG_SKEW, "skew"],
      held: !options.includes("skew"),
    },
  };
}

const transforms = /* @__PURE__ */ lruCache<ReturnType<typeof jetsOf>>(256);

/** A model's problem on a sample. It is good until the next is posed. */
function pose(specification: Specification, { returns, cell, nu }: Setting, scales: Scales) {
  const model = specification.base.model(specification.options);
  const rule = nu === undefined ? fixedCell(cell) : studentLogScore();
  const coordinates = { ...model.coordinates, ...(nu !== undefined && shapeCoordinates(specification, nu)) };
  const moving = Object.keys(coordinates).filter((name) => !coordinates[name].held);
  const held = Object.keys(coordinates).filter((name) => coordinates[name].held);
  const names = [...model.recursion.coefficients, ...rule.shape];
  const transform = transforms(`${specification.name}, ${rule.key}`, () => {
    const x = variables([...moving, ...held], "x ");
    const sample = variables(SAMPLE_CONSTANTS);
    const shape = nu !== undefined && { nu: sum(2, exp(x.nu)), skew: exp(x.skew) };
    const all: Named<Term> = { ...model.coefficientsAt(x, sample), ...shape };
    const inputs = Object.values(x);
    return jetsOf(
      names.map((name) => asFormula(all[name])),
      inputs.slice(0, moving.length),
      [...inputs.slice(moving.length), ...Object.values(sample)],
    );
  });
  const firstVariance = model.firstVariance?.(returns) ?? scales.meanSquare;
  const given = [
    ...held.map((name) => coordinates[name].usual),
    firstVariance,
    scales.typicalLogVariance,
    scales.unitGain,
  ];
  const box = {
    lower: moving.map((name) => coordinates[name].lower?.[0] ?? -Infinity),
    upper: moving.map((name) => coordinates[name].upper?.[0] ?? Infinity),
  };
  const criterion = compiledCriterion(model.recursion, rule, cell, returns, firstVariance);
  const fitter = new Fitter({
    criterion,
    box,
    scale: scales.meanSquare ** -cell.degree,
    coefficientsAt: (x) => transform([...x, ...given]),
  });

  const vectorOf = (point: Point): number[] =>
    moving.map((name, i) => Math.min(box.upper[i], Math.max(box.lower[i], point[name] ?? coordinates[name].usual)));

  const optimumAt = (ends: Minimum[], withCovariance: boolean): Optimum => {
    const idle = moving.flatMap((name, i) => (ends[0].x[i] === box.lower[i] ? (coordinates[name].idles ?? []) : []));
    const { coefficients, covariance, ...estimate } = fitter.examine(
      ends,
      GATES,
      idle.map((name) => moving.indexOf(name)),
    );
    const marks = moving.flatMap((name, i) => {
      const { lower, upper } = coordinates[name];
      if (idle.includes(name)) return lower ? [lower[1]] : [];
      return [lower, upper].flatMap((bound) => (bound?.[0] === estimate.x[i] ? [bound[1]] : []));
    });
    return {
      ...estimate,
      point: Object.fromEntries(moving.map((name, i) => [name, estimate.x[i]])),
      coefficients: Object.fromEntries(names.map((name, i) => [name, coefficients[i]])),
      covariance: withCovariance && estimate.accepted ? covariance() : undefined,
      onBound: [...new Set(marks)],
      firstVariance,
      state: criterion.lastState(),
    };
  };
  return { model, fitter, vectorOf, optimumAt };
}

interface Scales {
  meanSquare: number;
  typicalLogVariance: number;
  unitGain: number;
}

function scalesOf({ returns, cell }: Setting): Scales {
  const { logVariance, slope } = typicalResponse(returns, cell);
  return { meanSquare: rootMeanSquare(returns) ** 2, typicalLogVariance: logVariance, unitGain: 1 / slope };
}

/** An accepted fit is better than a rejected one, and then the lower score is. */
const byMerit = (a: Optimum, b: Optimum): number => Number(b.accepted) - Number(a.accepted) || a.score - b.score || 0;

/** Two scores this close are one peak. */
const SAME_PEAK = 1e-7;

/** A short sample can hide a second peak from every start. */
const LONG_ENOUGH = 1000;

/** The optimum, if the model's own starts, which lie far apart, all end there. With +long there are always several. */
function singlePeak(
  specification: Specification,
  setting: Setting,
  scales: Scales,
  withCovariance: boolean,
): Optimum | undefined {
  if (specification.options.includes("long") || setting.returns.length < LONG_ENOUGH) return undefined;
  const { model, fitter, vectorOf, optimumAt } = pose(specification, setting, scales);
  const starts = model.starts();
  if (starts.length < 2) return undefined;
  const ends = fitter.search(starts.map(vectorOf));
  if (!ends.every(({ converged, value }) => converged && value - ends[0].value < SAME_PEAK)) return undefined;
  const optimum = optimumAt(ends, withCovariance);
  return optimum.accepted ? optimum : undefined;
}

export function search(specification: Specification, setting: Setting, withCovariance = true): Optimum {
  const scales = scalesOf(setting);
  const known = new Map<string, Optimum>();

  function solve(own: Specification, isWanted: boolean): Optimum {
    const nested = nestedIn(own)
      .map((each) => known.get(each.name) ?? solve(each, false))
      .sort(byMerit);
    const { model, fitter, vectorOf, optimumAt } = pose(own, setting, scales);
    const size = model.recursion.first(variables(model.recursion.coefficients), asFormula(1)).length;
    const simpler = nested.find(({ state }) => state.length < size);
    const inherited = [...new Set([nested[0], nested.find(({ state }) => state.length === size)])].flatMap((optimum) =>
      optimum ? [model.embed?.(optimum.point) ?? optimum.point] : [],
    );
    // A nested model is fitted only to give a start. It explores if it is the first with its states.
    const explores = isWanted
      ? simpler !== undefined || !nested[0]?.accepted
      : nested.every(({ state }) => state.length < size) ||
        (simpler !== undefined && nested.length <= 2 && own.options.includes("lev"));
    const starts = [...inherited, ...(explores ? model.starts(simpler?.point) : [])];
    const ends = fitter.search(starts.map(vectorOf), !isWanted);

    // The highest peak can be a filter that does not forget its start. A lower one will do if it beats the nested models.
    let best = optimumAt(ends, isWanted && withCovariance);
    const floor = nested[0]?.accepted ? nested[0].score : Infinity;
    for (let i = 1; i < ends.length && !best.accepted; i++) {
      if (!ends[i].converged || ends[i].value - ends[i - 1].value < SAME_PEAK) continue;
      const other = optimumAt(fitter.search([ends[i].x], !isWanted), isWanted && withCovariance);
      if (other.accepted && other.score <= floor) best = other;
    }
    known.set(own.name, best);
    return best;
  }
  return singlePeak(specification, setting, scales, withCovariance) ?? solve(specification, true);
}

/** From the optimum on a sample that is nearly the same. */
export function searchFrom(start: Point, specification: Specification, setting: Setting): Optimum {
  const { fitter, vectorOf, optimumAt } = pose(specification, setting, scalesOf(setting));
  return optimumAt(fitter.refine(vectorOf(start)), false);
}
