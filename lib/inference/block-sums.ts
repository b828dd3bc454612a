// How the bootstrap takes means. Running sums make a block cost one subtraction, whatever its length.
import { demand, demandFinite } from "../errors.ts";
import { Kernel } from "../numerics/kernel.ts";
import { lazy } from "../numerics/memoize.ts";
import type { Numbers } from "../numerics/statistics.ts";

/** Some columns. If they cover only some days of the resampled axis, `days` lists those in order. */
export interface PanelMember {
  columns: Numbers[];
  days?: Numbers;
}

const sharedKernel = lazy(() => new Kernel());

const asIntegers = (slot: Float64Array): Int32Array => new Int32Array(slot.buffer, slot.byteOffset, 2 * slot.length);

/** Writes the running sums of a column less its mean, `stride` apart, and returns that mean. */
function writeRunningSums(column: Numbers, out: Float64Array, stride: number): number {
  // Measured from the first value, a constant column is exactly zero.
  let total = 0;
  for (let t = 0; t < column.length; t++) total += column[t] - column[0];
  const offset = total / column.length;
  for (let t = 0; t < column.length; t++) out[(t + 1) * stride] = out[t * stride] + (column[t] - column[0] - offset);
  return column[0] + offset;
}

function writeRowsBefore(out: Int32Array, length: number, days?: Numbers): void {
  for (let day = 0, row = 0; day < length; day++) {
    if (!days || days[row] === day) row++;
    out[day + 1] = row;
  }
}

/**
 * Lays members out in the kernel, until this is next called. It gives each one's column means, and `addDraw`, which adds
 * how far each one's means fall from those in a draw. A member's mean is over the drawn days that it covers.
 */
export function blockSums(members: PanelMember[], length: number) {
  const { run } = sharedKernel();
  const width = members[0]?.columns.length ?? 0;
  const stride = width + (width % 2);
  const rowsOf = ({ days }: PanelMember): number => days?.length ?? length;
  const [sums, drawn, ...slots] = sharedKernel().layOut(
    stride,
    length,
    ...members.flatMap((member) => [(rowsOf(member) + 1) * stride, (length >> 1) + 1]),
  );
  const means = members.map((member, m) => {
    writeRowsBefore(asIntegers(slots[2 * m + 1]), length, member.days);
    return member.columns.map((column, c) => {
      demandFinite(column, `Column ${c + 1}`);
      demand(
        column.length === rowsOf(member),
        `Column ${c + 1} has ${column.length} rows, but ${rowsOf(member)} are resampled.`,
      );
      return writeRunningSums(column, slots[2 * m].subarray(c), stride);
    });
  });
  const blocks = asIntegers(drawn);
  const sumsAt = sums.byteOffset;
  const blocksAt = drawn.byteOffset;
  const at = slots.map((slot) => slot.byteOffset);

  const addDraw = (bounds: Int32Array, draw: number, totals: Float64Array[]): void => {
    blocks.set(bounds);
    for (let m = 0; m < members.length; m++) {
      const count = run.sumBlocks(sumsAt, at[2 * m], 8 * stride, at[2 * m + 1], blocksAt, bounds.length);
      for (let c = 0; c < width && count > 0; c++) totals[c][draw] += sums[c] / count;
    }
  };
  return { means, addDraw };
}
