// Only for a density or a cell of ours, unaltered, does the id tell its formulas from all others, and are they known to
// be smooth. So only those share tables.

const originals = /* @__PURE__ */ new WeakMap<object, object>();

export function isShipped(thing: object): boolean {
  const original = originals.get(thing);
  return (
    original !== undefined && Object.entries(original).every(([part, value]) => Reflect.get(thing, part) === value)
  );
}

/** Marks something as ours, if what it is made from is. */
export function shipped<T extends object>(thing: T, madeFrom?: object): T {
  if (!madeFrom || isShipped(madeFrom)) originals.set(thing, { ...thing });
  return thing;
}
