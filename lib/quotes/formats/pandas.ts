// What pandas notes beside a table that it writes to Parquet or Arrow: zones, periods, and columns with two names.
import { DAY } from "../../text/dates.ts";
import type { TypedColumn } from "./typed.ts";

interface Described {
  field_name?: string;
  name?: string;
  numpy_type?: string;
  metadata?: { timezone?: string };
}

function columnsIn(metadata?: string): Described[] {
  try {
    return [...JSON.parse(metadata ?? "").columns];
  } catch {
    return [];
  }
}

const MONTHS = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";
const MILLISECONDS: Record<string, number> = { D: DAY, h: 3.6e6, H: 3.6e6, min: 6e4, T: 6e4, s: 1e3, S: 1e3, ms: 1 };

/** A period is stored as a count from 1970. This gives the time at which it begins, or for a week its last day. */
function periodStart(frequency: string): ((count: number) => number) | undefined {
  const [, unit, anchor] = /^\d*([A-Za-z]+)(?:-(\w+))?$/.exec(frequency) ?? [];
  const monthsEarly = 11 - MONTHS.indexOf(anchor ?? "DEC") / 3;
  const weekday = "MONTUEWEDTHUFRISATSUN".indexOf(anchor ?? "SUN") / 3;
  if (unit in MILLISECONDS) return (count) => count * MILLISECONDS[unit];
  if (unit === "B") return (count) => (7 * Math.floor((count + 3) / 5) + ((((count + 3) % 5) + 5) % 5) - 3) * DAY;
  if (unit === "W") return (count) => (7 * count + weekday - 10 + (weekday === 6 ? 0 : 7)) * DAY;
  const months = { M: 1, Q: 3, Y: 12, A: 12 }[unit?.[0]];
  return months ? (count) => Date.UTC(1970, months * count - (months > 1 ? monthsEarly : 0), 1) : undefined;
}

export function withPandasMetadata(columns: TypedColumn[], metadata?: string): TypedColumn[] {
  const described = new Map(columnsIn(metadata).map((each) => [each?.field_name ?? each?.name, each]));
  return columns.map((column) => {
    const { numpy_type: type, metadata: details } = described.get(column.name) ?? {};
    const start = periodStart(column.frequency ?? /^period\[(.*)\]$/.exec(type ?? "")?.[1] ?? "");
    if (!start) return column.zone ? { ...column, zone: details?.timezone ?? column.zone } : column;
    const at = (row: number): number | null => {
      const count = Number(column.at(row) ?? Number.NaN);
      return Math.abs(count) < 2 ** 53 ? start(count) : null;
    };
    return { ...column, at, zone: null };
  });
}
