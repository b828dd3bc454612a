import type { Params } from "../params/schema.ts";

/** The sections that tables and figures quote in their rows and captions. */
export const SHOWN = [
  "model",
  "evaluation",
  "bootstrap",
  "mcs",
  "robustness",
  "events",
  "geometry",
  "contamination",
  "limits",
  "stress",
] as const;

export type Shown = Pick<Params, (typeof SHOWN)[number]> & { markets: string[] };
