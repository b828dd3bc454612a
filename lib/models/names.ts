// Every model by name: a base, and any options. This is the one place that reads meaning out of a name.

import { demand, quoted } from "../errors.ts";
import { lazy } from "../numerics/memoize.ts";
import { CELLS, DENSITY_CODES, type DensityCode, type RuleCode, splitName } from "../scoring/names.ts";
import { egarch } from "./egarch.ts";
import { riskMetrics } from "./ewma.ts";
import { powerGarch } from "./garch.ts";
import type { Model } from "./model.ts";
import { scoreDriven } from "./score-driven.ts";

const OPTIONS = ["lev", "long", "nu", "skew"] as const;
export type Option = (typeof OPTIONS)[number];
export const SHAPE_OPTIONS: Option[] = ["nu", "skew"];

interface Rival {
  model(): Model;
  /** The rival that is a special case of it. */
  nests?: string;
}

/** Each is fitted by maximum likelihood, as NAME-N and NAME-T. */
const RIVALS: Record<string, Rival> = {
  GARCH: { model: () => powerGarch({ asymmetric: false, power: false }) },
  GJR: { model: () => powerGarch({ asymmetric: true, power: false }), nests: "GARCH" },
  EGARCH: { model: egarch },
  APARCH: { model: () => powerGarch({ asymmetric: true, power: true }), nests: "GJR" },
};

export interface Base {
  name: string;
  density: DensityCode;
  rule: RuleCode;
  takes: Option[];
  model(options: Option[]): Model;
  nests?: string;
}

const shapeOptions = (density: DensityCode, rule: RuleCode): Option[] =>
  density === "G" ? [] : SHAPE_OPTIONS.filter((option) => option !== "skew" || rule !== "M");

const bases = /* @__PURE__ */ lazy((): Base[] => {
  const cells = CELLS.map((name): Base => {
    const [density, rule] = splitName(name);
    const model = (options: Option[]): Model =>
      scoreDriven({ lev: options.includes("lev"), long: options.includes("long") });
    return { name, density, rule, takes: ["lev", "long", ...shapeOptions(density, rule)], model };
  });
  const rivals = Object.entries(RIVALS).flatMap(([family, { model, nests }]) =>
    DENSITY_CODES.map((density): Base => {
      const named = (name: string): string => `${name}-${density === "G" ? "N" : "T"}`;
      const takes = shapeOptions(density, "L");
      return { name: named(family), density, rule: "L", takes, model, nests: nests && named(nests) };
    }),
  );
  return [...cells, ...rivals, { name: "EWMA", density: "G", rule: "L", takes: [], model: riskMetrics }];
});

export interface Specification {
  /** In its one spelling: capitals, the options in order, and +all where that is every one of several. */
  name: string;
  base: Base;
  options: Option[];
}

export function specify(base: Base, wanted: readonly string[]): Specification {
  const options = base.takes.filter((option) => wanted.includes(option));
  const isAll = options.length > 1 && options.length === base.takes.length;
  return { name: [base.name, ...(isAll ? ["all"] : options)].join("+"), base, options };
}

export function parseModel(name: string): Specification {
  demand(typeof name === "string", `A model is named by text, such as "T-L+all", but this is ${quoted(name)}.`);
  const parts = name.split("+").map((part) => part.trim());
  const all = bases();
  const base = all.find((each) => parts.some((part) => part.toUpperCase() === each.name));
  demand(
    base !== undefined,
    `There is no model ${quoted(name)}. The bases are ${all.map((each) => each.name).join(", ")}.`,
  );
  const options = parts.filter((part) => part.toUpperCase() !== base.name).map((part) => part.toLowerCase());
  const takes =
    base.takes.length > 0
      ? `It takes ${[...base.takes, "all"].map((option) => `+${option}`).join(", ")}.`
      : "It takes no options.";
  for (const option of options) {
    demand(
      option === "all" || base.takes.includes(option as Option),
      `${base.name} does not take +${option.slice(0, 20)}. ${takes}`,
    );
  }
  return specify(base, options.includes("all") ? base.takes : options);
}

export function without({ base, options }: Specification, dropped: readonly Option[]): Specification {
  const kept = options.filter((option) => !dropped.includes(option));
  return specify(base, kept);
}

/** The models that are one restriction away. */
export function nestedIn(specification: Specification): Specification[] {
  const { base, options } = specification;
  const fewer = options.map((option) => without(specification, [option]));
  return base.nests ? [...fewer, specify(parseModel(base.nests).base, options)] : fewer;
}

/** In their one spelling, each once. */
export function distinctModels(names: readonly string[]): string[] {
  demand(Array.isArray(names), 'The models must be an array of names, such as ["T-L+all"].');
  return [...new Set(names.map((name) => parseModel(name).name))];
}
