// Where the stages leave their files for one another.

export const INTERIM = "data/interim";

/** Any name as one safe part of a path. */
const pathPart = (name: string): string =>
  name.replace(/[^\w-]/gu, (char) => Buffer.from(char).toString("hex").toUpperCase().replace(/../g, "%$&"));

export const stageFile = (stage: string, file: string): string => `${INTERIM}/${stage}/${file}`;

export const marketFile = (stage: string, market: string, file: string): string =>
  stageFile(stage, `markets/${pathPart(market)}/${file}`);

/** An input for each market, under the market's name. */
export const eachMarket = (markets: { name: string }[], stage: string, file: string): Record<string, string> =>
  Object.fromEntries(markets.map(({ name }) => [name, marketFile(stage, name, file)]));

/** `verify` gathers every output called "results", and `render` every one called "curves". */
export const resultsFile = (stage: string, name: string) => ({ results: stageFile(stage, `${name}.results.csv`) });

export const resultsAndCurves = (stage: string, name: string) => ({
  ...resultsFile(stage, name),
  curves: stageFile(stage, `${name}.curves.arrow`),
});
