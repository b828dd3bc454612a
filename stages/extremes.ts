import type { Findings } from "./findings.ts";

/** Puts the least and greatest of the cells' `name` under `key`: over them all, and over those with a bounded driver. */
export function putExtremes(findings: Findings, key: string, name: string, all: string[]): void {
  const groups = { [name]: all, [`bounded_${name}`]: all.filter((cell) => cell !== "G-L") };
  for (const [group, cells] of Object.entries(groups).filter(([, cells]) => cells.length > 0)) {
    const values = cells.map((cell) => findings.at(`${key}/${cell}/${name}`));
    findings.put(key, { [`${group}_min`]: Math.min(...values), [`${group}_max`]: Math.max(...values) });
  }
}
