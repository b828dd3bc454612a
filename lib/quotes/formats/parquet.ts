import { parquetMetadata, parquetRead, parquetSchema, type SchemaElement } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { demand, InputError } from "../../errors.ts";
import { type Grid, LIMITS, type ReadOptions } from "../series.ts";
import { openArrow, timesOf } from "./arrow.ts";
import { withPandasMetadata } from "./pandas.ts";
import { demandFewCells, type TypedColumn, typedGrid } from "./typed.ts";
import { unpacksTooLarge } from "./unpack.ts";

type Times = ReturnType<typeof timesOf>;

/** Parquet keeps instants in UTC. Writers that go through Arrow note their zone in a copy of its schema. */
function arrowTimes(schema?: string): Map<string, Times> {
  try {
    const { fields } = openArrow(Buffer.from(schema ?? "", "base64")).schema;
    return new Map(fields.map((field) => [field.name, timesOf(field)]));
  } catch {
    return new Map();
  }
}

function timesIn({ type, converted_type: older, logical_type: logical }: SchemaElement, noted: Times = {}): Times {
  const unit = logical?.type === "TIME" ? logical.unit : /^TIME_(.*)/.exec(older ?? "")?.[1];
  if (unit) return { ticksPerSecond: { MILLIS: 1e3, MICROS: 1e6 }[unit] ?? 1e9 };
  if (logical?.type === "DATE" || older === "DATE") return { zone: null };
  if (type === "INT96") return { zone: noted.zone ?? null };
  if (logical?.type === "TIMESTAMP") return { zone: logical.isAdjustedToUTC ? (noted.zone ?? "UTC") : null };
  return older?.startsWith("TIMESTAMP") ? { zone: noted.zone ?? "UTC" } : { frequency: noted.frequency };
}

const holdsValues = ({ num_children, repetition_type, converted_type, logical_type }: SchemaElement): boolean =>
  !num_children &&
  repetition_type !== "REPEATED" &&
  !/INTERVAL|SON|GEO|VARIANT/.test(`${converted_type} ${logical_type?.type}`);

async function open(bytes: Uint8Array, options: ReadOptions): Promise<Grid> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const all = parquetSchema(metadata).children.map(({ element }) => element);
  const fields = all.filter(holdsValues);
  const rows = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  demandFewCells(rows, fields.length);
  // A repeated value packs into almost nothing, so the size is counted in cells too.
  const unpacked = metadata.row_groups.reduce((total, group) => total + Number(group.total_byte_size), 0);
  demand(Math.max(unpacked, 8 * rows * fields.length) <= LIMITS.bytes, unpacksTooLarge());

  const values = new Map(fields.map(({ name }) => [name, new Array<unknown>(rows)]));
  await parquetRead({
    file,
    metadata,
    compressors,
    columns: [...values.keys()],
    onChunk({ columnName, columnData, rowStart }) {
      const column = values.get(columnName) ?? [];
      for (let i = 0; i < columnData.length; i++) column[rowStart + i] = columnData[i];
    },
  });
  const noted = (name: string): string | undefined =>
    metadata.key_value_metadata?.find(({ key }) => key === name)?.value;
  const times = arrowTimes(noted("ARROW:schema"));
  const columns = fields.map((field): TypedColumn => {
    const column = values.get(field.name) ?? [];
    return { name: field.name, at: (row) => column[row], ...timesIn(field, times.get(field.name)) };
  });
  const passedOver = all.filter((field) => !holdsValues(field)).map(({ name }) => name);
  return typedGrid(withPandasMetadata(columns, noted("pandas")), rows, passedOver, options);
}

export async function parquetGrid(bytes: Uint8Array, options: ReadOptions): Promise<Grid> {
  try {
    return await open(bytes, options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `it is a damaged or encrypted Parquet file (${(error as Error).message}). Save the table as CSV.`,
    );
  }
}
