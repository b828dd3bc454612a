import { Kernel } from "./kernel.ts";
import { CURVE_LENGTH, curveTable } from "./tables.ts";

/** A function at many points at once: fill `points`, call `evaluate`, and read the array that it returns. */
export interface Tabulated {
  points: Float64Array;
  evaluate(): Float64Array;
}

/** f from a table in the kernel, or from f itself whenever a point is beyond the table. Equal keys share a table. */
export function tabulated(
  f: (x: number) => number,
  key: string,
  count: number,
  shape = { flatBelow: false },
): Tabulated {
  const kernel = new Kernel();
  const even = count + (count % 2);
  const [points, values, table] = kernel.layOut(even, even, CURVE_LENGTH);
  table.set(curveTable(f, key, shape));
  const evaluate = (): Float64Array => {
    if (Number.isNaN(kernel.run.lookUpAll(table.byteOffset, points.byteOffset, values.byteOffset, even))) {
      for (let i = 0; i < count; i++) values[i] = f(points[i]);
    }
    return values;
  };
  return { points, evaluate };
}
