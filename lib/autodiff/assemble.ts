// Turns loops of formulas into a WebAssembly module, which works in the kernel's memory and calls its exp and log.
// A loop walks a table with a row for each day. Two days share a row, side by side, so that a loop with no recursion in
// it can take both at once.
import { type Formula, inDependencyOrder } from "./formula.ts";

export interface Loop {
  /** "pairs" takes two days at a time, and can compute no opaque formula. */
  order: "forward" | "backward" | "pairs";
  /** The formulas that are read and not computed: from a column of the day's row, or from a register common to all days. */
  columns: Map<Formula, number>;
  registers: Map<Formula, number>;
  /** After the day's formulas are computed, these are written. */
  toColumns: [column: number, Formula][];
  toRegisters: [register: number, Formula][];
  /** Columns of the day after, in a forward loop. The table needs room for one more day. */
  toNextDay?: [column: number, Formula][];
  /** For an opaque formula: the first of the columns that the kernel's `cellAt` fills, and its own among them. */
  lookUp?(node: Formula): [first: number, own: number];
}

/** A column or a register holds two doubles. */
export const SLOT = 16;

const OP = { loop: 0x03, end: 0x0b, branchIf: 0x0d, call: 0x10, get: 0x20, set: 0x21, tee: 0x22, i32: 0x41, f64: 0x44 };
const I32 = { type: 0x7f, add: 0x6a, sub: 0x6b };
const SCALAR = { type: 0x7c, load: [0x2b, 3], store: [0x39, 3], plus: [0xa0], minus: [0xa1], times: [0xa2] };
const PAIR = {
  type: 0x7b,
  load: [0xfd, 0, 4],
  store: [0xfd, 11, 4],
  plus: [0xfd, 0xf0, 1],
  minus: [0xfd, 0xf1, 1],
  times: [0xfd, 0xf2, 1],
};
const LANES = {
  splat: [0xfd, 0x14],
  sqrt: [0xfd, 0xef, 1],
  divide: [0xfd, 0xf3, 1],
  less: [0xfd, 0x49],
  greater: [0xfd, 0x4a],
  and: [0xfd, 0x4e],
};
const F64 = { sqrt: 0x9f, divide: 0xa3, less: 0x63, greater: 0x64, fromI32: 0xb7 };
/** Each function of the kernel that a loop may call, with the index of its type. */
const IMPORT_TYPES = { exp: 0, log: 0, cellAt: 1, expOfPair: 3, logOfPair: 3 };
const IMPORTS = Object.keys(IMPORT_TYPES);
/** Every loop is called as (row, count, registers). `step` is the distance to the next day. */
const LOCAL = { row: 0, count: 1, registers: 2, step: 3, nextDay: 4, first: 5 };

const unsigned = (n: number): number[] => (n < 128 ? [n] : [(n & 127) | 128, ...unsigned(n >>> 7)]);
const signed = (n: number): number[] => (n >= -64 && n < 64 ? [n & 127] : [(n & 127) | 128, ...signed(n >> 7)]);
const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const list = (items: number[][]): number[] => unsigned(items.length).concat(...items);
const text = (name: string): number[] => sized([...name].map((letter) => letter.charCodeAt(0)));
const get = (local: number): number[] => [OP.get, ...unsigned(local)];
const integer = (n: number): number[] => [OP.i32, ...signed(n)];
const double = (x: number): number[] => [OP.f64, ...new Uint8Array(Float64Array.of(x).buffer)];

const both = (x: number): number[] => [...double(x), ...LANES.splat];

function ofPair(operation: string, a: number[]): number[] {
  const oneIf = (comparison: number[]): number[] => [...a, ...both(0), ...comparison, ...both(1), ...LANES.and];
  if (operation === "inverse") return [...both(1), ...a, ...LANES.divide];
  if (operation === "sqrt") return [...a, ...LANES.sqrt];
  if (operation === "sign") return [...oneIf(LANES.greater), ...oneIf(LANES.less), ...PAIR.minus];
  return [...a, OP.call, IMPORTS.indexOf(`${operation}OfPair`)];
}

