// What is known of each day: its return, and whatever +range, +measure and +x read beside it.

import { demand, demandFinite, demandList, demandObject } from "../errors.ts";
import type { Numbers } from "../numerics/statistics.ts";

/** Each has one entry for each return, as it stood at the end of that day. NaN marks a missing one. */
export interface Extras<T = Numbers> {
  /** For +range: the true range, in any units. */
  range?: T;
  /** For +measure: a realized variance, in any units. */
  measure?: T;
  /** For +x, by name. A day's value moves the next day's variance, so the day before the first return may come too. */
  regressors?: Record<string, T>;
}

/** Here each regressor does begin with the day before the first return. */
export interface Observed extends Extras<Float64Array> {
  returns: Float64Array;
  /** If the returns are a book's profit: what it is made of. */
  book?: Position[];
}

export interface Position {
  name: string;
  exposure: number;
  data: Observed;
}

export function mapExtras<A, B>(
  extras: Extras<A>,
  f: (values: A, name: string, isRegressor?: boolean) => B,
): Extras<B> {
  const { range, measure, regressors } = extras;
  const each = Object.entries(regressors ?? {}).map(([name, values]) => [name, f(values, `regressor "${name}"`, true)]);
  return {
    ...(range !== undefined && { range: f(range, "range") }),
    ...(measure !== undefined && { measure: f(measure, "measure") }),
    ...(regressors !== undefined && { regressors: Object.fromEntries(each) }),
  };
}

/** A checked copy. */
export function observe(returns: Numbers, extras: Extras = {}): Observed {
  demandFinite(returns, "Returns");
  demandObject(extras, "The options");
  demandObject(extras.regressors ?? {}, "The regressors");
  const checked = (values: Numbers, name: string, isRegressor = false): Float64Array => {
    const length = returns.length + Number(isRegressor);
    demandList(values, `The ${name}`);
    demand(
      values.length === returns.length || values.length === length,
      `There are ${returns.length} returns, but the ${name} has ${values.length} entries. Give one for each return.`,
    );
    const column = new Float64Array(length).fill(Number.NaN);
    const given = Float64Array.from(values, (value, t) => {
      const isMissing = value === null || Number.isNaN(value);
      if (!isMissing && !Number.isFinite(value))
        demand(false, `Entry ${t + 1} of the ${name} must be a number or NaN.`);
      return isMissing ? Number.NaN : value;
    });
    column.set(given, length - given.length);
    return column;
  };
  return { returns: Float64Array.from(returns), ...mapExtras(extras, checked) };
}

export const daysBetween = (data: Observed, from: number, to = data.returns.length): Observed => ({
  returns: data.returns.subarray(from, to),
  ...(data.book && { book: data.book.map((each) => ({ ...each, data: daysBetween(each.data, from, to) })) }),
  ...mapExtras(data, (values, _, isRegressor) => values.subarray(from, isRegressor ? to + 1 : to)),
});
