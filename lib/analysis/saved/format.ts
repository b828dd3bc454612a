// The one reader and writer of the files of `psf forecast --save`. They hold fits and marks of the returns, and no returns.

import * as z from "zod";
import { demand, InputError } from "../../errors.ts";
import { familyOf } from "../../forecast/families.ts";
import type { LatestFit } from "../../forecast/latest.ts";
import type { Positions } from "../../quotes/positions.ts";
import type { Source } from "../../quotes/series.ts";
import { demandRoom, hasContents, readText, type SavedFile } from "./file.ts";
import { type Seen, SKETCH_SIZE } from "./marks.ts";

export interface SavedModel extends Seen {
  name: string;
  /** How many returns its state has seen since it was fitted. */
  filtered: number;
  fit: LatestFit;
}

export interface SavedBook {
  kind: Positions["kind"];
  /** In the order of the fit's margins. */
  positions: (Seen & { name: string; size: number; exposure: number })[];
  filtered: number;
  fit: LatestFit;
}

const count = z.int().positive();
const numbers = z.record(z.string(), z.number());
const sketch = z.array(z.number()).length(SKETCH_SIZE);

const SEEN = z.looseObject({
  name: z.string(),
  seen: count,
  asOf: z
    .string()
    .regex(/^\d{4}-\d\d-\d\d(T[\d:.]+)?$/, "expected a date")
    .nullable(),
  sha256: z.string().regex(/^[0-9a-f]{64}$/, "expected a hash"),
  sketches: z.object({ recent: sketch, whole: sketch, earlier: sketch.optional() }).optional(),
  rounding: z.record(z.string(), z.number().nonnegative()).optional(),
  inputs: z.record(z.string(), z.array(z.number()).length(3)).optional(),
});

const FIT = z.looseObject({
  formatVersion: count,
  model: z.string(),
  accepted: z.literal(true),
  estimates: numbers,
  onBound: z.array(z.string()),
  tuning: numbers,
  own: z
    .array(z.object({ kind: z.enum(["rule", "density"]), code: z.string(), values: z.array(z.number()) }))
    .optional(),
  mean: z.number(),
  firstVariance: z.number().positive(),
  regressors: z.array(z.object({ name: z.string(), mean: z.number(), first: z.number() })).optional(),
  state: z.array(z.number()),
  resampled: z.object({ residuals: z.base64(), sizes: z.base64() }).optional(),
  observations: count,
});

const MODEL = SEEN.extend({ filtered: z.int().nonnegative().optional(), fit: FIT });

const INNER_FIT = FIT.partial({ formatVersion: true, observations: true });

const BOOK = z.looseObject({
  kind: z.enum(["value", "quantity", "weight"]),
  positions: z.array(SEEN.extend({ size: z.number(), exposure: z.number() })).min(1),
  filtered: z.int().nonnegative(),
  fit: FIT.extend({
    margins: z.array(INNER_FIT).optional(),
    growth: INNER_FIT.optional(),
    target: z.array(z.number()).optional(),
  }),
});

const DAMAGED = "it was not written by psf forecast --save, or is damaged.";

function demandShape(schema: z.ZodType, given: unknown): void {
  const { error } = schema.safeParse(given);
  demand(!error, `${error?.issues[0].path.join(".")} is missing or wrong (${error?.issues[0].message}).`);
}

function checkedModel(given: unknown, index: number): SavedModel {
  const model = given as Omit<SavedModel, "filtered"> & Partial<SavedModel>;
  try {
    demandShape(MODEL, given);
    familyOf(model.fit.model).assertCouldBeFitted(model.fit, 1);
  } catch (cause) {
    const which = typeof model?.name === "string" ? `"${model.name}"` : `model ${index + 1}`;
    throw new InputError(`in ${which}, ${(cause as Error).message}`);
  }
  return { ...model, filtered: model.filtered ?? Math.max(0, model.seen - model.fit.observations) };
}

function checkedModels(given: unknown): SavedModel[] {
  demand(Array.isArray(given), DAMAGED);
  return given.map(checkedModel);
}

function checkedBook(given: unknown): SavedBook {
  demandShape(BOOK, given);
  const book = given as SavedBook;
  familyOf(book.fit.model).assertCouldBeFitted(book.fit, book.positions.length);
  return book;
}

/** Each earlier version opens as it is, since a later one only adds fields. */
export interface Format<Contents> {
  field: "series" | "book";
  version: number;
  indent: number;
  /** What to say of a file of the other format. */
  ofOther: string;
  check(given: unknown): Contents;
}

/** Version 2 added the sketches. Version 3 added the marks of the inputs, and the days that a horizon resamples. */
export const SERIES_FORMAT: Format<SavedModel[]> = {
  field: "series",
  version: 3,
  indent: 2,
  ofOther: "it holds a book, which goes with --positions. For single series, name another file.",
  check: checkedModels,
};

/** Version 2 added what version 3 of the series did. Version 3 added the fit to a long book's log growth. */
export const BOOK_FORMAT: Format<SavedBook> = {
  field: "book",
  version: 3,
  indent: 0,
  ofOther: "it holds the models of single series, and not a book.",
  check: checkedBook,
};

function parsed(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text));
  } catch {
    return {};
  }
}

export const readSaved = <T>(format: Format<T>, source: Source, purpose = "Cannot load"): Promise<T> =>
  readText(source, purpose, (text) => {
    const contents = parsed(text);
    const version = Number(contents.formatVersion);
    demand(contents[format.field === "book" ? "series" : "book"] === undefined, format.ofOther);
    demand(!(version > format.version), `it is in format ${version}, from a later psf. Upgrade to use it.`);
    demand(Number.isInteger(contents.formatVersion) && version >= 1 && format.field in contents, DAMAGED);
    return format.check(contents[format.field]);
  });

/** What is in the file already, which a save must not lose. */
export const alreadyIn = async <T>(format: Format<T>, file: SavedFile): Promise<T | undefined> =>
  (await hasContents(file)) ? readSaved(format, file.path, "--save will not write over") : undefined;

/** The file is read again, since another command may have saved to it while these models were fitted. */
export const updateSaved = <T>(format: Format<T>, file: SavedFile, update: (earlier?: T) => T): Promise<void> =>
  file.replace(async () => {
    const contents = { formatVersion: format.version, [format.field]: update(await alreadyIn(format, file)) };
    const text = `${JSON.stringify(contents, null, format.indent)}\n`;
    demandRoom(file, text);
    return text;
  });
