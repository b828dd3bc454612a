import { CELLS, type CellName, cellLabel, splitName } from "../../lib/scoring/names.ts";

/** Okabe and Ito's colours, with Tol's olive for their yellow, which is faint on white. */
const COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222", "#999933"];

export const GREY = "#8a8a8a";

export const SOLID = [1, 0];
const DASHED = [5, 2];
export const DOTTED = [1.5, 2];

const isCell = (series: string): series is CellName => CELLS.includes(series as CellName);

/** A cell has one colour in every figure. Anything else is grey. */
export const colourOf = (series: string): string =>
  isCell(series) ? COLOURS[CELLS.indexOf(series) % COLOURS.length] : GREY;

/** Student lines are dashed, so that the densities can be told apart in print. */
export const dashOf = (series: string): number[] => (isCell(series) && splitName(series)[0] === "T" ? DASHED : SOLID);

export const nameOf = (series: string): string => (isCell(series) ? cellLabel(series) : series);

/** For a figure of any models: the colours in turn, and dashed once they run out. */
export const stylesFor = (names: string[]): { series: string; label: string; color: string; dash: number[] }[] =>
  names.map((series, i) => ({
    series,
    label: series,
    color: COLOURS[i % COLOURS.length],
    dash: i < COLOURS.length ? SOLID : DASHED,
  }));

export const FONT_FAMILY = "DejaVu Sans";
