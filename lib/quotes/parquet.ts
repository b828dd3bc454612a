import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema, type SchemaElement } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { demand, InputError } from "../errors.ts";
import { type Grid, LIMITS, type ReadOptions } from "./series.ts";
import { demandFewCells, typedGrid } from "./typed.ts";

/** Parquet keeps instants in UTC, and pandas notes their zone beside them. */
function zoneOf(
  { name, type, converted_type, logical_type }: SchemaElement,
  metadata: FileMetaData,
): string | null | undefined {
  if (logical_type?.type === "DATE" || converted_type === "DATE" || type === "INT96") return null;
  if (logical_type?.type !== "TIMESTAMP") return converted_type?.startsWith("TIMESTAMP") ? "UTC" : undefined;
  if (!logical_type.isAdjustedToUTC) return null;
  const pandas = metadata.key_value_metadata?.find(({ key }) => key === "pandas")?.value;
  const described: { field_name: string; metadata?: { timezone?: string } }[] =
    JSON.parse(pandas ?? "{}").columns ?? [];
  return described.find(({ field_name }) => field_name === name)?.metadata?.timezone ?? "UTC";
}

async function open(bytes: Uint8Array, options: ReadOptions): Promise<Grid> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const fields = parquetSchema(metadata).children.flatMap(({ element, children }) =>
    children.length ? [] : [element],
  );
  const rows = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  demandFewCells(rows, fields.length);
  // A repeated value packs into almost nothing, so the size is counted in cells too.
  const unpacked = metadata.row_groups.reduce((total, group) => total + Number(group.total_byte_size), 0);
  demand(
    Math.max(unpacked, 8 * rows * fields.length) <= LIMITS.bytes,
    `it unpacks to more than ${LIMITS.bytes / 1e6} MB, which is the limit.`,
  );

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
  const columns = fields.map((field) => {
    const column = values.get(field.name) ?? [];
    return { name: field.name, at: (row: number) => column[row], zone: zoneOf(field, metadata) };
  });
  return typedGrid(columns, rows, options);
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
