// Names only, so that planning a run loads no generator.

/** The first is ours, in the kernel, and is the default. The second is seedrandom's. */
export const GENERATORS = ["xoshiro256++", "xor4096"] as const;
export type GeneratorName = (typeof GENERATORS)[number];
