/** Lets `places` pieces of work go on at once. The lowest rank goes next, and within a rank the first to ask. */
export function rankedTurns(places: number): <T>(rank: number, work: () => Promise<T>) => Promise<T> {
  const waiting: (() => void)[][] = [];
  let free = places;

  const admit = (): void => {
    for (const queue of waiting) {
      for (; free > 0 && queue?.length > 0; free--) queue.shift()?.();
    }
  };

  // Admitting waits for the event loop, so that work which a result has just made ready can ask first.
  return async (rank, work) => {
    await new Promise<void>((resolve) => {
      waiting[rank] ??= [];
      waiting[rank].push(resolve);
      if (free > 0) setImmediate(admit);
    });
    try {
      return await work();
    } finally {
      free++;
      setImmediate(admit);
    }
  };
}
