// Finds a named model's optimum. A long sample gets a short cut. Failing that, the search starts from the optima of the
// models that it nests, so that it cannot end worse than they do.

import { asFormula, variables } from "../autodiff/formula.ts";
import type { Model, Point } from "../models/model.ts";
import { modelOf, nestedIn, type Specification, without } from "../models/names.ts";
import { withPrior } from "../models/prior.ts";
import { withShape } from "../models/shape.ts";
import { showsClustering } from "./clustering.ts";
import { DEFAULT_GATES } from "./gates.ts";
import { buildObjective, type Optimum, type Sample } from "./objective.ts";

/** The likelihood of these models has several peaks, so their starts need not agree. */
const GATES = { ...DEFAULT_GATES, minEigenvalue: 1e-10, maxCondition: 1e12, maxStartGap: Infinity };

/** Two scores this close are one peak. */
const SAME_PEAK = 1e-7;

/** A short sample can hide a second peak from every start. */
const LONG_ENOUGH = { forOnePeak: 1000, forSeveral: 1500 };

export interface SearchOptions {
  /** The degrees of freedom, where the sample's rule has them as a coefficient and the model does not estimate them. */
  nu: number;
  /** For +x, as the model takes them. */
  firstRegressors: number[];
  /** The optimum on a sample that is nearly the same. Nothing else is then tried. */
  warmStart?: Point;
  standardErrors?: boolean;
  /** For +prior: whether a fall is no worse news than a rise. */
  isEvenHanded: boolean;
}

/** An accepted fit is better than a rejected one, and then the lower score is. */
const byMerit = (a: Optimum, b: Optimum): number => Number(b.accepted) - Number(a.accepted) || a.score - b.score || 0;

const stateSize = ({ recursion }: Model): number =>
  recursion.first(variables(recursion.coefficients), asFormula(1)).length;

/**
 * Without clustering, many starts climb a ridge of filters that never forget their start. That is slow, and the gates
 * reject its end. It shows in the curvature, which for a state that is a random walk is only a hundredth of the days.
 */
function curvatureLimit({ recursion }: Model, { days: { y } }: Sample): number {
  const hasRidges = recursion.isScoreDriven && y.length >= LONG_ENOUGH.forOnePeak && !showsClustering(y);
  return hasRidges ? y.length : Infinity;
}

interface Lineage {
  isWanted: boolean;
  /** The optima of the models that are one restriction away, the best first. */
  nested: Optimum[];
  /** Whether one of those has fewer states than this model, which has `size`. */
  addsState: boolean;
  size: number;
}

/** Every model starts from the optima of those that it nests. This says whether it needs its own starts as well. */
function shouldTryOwnStarts({ options }: Specification, { isWanted, nested, addsState, size }: Lineage): boolean {
  if (isWanted) {
    const hasNoSoundStart = !nested[0]?.accepted;
    // A further state brings further peaks, which no nested optimum lies near.
    return addsState || hasNoSoundStart;
  }
  // Any other model is fitted only to give a start, so it searches widely only where new peaks first appear.
  const isFirstWithItsStates = nested.every(({ state }) => state.length < size);
  // Leverage shares the gain between two components in new ways.
  const firstJoinsLeverageToThem = addsState && nested.length <= 2 && options.includes("lev");
  return isFirstWithItsStates || firstJoinsLeverageToThem;
}

export function search(
  wanted: Specification,
  sample: Sample,
  { nu, firstRegressors, warmStart, standardErrors, isEvenHanded }: SearchOptions,
): Optimum {
  const modelFor = (specification: Specification): Model => {
    const model = modelOf(specification, firstRegressors);
    const { options } = specification;
    if (options.includes("prior")) return withPrior(model, { hasRange: options.includes("range"), isEvenHanded });
    return sample.rule.shape.length > 0 ? withShape(model, options, nu) : model;
  };

  // A prior leaves one peak, and its centres are the one start.
  const onlyStart = warmStart ?? (wanted.options.includes("prior") ? {} : undefined);
  if (onlyStart) {
    const objective = buildObjective(modelFor(wanted), sample, GATES);
    return objective.examine(objective.refine(onlyStart), { standardErrors });
  }
  const maxCurvature = curvatureLimit(modelFor(wanted), sample);

  /** The optimum, if the model's own starts, which lie far apart, all end there. With +long there are always several. */
  function singlePeak(): Optimum | undefined {
    if (wanted.options.includes("long") || sample.days.y.length < LONG_ENOUGH.forOnePeak) return undefined;
    const objective = buildObjective(modelFor(wanted), sample, GATES);
    if (objective.ownStarts().length < 2) return undefined;
    const ends = objective.search(objective.ownStarts(), { maxCurvature });
    if (!ends.every(({ converged, value }) => converged && value - ends[0].value < SAME_PEAK)) return undefined;
    const optimum = objective.examine(ends, { standardErrors });
    return optimum.accepted ? optimum : undefined;
  }

  /** With four options there are fifteen nested models, and more starts from the one without +long cost far less. */
  function fromSimpler(): Optimum | undefined {
    if (nestedIn(wanted).length < 4 || sample.days.y.length < LONG_ENOUGH.forSeveral) return undefined;
    const short = buildObjective(modelFor(without(wanted, ["long"])), sample, GATES);
    const [simpler] = short.search(short.ownStarts().slice(0, 1), { maxCurvature, roughly: true });
    if (!simpler.converged) return undefined;
    const objective = buildObjective(modelFor(wanted), sample, GATES);
    const ends = objective.search(objective.ownStarts(short.pointOf(simpler.x), true), { maxCurvature, mayJoin: true });
    const optimum = objective.examine(ends, { standardErrors });
    // With no long-run gain it has found nothing that the simpler model lacks, and a peak may have been missed.
    return optimum.accepted && ends[0].value < simpler.value - SAME_PEAK ? optimum : undefined;
  }

  const known = new Map<string, Optimum>();
  function solve(specification: Specification): Optimum {
    const isWanted = specification === wanted;
    const nested = nestedIn(specification)
      .map((each) => known.get(each.name) ?? solve(each))
      .sort(byMerit);
    const model = modelFor(specification);
    const objective = buildObjective(model, sample, GATES);
    const size = stateSize(model);
    const simpler = nested.find(({ state }) => state.length < size);
    const sibling = nested.find(({ state }) => state.length === size);
    const inherited = [...new Set([nested[0], sibling])]
      .filter((optimum) => optimum !== undefined)
      .map(({ point }) => model.embed?.(point) ?? point);
    const triesOwnStarts = shouldTryOwnStarts(specification, {
      isWanted,
      nested,
      addsState: simpler !== undefined,
      size,
    });
    const effort = { maxCurvature, roughly: !isWanted, standardErrors: isWanted && standardErrors };
    const ends = objective.search(
      [...inherited, ...(triesOwnStarts ? objective.ownStarts(simpler?.point) : [])],
      effort,
    );

    // The highest peak can be a filter that does not forget its start. A lower one will do if it beats the nested models.
    let best = objective.examine(ends, effort);
    const floor = nested[0]?.accepted ? nested[0].score : Infinity;
    for (let i = 1; i < ends.length && !best.accepted; i++) {
      if (!ends[i].converged || ends[i].value - ends[i - 1].value < SAME_PEAK) continue;
      const other = objective.examine(objective.search([objective.pointOf(ends[i].x)], effort), effort);
      if (other.accepted && other.score <= floor) best = other;
    }
    known.set(specification.name, best);
    return best;
  }

  return singlePeak() ?? fromSimpler() ?? solve(wanted);
}
