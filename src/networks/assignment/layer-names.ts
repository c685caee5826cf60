import { listOf, quote } from "../../formats/source.js";
import { InexactError } from "../../support/errors.js";
import type { Layer } from "../plan/layer.js";

/** The indices of the layers that `key` picks: by name, by number from 1, or by a pattern in which * is any text. */
export function layersNamed(layers: readonly Layer[], key: string): number[] {
  const where = (holds: (name: string, index: number) => boolean): number[] =>
    layers.flatMap(({ name }, index) => (holds(name, index) ? index : []));
  const found = [
    where((name) => name === key),
    where((_, index) => String(index + 1) === key),
    where((name) => key.includes("*") && matches(name, key.split("*"))),
  ].find((indices) => indices.length > 0);
  if (found) return found;
  const names = listOf(layers.map(({ name }) => name));
  throw new InexactError("option", `there is no layer ${quote(key)}; the layers, numbered from 1, are ${names}`, {
    names: [key],
  });
}

function matches(name: string, [first, ...rest]: readonly string[]): boolean {
  let at = first.length;
  for (const piece of rest.slice(0, -1)) {
    const found = name.indexOf(piece, at);
    if (found < 0) return false;
    at = found + piece.length;
  }
  return name.startsWith(first) && name.slice(at).endsWith(rest.at(-1)!);
}
