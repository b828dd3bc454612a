// The file of `psf forecast --save`. It holds each series' fit and a hash of its returns, and no returns.
import { dirname } from "node:path";
import { demand } from "../lib/errors.ts";
import type { ModelFit } from "../lib/filter/fit-model.ts";
import { forecastModel } from "../lib/filter/use-model.ts";
import { formatDate } from "../lib/text/dates.ts";
import { UsageError } from "../pipeline/errors.ts";
import { readIfPresent, writeAtomically } from "../pipeline/files.ts";
import { sha256 } from "../pipeline/hash.ts";
import type { Returns } from "./returns.ts";

const SAVED_FORMAT = 1;

export interface SavedModel {
  name: string;
  /** The returns that the fit's state has seen: how many, the date of the last, and their hash. */
  seen: number;
  asOf: string | null;
  sha256: string;
  fit: ModelFit;
}

/** Nine digits let the last bit of a logarithm differ between machines. */
const hashOf = (returns: Float64Array): string => sha256(Array.from(returns, (y) => y.toPrecision(9)).join());

const dateOf = ({ dates }: Returns, seen: number): string | null => (dates ? formatDate(dates[seen - 1]) : null);

export function toSaved(source: Returns, fit: ModelFit): SavedModel {
  const seen = source.returns.length;
  return { name: source.name, seen, asOf: dateOf(source, seen), sha256: hashOf(source.returns), fit };
}

export function saveModels(path: string, series: SavedModel[]): void {
  writeAtomically(path, `${JSON.stringify({ formatVersion: SAVED_FORMAT, series }, null, 2)}\n`, dirname(path));
}

export function loadModels(path: string): SavedModel[] {
  const text = readIfPresent(path)?.toString();
  if (text === undefined) throw new UsageError(`There is no file of models ${path}. Make one with --save.`);
  try {
    const { formatVersion, series }: { formatVersion: number; series: SavedModel[] } = JSON.parse(
      text.replace(/^\ufeff/, ""),
    );
    demand(!(formatVersion > SAVED_FORMAT), `it is in format ${formatVersion}, from a later psf. Upgrade to use it.`);
    demand(formatVersion === SAVED_FORMAT && Array.isArray(series), "it was not written by psf forecast --save.");
    for (const { name, seen, fit } of series) {
      demand(
        typeof name === "string" && Number.isInteger(seen) && seen > 0 && Array.isArray(fit?.state),
        "an entry lacks its name, its count of returns or its state.",
      );
      forecastModel(fit);
    }
    return series;
  } catch (error) {
    throw new UsageError(`Cannot load ${path}: ${(error as Error).message}`);
  }
}

/** The saved model of this series. It is known by its returns, so the longer file may have another name. */
export function findSaved(all: SavedModel[], source: Returns): SavedModel {
  const { name, returns } = source;
  const isSame = ({ seen, asOf, sha256: hash }: SavedModel): boolean =>
    seen <= returns.length &&
    (!asOf || !source.dates || dateOf(source, seen) === asOf) &&
    hashOf(returns.subarray(0, seen)) === hash;
  const namesakes = all.filter((saved) => saved.name === name);
  const found = namesakes.find(isSame) ?? all.find(isSame);
  if (found) return found;
  const [meant] = all.length === 1 ? all : namesakes;
  demand(meant !== undefined, "no saved model was fitted to this series. Fit it without --load.");
  const why =
    meant.seen > returns.length
      ? `it has ${returns.length} returns, and the model has seen ${meant.seen}`
      : `its first ${meant.seen} returns or their dates are not the same`;
  demand(
    false,
    `this is not the series that "${meant.name}" was fitted to: ${why}. If its history was revised or cut, fit it again without --load.`,
  );
}
