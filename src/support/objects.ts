/** The fields of `source` that `names` lists. */
export function pick<Source extends object>(source: Source, names: readonly string[]): Partial<Source> {
  return Object.fromEntries(Object.entries(source).filter(([name]) => names.includes(name))) as Partial<Source>;
}
