/** A share as a number of per cent: 0.01 is "1". Keys name value-at-risk levels in the same way. */
export const percent = (share: number): string => String(Number((100 * share).toPrecision(12)));
