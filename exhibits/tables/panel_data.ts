import { type TableExhibit, whole } from "../table.ts";

const INDICES = new Map([
  ["^GSPC", ["S&P 500", "United States"]],
  ["^IXIC", ["NASDAQ Composite", "United States"]],
  ["^DJI", ["Dow Jones", "United States"]],
  ["^FTSE", ["FTSE 100", "United Kingdom"]],
  ["^GDAXI", ["DAX", "Germany"]],
  ["^FCHI", ["CAC 40", "France"]],
  ["^STOXX50E", ["EURO STOXX 50", "Euro area"]],
  ["^N225", ["Nikkei 225", "Japan"]],
  ["^HSI", ["Hang Seng", "Hong Kong"]],
  ["^GSPTSE", ["S&P/TSX", "Canada"]],
  ["^AXJO", ["ASX 200", "Australia"]],
  ["^BVSP", ["Bovespa", "Brazil"]],
]);

export const panelData: TableExhibit = {
  title: "The markets",
  stages: ["download", "preprocess"],
  caption: () =>
    `The dates of each market's first and last daily return, and how many returns there are once incomplete days are
    dropped. The earlier returns estimate the filters and the later ones test them.`,
  panels: ({ markets }, { note }) => [
    {
      columns: ["Market", "Index", "Ticker", "Country", "Start", "End", "Returns", "Train", "Test"],
      words: [0, 1, 2, 3, 4, 5],
      rows: markets.map((market) => {
        const ticker = note(`data/${market}/ticker`) ?? "";
        const [index, country] = INDICES.get(ticker) ?? ["", ""];
        return [
          market,
          index,
          ticker,
          country,
          ...["start", "end"].map((name) => note(`panel/${market}/${name}`) ?? ""),
          ...["returns", "train", "test"].map((name) => whole(`panel/${market}/${name}`)),
        ];
      }),
    },
  ],
};
