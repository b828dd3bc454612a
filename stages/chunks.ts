/** A design's replications in chunks. A chunk does not know the total, so raising that keeps the earlier chunks. */
export function chunksOf<T extends { replications: number; chunk: number }>({ replications, chunk, ...design }: T) {
  return Array.from({ length: Math.ceil(replications / chunk) }, (_, i) => ({
    design,
    first: i * chunk,
    count: Math.min(chunk, replications - i * chunk),
  }));
}

/** What the task of a chunk is given. */
export type Chunk<T> = { design: Omit<T, "replications" | "chunk">; first: number; count: number; seed: number };
