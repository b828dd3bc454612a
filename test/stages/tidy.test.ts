import { expect, test } from "vitest";
import { Findings } from "../../stages/findings.ts";
import { rowsUnder, summarise } from "../../stages/tidy.ts";

test("a summary across markets has equal weights, and is never taken over only some of them", () => {
  const markets = [
    { "x/A/loss": 1, "x/A/hits": 3, "x/B/loss": 5, "y/A/loss": 99 },
    { "x/A/loss": 4, "x/B/hits": 1 },
  ];
  const rows = markets.flatMap((numbers) => rowsUnder(new Findings().put("", numbers), "x/"));
  const found = summarise(rows, 2, {
    mean: ["mean", "loss"],
    most: ["max", "loss"],
    hits: ["sum", "hits"],
    none: ["min", "absent"],
  });
  expect(Object.fromEntries(found)).toEqual({
    A: { mean: 2.5, most: 4, hits: Number.NaN, none: Number.NaN },
    B: { mean: Number.NaN, most: Number.NaN, hits: Number.NaN, none: Number.NaN },
  });
});
