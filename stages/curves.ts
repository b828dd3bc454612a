import type { Point } from "../exhibits/results.ts";
import { fromArrow, toArrow } from "../pipeline/arrow.ts";

/** The lines that figures draw. As a file it is Arrow, with the columns curve, series, x and y. */
export class Curves {
  private readonly points = new Map<string, Point[]>();

  add(curve: string, series: string, x: ArrayLike<number>, y: ArrayLike<number>): this {
    const points = this.points.get(curve) ?? [];
    for (let i = 0; i < x.length; i++) points.push({ series, x: x[i], y: y[i] });
    this.points.set(curve, points);
    return this;
  }

  get = (curve: string): Point[] => this.points.get(curve) ?? [];

  read(bytes: Uint8Array): this {
    const table = fromArrow(bytes);
    const [series, x, y] = [table.texts("series"), table.numbers("x"), table.numbers("y")];
    for (const [i, curve] of table.texts("curve").entries()) this.add(curve, series[i], [x[i]], [y[i]]);
    return this;
  }

  toArrow(): Uint8Array {
    const rows = [...this.points].flatMap(([curve, points]) => points.map((point) => ({ curve, ...point })));
    return toArrow({
      curve: rows.map(({ curve }) => curve),
      series: rows.map(({ series }) => series),
      x: Float64Array.from(rows, ({ x }) => x),
      y: Float64Array.from(rows, ({ y }) => y),
    });
  }
}
