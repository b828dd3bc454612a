const KINDS: [string, RegExp][] = [
  ["the paper's conclusions", /^conclusion\//],
  ["MCS membership", /^mcs\/.*(member|retained|markets)$/],
  ["rejections", /[/_](rejected|kept)$/],
  ["ranks", /\/rank$/],
  ["gates", /\/(accepted|accepted_fits|admissible|low_count|insufficient_support)$/],
];

/** What kind of verdict a key of results.csv holds, if it holds one and not a measurement. */
export const conclusionKind = (key: string): string | undefined => KINDS.find(([, pattern]) => pattern.test(key))?.[0];

export const CONCLUSION_KINDS = KINDS.map(([kind]) => kind);
