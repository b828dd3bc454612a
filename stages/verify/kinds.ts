const KINDS: [string, RegExp][] = [
  ["the paper's conclusions", /^(beyond\/\w+\/|sweep\/.*\/)?(conclusion|claim)\//],
  ["MCS membership", /^((beyond|sweep)\/.*\/)?mcs\/.*(member|retained|markets)$/],
  ["rejections", /[/_](rejected|kept)$/],
  ["ranks", /\/rank$/],
  ["gates", /\/(accepted|accepted_fits|admissible|low_count|insufficient_support)$/],
];

/** What kind of verdict a key of results.csv holds, if it holds one and not a measurement. */
export const conclusionKind = (key: string): string | undefined => KINDS.find(([, pattern]) => pattern.test(key))?.[0];

export const CONCLUSION_KINDS = KINDS.map(([kind]) => kind);

const CONVERGENCE = /(^|\/)(fit\/.*\/(gradient|start_gap)|optimiser\/.*\/(gap_min|gap_max|max_gradient))$/;

/** At an optimum these are zero but for rounding, which differs between processors. Their gates are at 1e-6 and above. */
export const roundingNoise = (key: string): number => (CONVERGENCE.test(key) ? 1e-10 : 0);
