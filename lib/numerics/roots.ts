/** A zero of f between two points where its signs differ, by Ridders's method, to the last few bits. */
export function findRoot(f: (x: number) => number, from: number, to: number): number {
  let [a, b, fa, fb] = [from, to, f(from), f(to)];
  if (fa === 0) return a;
  for (let i = 0; i < 200 && fb !== 0 && Math.abs(b - a) > 1e-15 * Math.abs(b) + 1e-300; i++) {
    const middle = (a + b) / 2;
    const fMiddle = f(middle);
    const next = middle + ((middle - a) * Math.sign(fa - fb) * fMiddle) / Math.sqrt(fMiddle * fMiddle - fa * fb);
    if (next === b || Number.isNaN(next)) break;
    const fNext = f(next);
    if (fMiddle * fNext < 0) [a, fa] = [middle, fMiddle];
    else if (fb * fNext < 0) [a, fa] = [b, fb];
    [b, fb] = [next, fNext];
  }
  return b;
}

/** The largest value of a function with one peak between two points, by golden section. */
export function findPeak(f: (x: number) => number, from: number, to: number): number {
  let [a, b] = [from, to];
  for (let i = 0; i < 50; i++) {
    const inset = ((b - a) * (3 - Math.sqrt(5))) / 2;
    if (f(a + inset) < f(b - inset)) a += inset;
    else b -= inset;
  }
  return f((a + b) / 2);
}
