import { marketFile, stageFile } from "../paths.ts";
import { type StageDefinition, unit } from "../stage.ts";

export const BAHT_QUOTES = stageFile("download", "baht.arrow");

export const download: StageDefinition = {
  name: "download",
  about: "Quotes of each market, and the baht",
  needs: [],
  params: ["panel.markets", "panel.start", "panel.end", "baht"],
  unitSeconds: 0.03,
  units({ markets, baht, read, params }) {
    const panel = markets.map(({ name, ticker, source }) =>
      unit("download/quotes", name, {
        args: {
          key: `data/${name}`,
          ticker,
          origin: source.origin,
          start: params.panel.start,
          end: params.panel.end,
          read,
          checked: true,
        },
        inputs: { file: source },
        outputs: {
          quotes: marketFile("download", name, "quotes.arrow"),
          results: marketFile("download", name, "results.csv"),
        },
      }),
    );
    if (!baht) return panel;
    const { series: ticker, start, end } = params.baht;
    return panel.concat(
      unit("download/quotes", "the baht", {
        args: { key: "baht", ticker, origin: baht.origin, start, end, read: {}, checked: false },
        inputs: { file: baht },
        outputs: { quotes: BAHT_QUOTES, results: stageFile("download", "baht.results.csv") },
      }),
    );
  },
};
