// Each round times psf and its baselines in turn, so that a slow spell slows both sides.
import { hasPanel, median, printTable } from "./measure.js";

export const repeated = (times, measure) => median(Array.from({ length: times }, measure));

/** The median of 21 calls in this thread. */
export const secondsOf = (work) =>
  repeated(21, () => {
    const started = performance.now();
    work();
    return (performance.now() - started) / 1000;
  });

/** A round gives each piece of work's seconds: ours, and the baseline's. */
export function printRounds(count, round) {
  const rounds = Array.from({ length: count }, (_, i) => {
    console.error(`Round ${i + 1} of ${count}, on ${hasPanel ? "the panel" : "12 made-up markets"}`);
    return round();
  });
  const rows = Object.keys(rounds[0]).map((work) => {
    const [ours, theirs] = [0, 1].map((side) => median(rounds.map((each) => each[work][side])));
    const ratios = rounds.map(({ [work]: [mine, base] }) => (ours < theirs ? base / mine : mine / base));
    const digits = (ratio) => ratio.toFixed(ratio < 2 ? 2 : 1);
    return [
      work,
      `${ours.toPrecision(3)} s`,
      `${theirs.toPrecision(3)} s`,
      `${digits(median(ratios))} × ${ours < theirs ? "faster" : "as long"}`,
      `${digits(Math.min(...ratios))} to ${digits(Math.max(...ratios))}`,
    ];
  });
  printTable(["Work", "psf", "Baseline", "Ratio", "Over the rounds"], rows);
}
