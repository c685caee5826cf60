/** The fields of `source` that `names` lists. */
export function pick<Source extends object>(source: Source, names: readonly string[]): Partial<Source> {
  const present = Object.keys(source).filter((name) => names.includes(name));
  return Object.fromEntries(present.map((name) => [name, source[name as keyof Source]])) as Partial<Source>;
}
