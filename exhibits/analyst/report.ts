// The report of `psf fit --out` and `psf backtest --out`.
import type { TopLevelSpec } from "vega-lite";
import { type Bands, bandsChart } from "../bands.ts";
import { stylesFor } from "../chart/palette.ts";
import { chartToSvg } from "../formats/svg.ts";
import { type Content, grid, type Html, html } from "../report/html.ts";
import { navigation, pageHtml, picture } from "../report/shell.ts";
import type { Block } from "./blocks.ts";
import { type Drawn, gapsChart, newsChart, pitChart } from "./charts.ts";

export interface AnalystContents extends Pick<Bands, "returns" | "dates" | "unit"> {
  title: string;
  /** The name of the user's file. */
  source: string;
  verdict: string[];
  warnings: { kind: string; message: string }[];
  blocks: Block[];
  level: number;
  best: string;
  models: Drawn[];
}

const SECTIONS = { hits: "Value at risk", losses: "Losses", pit: "PIT", news: "News impact", numbers: "The numbers" };

const blockHtml = (block: Block): Html =>
  typeof block === "string"
    ? html`<p>${block.trim()}</p>`
    : grid(block.rows[0], block.rows.slice(1), block.words ?? [0]);

const drawing = async (spec: TopLevelSpec, title: string): Promise<Html> => picture(await chartToSvg(spec), title);

/** The best model's is shown, and each of the others opens on a click. */
async function valueAtRisk({ returns, dates, unit, best, models }: AnalystContents): Promise<Content> {
  const styles = stylesFor(models.map(({ name }) => name));
  const sections: Html[] = [];
  for (const [m, model] of models.entries()) {
    const spec = bandsChart(
      { returns, dates, unit, train: returns.length, models: [{ ...model, color: styles[m].color }] },
      200,
    );
    const image = await drawing(spec, `Returns against the value at risk of ${model.name}`);
    if (model.name === best) sections.unshift(image);
    else sections.push(html`<details><summary>${model.name}</summary>${image}</details>`);
  }
  return sections;
}

export async function analystReport(contents: AnalystContents): Promise<string> {
  const { title, source, verdict, warnings, blocks, models, dates, level, best } = contents;
  const section = (id: keyof typeof SECTIONS, about: string, body: Content): Html =>
    html`<section id="${id}"><h2>${SECTIONS[id]}</h2>${about && html`<p>${about}</p>`}${body}</section>\n`;
  const suspicions = warnings.map(
    ({ kind, message }) => html`<li><div><span class="badge bad">${kind}</span></div><div>${message}</div></li>`,
  );
  const body = [
    html`<section id="verdict"><h2>The verdict</h2>${verdict.map((line) => html`<p class="answer">${line}</p>`)}</section>`,
    html`<section id="warnings"><h3>Warnings</h3>${warnings.length > 0 ? html`<ul class="checks">${suspicions}</ul>` : html`<p>None: no spike, run of zeros, gap or explosive forecast was found.</p>`}</section>`,
    navigation(SECTIONS),
    section(
      "hits",
      "Each return against the value at risk that was forecast for it. A dot is a hit at the rarest level. Hits should be few, and should not come in clusters.",
      await valueAtRisk(contents),
    ),
    section(
      "losses",
      `The running sum of each model's loss less that of ${best}. A line that rises is doing worse, and a step shows when.`,
      await drawing(gapsChart(models, dates, level), "Cumulative loss differences"),
    ),
    section(
      "pit",
      "Where each return fell in its forecast distribution. If that is right the histogram is flat, and a tall first bar means that falls were underrated.",
      await drawing(pitChart(models), "Histograms of the probability integral transform"),
    ),
    section(
      "news",
      "Each model from its latest estimates and state. A curve that levels off is robust to one wild return, and one that is higher on the left has leverage.",
      await drawing(newsChart(models), "News-impact curves"),
    ),
    section("numbers", "", blocks.map(blockHtml)),
  ];
  return pageHtml({
    title: `${title}: ${source}`,
    heading: `${title} of ${source}`,
    subheading: "Made by proper-score-filters. forecasts.csv has every day's forecasts.",
    body,
  });
}
