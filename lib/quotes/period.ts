import { differences, median } from "../numerics/statistics.ts";
import { DAY } from "../text/dates.ts";

/** The time from one row to the next. */
export interface Period {
  /** Such as "day", "month" or "5 minutes". */
  name: string;
  /** How many there are in a year, for annualising. */
  perYear: number;
}

export const TRADING_DAY: Period = { name: "day", perYear: 252 };

export const usualSpacing = (dates: Float64Array): number => median(differences(dates.subarray(-5001)));

/** A week of five days may begin on a Saturday or a Sunday, so it takes all seven to make a year of 365. */
function tradesEveryDay(dates: Float64Array): boolean {
  const rows = new Float64Array(7);
  for (let row = 0; row < dates.length; row++) rows[((Math.floor(dates[row] / DAY) % 7) + 7) % 7]++;
  return Math.min(...rows) > 0.07 * dates.length;
}

/** A series with no dates is taken to be daily. */
export function periodOf(dates: Float64Array | null): Period {
  if (!dates || dates.length < 2) return TRADING_DAY;
  const days = usualSpacing(dates) / DAY;
  const daysPerYear = tradesEveryDay(dates) ? 365 : 252;
  if (days < 0.9) {
    const units = Object.entries({ hour: 1 / 24, minute: 1 / 1440 });
    const [unit, size] = units.find(([, each]) => days > 0.99 * each) ?? ["second", 1 / 86_400];
    const count = Number((days / size).toPrecision(3));
    const tradedDays = new Set(dates.map((date) => Math.floor(date / DAY))).size;
    return {
      name: count === 1 ? unit : `${count} ${unit}s`,
      perYear: Math.round((daysPerYear * dates.length) / tradedDays),
    };
  }
  if (days < 4.5) return { name: "day", perYear: daysPerYear };
  const calendar = Object.entries({ week: 52, month: 12, quarter: 4, year: 1 });
  const [name, perYear] = calendar.find(([, count]) => Math.abs((days * count) / 365 - 1) < 0.15) ?? [
    `${Math.round(days)} days`,
    365.25 / days,
  ];
  return { name, perYear };
}

/** "10 days", or "10 periods of 5 minutes". */
export function periods(count: number, { name }: Period): string {
  if (count === 1) return name;
  return name.includes(" ") ? `${count} periods of ${name}` : `${count} ${name}s`;
}
