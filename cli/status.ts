import { type StageStatus, statusOf } from "../pipeline/status.ts";
import { builtCode, openProject, type StudyOptions } from "./project.ts";
import { print, printJson } from "./terminal.ts";

const MOST_REASONS = 5;

function describe({ name, cached, stale, waiting, reasons }: StageStatus): string {
  const work = [
    stale > 0 && `${stale} will run`,
    waiting > 0 && `${waiting} may run`,
    cached > 0 && `${cached} cached`,
  ].filter(Boolean);
  const state = stale + waiting > 0 ? work.join(", ") : reasons.length > 0 ? "cached" : "up to date";
  const shown =
    reasons.length > MOST_REASONS
      ? [...reasons.slice(0, MOST_REASONS), `and ${reasons.length - MOST_REASONS} more`]
      : reasons;
  return [`${name.padEnd(14)}${state}`, ...shown.map((reason) => `${"".padEnd(16)}${reason}`)].join("\n");
}

export default async function status(named: string[], options: StudyOptions): Promise<number> {
  const { stages, workspace } = await openProject(named, options);
  const statuses = statusOf(stages, workspace, builtCode());
  if (options.json) printJson({ stages: statuses });
  else print(statuses.map(describe).join("\n"));
  return 0;
}