function body(loop: Loop, rowBytes: number): number[] {
  const { order, columns, registers, toColumns, toRegisters, toNextDay = [], lookUp } = loop;
  const lanes = order === "pairs" ? PAIR : SCALAR;
  const code: number[] = [];
  const locals = new Map<Formula, number>();
  const called = new Set<number>();
  const isRead = (node: Formula): boolean => columns.has(node) || registers.has(node);
  const load = (base: number, slot: number): number[] => [...get(base), ...lanes.load, ...unsigned(SLOT * slot)];
  const operand = (node: Formula): number[] => {
    if (columns.has(node)) return load(LOCAL.row, columns.get(node) as number);
    return registers.has(node) ? load(LOCAL.registers, registers.get(node) as number) : get(locals.get(node) as number);
  };

  const compute = (node: Formula): number[] => {
    const { operation } = node;
    const [a, b] = node.args.map(operand);
    if (operation === "plus" || operation === "minus" || operation === "times")
      return [...a, ...b, ...lanes[operation]];
    if (a === undefined || (order === "pairs" && operation === "opaque"))
      throw new Error(`This loop cannot compute ${operation} ${node.name}.`);
    if (order === "pairs") return ofPair(operation, a);
    if (operation === "sqrt") return [...a, F64.sqrt];
    if (operation === "inverse") return [...double(1), ...a, F64.divide];
    if (operation === "sign")
      return [...a, ...double(0), F64.greater, ...a, ...double(0), F64.less, I32.sub, F64.fromI32];
    if (operation !== "opaque" || !lookUp) return [...a, OP.call, IMPORTS.indexOf(operation)];
    const [first, own] = lookUp(node);
    const call = [...a, ...b, ...get(LOCAL.row), ...integer(SLOT * first), I32.add, OP.call, IMPORTS.indexOf("cellAt")];
    const isFirst = !called.has(first);
    called.add(first);
    return [...(isFirst ? call : []), ...load(LOCAL.row, own)];
  };

  const define = (root: Formula): void => {
    for (const node of inDependencyOrder([root], (each) => isRead(each) || locals.has(each))) {
      if (isRead(node) || locals.has(node)) continue;
      code.push(...compute(node), OP.set, ...unsigned(LOCAL.first + locals.size));
      locals.set(node, LOCAL.first + locals.size);
    }
  };
  const store = (base: number, [slot, node]: [number, Formula]): void => {
    define(node);
    code.push(...get(base), ...operand(node), ...lanes.store, ...unsigned(SLOT * slot));
  };
  // A recursion's registers, or a path's columns, are read by other formulas of the same day, so all are computed before any is written.
  if (order !== "pairs") for (const [, node] of toRegisters) define(node);
  const readColumns = new Set(columns.values());
  if (toColumns.some(([column]) => readColumns.has(column)) && order === "pairs")
    for (const [, node] of toColumns) define(node);
  for (const write of toNextDay) store(LOCAL.nextDay, write);
  for (const write of toColumns) store(LOCAL.row, write);
  for (const write of toRegisters) store(LOCAL.registers, write);

  // Single days alternate between a short step within a row and a long one to the next.
  const nextStep = order === "pairs" ? [] : [...integer(rowBytes), ...get(LOCAL.step), I32.sub, OP.set, LOCAL.step];
  return [
    ...list([
      [2, I32.type],
      [...unsigned(locals.size), lanes.type],
    ]),
    ...[...integer(order === "pairs" ? rowBytes : SLOT / 2), OP.set, LOCAL.step, OP.loop, 0x40],
    ...[...get(LOCAL.row), ...get(LOCAL.step), order === "backward" ? I32.sub : I32.add, OP.set, LOCAL.nextDay],
    ...code,
    ...[...get(LOCAL.nextDay), OP.set, LOCAL.row, ...nextStep],
    ...[...get(LOCAL.count), ...integer(1), I32.sub, OP.tee, LOCAL.count, OP.branchIf, 0, OP.end, OP.end],
  ];
}

/** A module that exports each loop under its name, and imports `kernel.memory` and the kernel's functions. */
export function assemble(loops: Record<string, Loop>, rowBytes: number): WebAssembly.Module {
  const { type: f64 } = SCALAR;
  const types = [
    [0x60, 1, f64, 1, f64],
    [0x60, 3, f64, f64, I32.type, 0],
    [0x60, 3, I32.type, I32.type, I32.type, 0],
    [0x60, 1, PAIR.type, 1, PAIR.type],
  ];
  const imports = Object.entries(IMPORT_TYPES).map(([name, type]) => [...text("kernel"), ...text(name), 0, type]);
  const entries = Object.entries(loops);
  const sections: [id: number, items: number[][]][] = [
    [1, types],
    [2, [...imports, [...text("kernel"), ...text("memory"), 2, 0, 0]]],
    [3, entries.map(() => [2])],
    [7, entries.map(([name], i) => [...text(name), 0, IMPORTS.length + i])],
    [10, entries.map(([, loop]) => sized(body(loop, rowBytes)))],
  ];
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  return new WebAssembly.Module(
    Uint8Array.from(header.concat(...sections.map(([id, items]) => [id].concat(sized(list(items)))))),
  );
}
