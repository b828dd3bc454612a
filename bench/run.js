// npm run bench [-- speed | markets | rows | intervals | libraries]. docs/performance.md gives each method.
const BENCHMARKS = ["speed", "markets", "rows", "intervals", "libraries"];

const named = process.argv.length > 2 ? process.argv.slice(2) : ["speed"];
const unknown = named.find((name) => !BENCHMARKS.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". They are ${BENCHMARKS.join(", ")}.`);
  process.exit(2);
}
for (const name of named) await import(`./${name}.js`);
