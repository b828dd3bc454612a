import { BAHT_QUOTES } from "../download/index.ts";
import { reference } from "../packaged.ts";
import { marketFile, resultsAndCurves } from "../paths.ts";
import { type StageDefinition, unit } from "../stage.ts";

export const events: StageDefinition = {
  name: "events",
  about: "The baht float, September 2008, the injected shock, and the Nile",
  needs: ["download"],
  params: ["events", "model", "estimation"],
  unitSeconds: 0.03,
  units({ markets, baht, params: { events, model, estimation } }) {
    const { bahtDate, equityDate, equityTicker, injection, nile, ...design } = events;
    const equity = markets.find(({ ticker }) => ticker === equityTicker);
    const inputs: Record<string, string> = equity
      ? { quotes: marketFile("download", equity.name, "quotes.arrow") }
      : {};
    const absent = `the panel has no market with the ticker ${equityTicker}`;
    return [
      unit("events/event", "the baht float", {
        args: {
          key: "event/THB",
          date: bahtDate,
          absent: "there are no quotes of the baht",
          ...design,
          model,
          estimation,
        },
        inputs: baht ? { quotes: BAHT_QUOTES } : {},
        outputs: resultsAndCurves("events", "baht"),
      }),
      unit("events/event", "the equity event", {
        args: { key: "event/SPX", date: equityDate, absent, ...design, model, estimation },
        inputs,
        outputs: resultsAndCurves("events", "equity"),
      }),
      unit("events/injection", "the injection", {
        args: { ...injection, absent, model, estimation },
        inputs,
        outputs: resultsAndCurves("events", "injection"),
      }),
      unit("events/nile", "the Nile", {
        args: { ...nile, beta: model.beta, gates: estimation.gates },
        inputs: { flows: reference("nile.csv") },
        outputs: resultsAndCurves("events", "nile"),
      }),
    ];
  },
};
