// npm run bench [-- NAME...]. The docs give each method beside its figures.
const BENCHMARKS = [
  "many",
  "refits",
  "speed",
  "markets",
  "series",
  "rows",
  "intervals",
  "sizes",
  "passes",
  "dcc",
  "books",
  "horizons",
  "own",
  "windows",
  "libraries",
  "sweep",
  "before",
  "optima",
];

const named = process.argv.length > 2 ? process.argv.slice(2) : ["many", "refits", "speed"];
const unknown = named.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". They are ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}
for (const name of named) await import(`./${name}.js`);
