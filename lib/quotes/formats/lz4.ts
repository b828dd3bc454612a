// LZ4 frames, which Feather files hold. npm's decoders of frames are native or unmaintained, and Parquet's reads blocks alone.

/** Appends one block to `out`. A match may reach back into the blocks before. */
function decodeBlock(block: Uint8Array, out: Uint8Array, start: number): number {
  let [at, end] = [0, start];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    out.set(block.subarray(at, at + literals), end);
    at += literals;
    end += literals;
    if (!(at < block.length)) break;
    const distance = block[at++] | (block[at++] << 8);
    const stop = end + lengthFrom(token & 15) + 4;
    if (distance === 0 || distance > end || !(stop <= out.length)) throw new Error("An LZ4 match is out of range.");
    for (; end < stop; end++) out[end] = out[end - distance];
  }
  return end;
}

export function decodeLz4Frame(frame: Uint8Array, size: number): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.byteLength);
  const [hasDictionary, hasSize, hasChecksums] = [1, 8, 16].map((bit) => Number((frame[4] & bit) > 0));
  const out = new Uint8Array(size);
  let end = 0;
  for (let at = 7 + 8 * hasSize + 4 * hasDictionary; end < size; ) {
    const header = view.getUint32(at, true);
    const block = frame.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    if (block.length === 0) break;
    const isStored = header >= 0x80000000;
    if (isStored) out.set(block, end);
    end = isStored ? end + block.length : decodeBlock(block, out, end);
    at += 4 + block.length + 4 * hasChecksums;
  }
  if (end !== size) throw new Error("An LZ4 frame is cut short.");
  return out;
}
