/** The fields of `source` that `names` lists. */
export function pick<Source extends object>(source: Source, names: readonly string[]): Partial<Source> {
  const present = Object.keys(source).filter((name) => names.includes(name));
  return Object.fromEntries(present.map((name) => [name, source[name as keyof Source]])) as Partial<Source>;
}

/** A stand-in for `source`, and the names of the fields that have been read through it. */
export function watchReads<Source extends object>(source: Source): { watched: Source; read: ReadonlySet<PropertyKey> } {
  const read = new Set<PropertyKey>();
  return {
    watched: new Proxy(source, { get: (_, name): unknown => (read.add(name), Reflect.get(source, name)) }),
    read,
  };
}
