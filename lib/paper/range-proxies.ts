/** Parkinson's variance proxy, in squared per cent. */
export function parkinson(high: number, low: number): number {
  const span = 100 * Math.log(high / low);
  return (span * span) / (4 * Math.LN2);
}

/** Garman and Klass's variance proxy, in squared per cent, with no floor. */
export function garmanKlass(open: number, high: number, low: number, close: number): number {
  const span = 100 * Math.log(high / low);
  const move = 100 * Math.log(close / open);
  return (span * span) / 2 - (2 * Math.LN2 - 1) * move * move;
}
