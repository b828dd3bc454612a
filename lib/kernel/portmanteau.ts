import { both, high, low, mul, mulAdd } from "./vector";

/**
 * The sum of squared autocovariances at lags 1..`lags` of two interleaved series. Zeros must follow the series, to
 * `lags` + 4 items: five lags are taken in each sweep.
 */
export function portmanteau(pairs: usize, count: i32, lags: i32): f64 {
  let total = both(0);
  for (let lag = 1; lag <= lags; lag += 5) {
    let c0 = both(0);
    let c1 = c0;
    let c2 = c0;
    let c3 = c0;
    let c4 = c0;
    for (let at = pairs, end = pairs + count * 16; at < end; at += 16) {
      const now = v128.load(at);
      const later = at + lag * 16;
      c0 = mulAdd(now, v128.load(later), c0);
      c1 = mulAdd(now, v128.load(later, 16), c1);
      c2 = mulAdd(now, v128.load(later, 32), c2);
      c3 = mulAdd(now, v128.load(later, 48), c3);
      c4 = mulAdd(now, v128.load(later, 64), c4);
    }
    total = mulAdd(c0, c0, total);
    total = mulAdd(mul(c1, c1), both(f64(lag + 1 <= lags)), total);
    total = mulAdd(mul(c2, c2), both(f64(lag + 2 <= lags)), total);
    total = mulAdd(mul(c3, c3), both(f64(lag + 3 <= lags)), total);
    total = mulAdd(mul(c4, c4), both(f64(lag + 4 <= lags)), total);
  }
  return low(total) + high(total);
}
