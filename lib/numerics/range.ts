/** 0, 1, …, length − 1. */
export const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** Those of 0 to n − 1 that pass the test. */
export function indicesWhere(n: number, test: (i: number) => boolean): number[] {
  const found: number[] = [];
  for (let i = 0; i < n; i++) if (test(i)) found.push(i);
  return found;
}
