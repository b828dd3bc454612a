// Where psf has code of its own in place of a well-kept library, this shows what the library would cost.
import betainc from "@stdlib/math-base-special-betainc";
import { parse } from "csv-parse/sync";
import seedrandom from "seedrandom";
import { createRandom, student } from "../dist/index.js";
import { quotesCsv } from "../test/support/quotes.js";
import { median, printTable } from "./measure.js";

const COUNT = 100_000;

function nanoseconds(work) {
  const times = Array.from({ length: 9 }, () => {
    const started = performance.now();
    work();
    return ((performance.now() - started) * 1e6) / COUNT;
  });
  return `${median(times).toFixed(0)} ns`;
}

const [values, uniform, random, { cdf }] = [
  new Float64Array(COUNT),
  seedrandom.xor4096("1").double,
  createRandom(1),
  student(6),
];
function boxMuller() {
  for (let i = 0; i < COUNT; i += 2) {
    const [radius, angle] = [Math.sqrt(-2 * Math.log(uniform())), 2 * Math.PI * uniform()];
    values[i] = radius * Math.cos(angle);
    values[i + 1] = radius * Math.sin(angle);
  }
}
const text = quotesCsv("rows", COUNT);
const jobs = [
  ["A normal draw", "seedrandom, with Box–Muller", boxMuller, () => random.normals(values)],
  [
    "A Student probability",
    "stdlib's betainc",
    () => values.map((z) => betainc(4 / (4 + z * z), 3, 0.5)),
    () => values.map(cdf),
  ],
  ["Splitting an unquoted row", "csv-parse", () => parse(text), () => text.split("\n").map((line) => line.split(","))],
];
printTable(
  ["Job", "Library", "With it", "Ours"],
  jobs.map(([job, library, theirs, ours]) => [job, library, nanoseconds(theirs), nanoseconds(ours)]),
);
