/** The caller's data or arguments are at fault. The message says what is wrong, and what to do. */
export class InputError extends Error {
  override name = "InputError";
}

export function demand(condition: boolean, message: string): asserts condition {
  if (!condition) throw new InputError(message);
}

export function demandFinite(values: ArrayLike<number>, what: string): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]))
      throw new InputError(`${what} must be finite, but entry ${i + 1} is ${values[i]}.`);
  }
}

export function demandProbability(value: number, what: string): void {
  demand(value > 0 && value < 1, `${what} must lie strictly between 0 and 1, but is ${value}.`);
}

export function demandCount(value: number, what: string, least = 1): void {
  demand(
    Number.isInteger(value) && value >= least,
    `${what} must be a whole number from ${least} up, but is ${value}.`,
  );
}
