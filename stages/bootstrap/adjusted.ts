import { withError } from "../findings.ts";

/** A Holm p-value and its verdict. Holm multiplies by the family's size at most, which bounds the Monte Carlo error. */
export const adjustedP = (p: number, rawError: number, family: number, significance: number) => ({
  ...withError("p_holm", p, family * rawError),
  rejected: p <= significance,
});
