import { add, sub } from "./vector";

/**
 * Sums every column over the blocks of one bootstrap draw, and returns how many rows those hold. `running` has the
 * running sums, in rows of `stride` bytes. `bounds` has pairs of days, which `rowsBefore` turns into rows.
 */
export function sumBlocks(
  sums: usize,
  running: usize,
  stride: usize,
  rowsBefore: usize,
  bounds: usize,
  used: i32,
): i32 {
  let count: usize = 0;
  for (let column: usize = 0; column < stride; column += 16) v128.store(sums + column, f64x2.splat(0));
  for (let at = bounds, end = bounds + usize(used) * 4; at < end; at += 8) {
    const first = load<usize>(rowsBefore + 4 * load<usize>(at));
    const last = load<usize>(rowsBefore + 4 * load<usize>(at, 4));
    const before = running + first * stride;
    const after = running + last * stride;
    count += last - first;
    for (let column: usize = 0; column < stride; column += 16) {
      v128.store(
        sums + column,
        add(v128.load(sums + column), sub(v128.load(after + column), v128.load(before + column))),
      );
    }
  }
  return i32(count);
}
