// --exclude: positions that the user leaves out of the book.

import { demand, listed } from "../../errors.ts";
import { SPELLINGS } from "./spellings.ts";
import type { Positions } from "./types.ts";

/** As it must be typed in a shell, where it stays one word of text. */
export function excludeFlag(name: string): string {
  const word = /^[\w./=:@+-]+$/.test(name) ? name : `'${name.replaceAll("'", "'\\''")}'`;
  return `--exclude${name.startsWith("-") ? "=" : " "}${word}`;
}

export const EXCLUDE_NEEDS_BOOK = "--exclude leaves a position out of a book, so pass --positions too.";

const MOST_FLAGS = 20;

export const excludeFlags = (names: string[]): string =>
  `${names.slice(0, MOST_FLAGS).map(excludeFlag).join(" ")}${names.length > MOST_FLAGS ? " and so on" : ""}`;

type Sizes = Positions["sizes"];

/** The positions of the strictest spelling that finds any. */
function positionsCalled(name: string, sizes: Sizes): Sizes {
  const found = SPELLINGS.map((spell) =>
    sizes.filter((each) => spell(name) !== "" && spell(each.name) === spell(name)),
  );
  const called = found.find((some) => some.length > 0);
  demand(
    called !== undefined,
    `it has no position "${name}" for --exclude. Its positions are ${listed(sizes.map((each) => each.name))}.`,
  );
  return called;
}

export function withoutExcluded(positions: Positions, exclude: string[] = []): { kept: Positions; excluded: Sizes } {
  const excluded = [...new Set(exclude.flatMap((name) => positionsCalled(name, positions.sizes)))];
  const sizes = positions.sizes.filter((each) => !excluded.includes(each));
  demand(sizes.length > 0, "--exclude leaves none of its positions.");
  return { kept: { ...positions, sizes }, excluded };
}
