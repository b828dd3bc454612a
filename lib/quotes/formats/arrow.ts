import {
  CompressionType,
  type DataType,
  type Field,
  setCompressionCodec,
  type Table,
  Type,
  tableFromIPC,
} from "@uwdata/flechette";
import { decompressZstd } from "hyparquet-compressors";
import { demand, InputError } from "../../errors.ts";
import { type Grid, LIMITS, type ReadOptions } from "../series.ts";
import { decodeLz4Frame } from "./lz4.ts";
import { withPandasMetadata } from "./pandas.ts";
import { demandFewCells, type TypedColumn, typedGrid } from "./typed.ts";
import { unpacksTooLarge } from "./unpack.ts";

/** Gives flechette its codecs, with room for one file. */
function allowUnpacking(): void {
  let room = LIMITS.bytes;
  const counting = (decode: (bytes: Uint8Array, size: number) => Uint8Array) => ({
    encode: (bytes: Uint8Array) => bytes,
    decode(bytes: Uint8Array, size = 0) {
      room -= size;
      demand(room >= 0, unpacksTooLarge());
      return decode(bytes, size);
    },
  });
  setCompressionCodec(CompressionType.LZ4_FRAME, counting(decodeLz4Frame));
  setCompressionCodec(
    CompressionType.ZSTD,
    counting((bytes, size) => decompressZstd(bytes, new Uint8Array(size))),
  );
}

/**
 * polars writes a dictionary after the rows that use it, and flechette applies it only to later rows. So the file gets a
 * copy of its dictionaries at the front, and the footer, a flatbuffer, is pointed at the new places.
 */
function withDictionariesFirst(file: Uint8Array): Uint8Array {
  const view = new DataView(file.buffer, file.byteOffset, file.byteLength);
  const follow = (at: number): number => at + view.getInt32(at, true);
  const footer = follow(file.length - 10 - view.getInt32(file.length - 10, true));
  const blocksAt = (slot: number): { entry: number; start: number; size: number }[] => {
    const field = view.getUint16(footer - view.getInt32(footer, true) + slot, true);
    const list = follow(footer + field);
    return Array.from({ length: field ? view.getUint32(list, true) : 0 }, (_, i) => {
      const entry = list + 4 + 24 * i;
      const [start, header, body] = [0, 8, 16].map((part) => view.getUint32(entry + part, true));
      return { entry, start, size: header + body };
    });
  };
  const [dictionaries, records] = [8, 10].map(blocksAt);
  if (!dictionaries.some(({ start }) => start > records[0]?.start)) return file;

  const padded = (size: number): number => 8 * Math.ceil(size / 8);
  const shift = dictionaries.reduce((total, { size }) => total + padded(size), 8);
  const moved = new Uint8Array(shift + file.length);
  const point = (entry: number, at: number): void => new DataView(moved.buffer).setUint32(shift + entry, at, true);
  moved.set(file.subarray(0, 8));
  moved.set(file, shift);
  let at = 8;
  for (const { entry, start, size } of dictionaries) {
    moved.set(file.subarray(start, start + size), at);
    point(entry, at);
    at += padded(size);
  }
  for (const { entry, start } of records) point(entry, shift + start);
  return moved;
}

export function openArrow(bytes: Uint8Array): Table {
  try {
    allowUnpacking();
    const own = new Uint8Array(bytes);
    const isFile = own[0] !== 0xff;
    return tableFromIPC(isFile ? withDictionariesFirst(own) : own, { useBigInt: true });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError("it is a damaged Arrow table. Was it cut short?");
  }
}

const NOT_VALUES = /List|Struct|Map|Union|Interval|Duration|Binary/;

const typeName = ({ typeId }: DataType): string => Object.entries(Type).find(([, id]) => id === typeId)?.[0] ?? "";

const valueType = (type: DataType): DataType => (type.typeId === Type.Dictionary ? type.dictionary : type);

/** What an Arrow schema says of a column's times. */
export function timesOf({ type: stored, metadata }: Field): Pick<TypedColumn, "zone" | "frequency" | "ticksPerSecond"> {
  const type = valueType(stored);
  if (type.typeId === Type.Timestamp) return { zone: type.timezone || null };
  if (type.typeId === Type.Date) return { zone: null };
  if (type.typeId === Type.Time) return { ticksPerSecond: 1000 ** type.unit };
  const isPeriod = metadata?.get("ARROW:extension:name") === "pandas.period";
  return isPeriod ? { frequency: /"freq": *"(.*?)"/.exec(metadata?.get("ARROW:extension:metadata") ?? "")?.[1] } : {};
}

/** An Arrow IPC file or stream, Feather included. */
export function arrowGrid(bytes: Uint8Array, options: ReadOptions): Grid {
  const table = openArrow(bytes);
  demandFewCells(table.numRows, table.numCols);
  const { fields, metadata } = table.schema;
  const isRead = ({ type }: Field): boolean => !NOT_VALUES.test(typeName(valueType(type)));
  const columns = fields.flatMap((field, index) => {
    const column = table.getChildAt(index);
    return isRead(field) ? [{ name: field.name, ...timesOf(field), at: (row: number) => column.at(row) }] : [];
  });
  const passedOver = fields.filter((field) => !isRead(field)).map(({ name }) => name);
  return typedGrid(withPandasMetadata(columns, metadata?.get("pandas")), table.numRows, passedOver, options);
}
