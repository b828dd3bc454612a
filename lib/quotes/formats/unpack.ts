// gzip and zip. Whatever they unpack to is counted as it comes, since a declared size can be false.
import { Gunzip, Inflate } from "fflate";
import { demand, InputError, listed } from "../../errors.ts";
import { LIMITS } from "../series.ts";

/** Deflate packs at most about a thousand bytes into one, so a step of this size unpacks to 16 MB or less. */
const STEP = 1 << 14;

/** Hands each unpacked piece to `take`, which stops the work by throwing. */
function inflate(packed: Uint8Array, Stream: typeof Gunzip | typeof Inflate, take: (piece: Uint8Array) => void): void {
  const stream = new Stream((piece: Uint8Array) => take(piece));
  for (let at = 0; at < packed.length; at += STEP) {
    stream.push(packed.subarray(at, at + STEP), at + STEP >= packed.length);
  }
}

export const unpacksTooLarge = (limit = LIMITS.bytes): string =>
  `it unpacks to more than ${limit / 1e6} MB, which is the limit.`;

function inflated(packed: Uint8Array, Stream: typeof Gunzip | typeof Inflate): Buffer {
  const pieces: Uint8Array[] = [];
  let size = 0;
  inflate(packed, Stream, (piece) => {
    size += piece.length;
    demand(size <= LIMITS.bytes, unpacksTooLarge());
    pieces.push(piece);
  });
  return Buffer.concat(pieces);
}

function orDamaged<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`it is a damaged ${what}. Was it cut short?`);
  }
}

/** zip and gzip both carry this checksum, and fflate checks neither. */
function crc32(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, byte) => {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? 0xedb88320 : 0);
    return value;
  });
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ table[(crc ^ bytes[i]) & 255];
  return ~crc >>> 0;
}

export const gunzip = (packed: Buffer): Buffer =>
  orDamaged("gzip file", () => {
    const bytes = inflated(packed, Gunzip);
    // Files can be joined end to end, and the trailer describes only the last of them.
    const [checksum, size] = [8, 4].map((fromEnd) => packed.readUInt32LE(packed.length - fromEnd));
    if (size > bytes.length || crc32(bytes.subarray(bytes.length - size)) !== checksum) throw new Error("checksum");
    return bytes;
  });

export interface ZipEntry {
  name: string;
  method: number;
  isEncrypted: boolean;
  checksum: number;
  declaredSize: number;
  packed: Buffer;
}

const [STORED, DEFLATED] = [0, 8];

export const zipEntries = (zip: Buffer): ZipEntry[] =>
  orDamaged("zip file or workbook", () => {
    const entries: ZipEntry[] = [];
    const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
    if (end < 0) throw new Error("no directory");
    for (let at = zip.readUInt32LE(end + 16); zip.readUInt32LE(at) === 0x02014b50; ) {
      const [checksum, packedSize, declaredSize, local] = [16, 20, 24, 42].map((field) => zip.readUInt32LE(at + field));
      const [flags, method, nameSize, extraSize, commentSize] = [8, 10, 28, 30, 32].map((field) =>
        zip.readUInt16LE(at + field),
      );
      const start = local + 30 + zip.readUInt16LE(local + 26) + zip.readUInt16LE(local + 28);
      entries.push({
        name: zip.toString("utf8", at + 46, at + 46 + nameSize),
        method,
        isEncrypted: Boolean(flags & 1),
        checksum,
        declaredSize,
        packed: zip.subarray(start, start + packedSize),
      });
      at += 46 + nameSize + extraSize + commentSize;
    }
    return entries;
  });

export const isWorkbook = (entries: ZipEntry[]): boolean =>
  entries.some(({ name }) => /^(\[Content_Types\]\.xml|mimetype|Index\/Document\.iwa)$/.test(name));

export function demandModestWorkbook(entries: ZipEntry[]): void {
  const tooLarge = `${unpacksTooLarge(LIMITS.unpackedWorkbook).slice(0, -1)} for a workbook. Save it as CSV.`;
  let room = LIMITS.unpackedWorkbook;
  const count = (piece: Uint8Array): void => {
    room -= piece.length;
    demand(room >= 0, tooLarge);
  };
  for (const { method, declaredSize, packed } of entries) {
    demand(declaredSize <= room, tooLarge);
    if (method === DEFLATED) orDamaged("workbook", () => inflate(packed, Inflate, count));
    else count(packed);
  }
}

const NOT_DATA = /\/$|(^|\/)(\.|__MACOSX\/|readme|licen[cs]e)|\.(pdf|html?|md|docx?|png|jpe?g)$/i;

/** The one table in a zip file. */
export function unzipTable(entries: ZipEntry[]): { name: string; bytes: Buffer } {
  const tables = entries.filter(({ name }) => !NOT_DATA.test(name));
  demand(tables.length > 0, "it is a zip file with no table in it.");
  demand(
    tables.length === 1,
    `it is a zip of several files, ${listed(tables.map(({ name }) => name))}. Unpack it, and name its folder or one file.`,
  );
  const [{ name, method, isEncrypted, checksum, declaredSize, packed }] = tables;
  demand(!isEncrypted, "it is a zip file with a password. Unpack it first.");
  demand([STORED, DEFLATED].includes(method), "it is a zip file that is packed by a rare method. Unpack it first.");
  demand(declaredSize <= LIMITS.bytes, unpacksTooLarge());
  return orDamaged("zip file", () => {
    const bytes = method === DEFLATED ? inflated(packed, Inflate) : packed;
    if (crc32(bytes) !== checksum) throw new Error("checksum");
    return { name, bytes };
  });
}
