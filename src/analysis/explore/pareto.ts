/** Orders points by their first coordinate, then by their second, and so on. */
export function byCoordinates(x: readonly number[], y: readonly number[]): number {
  const axis = x.findIndex((value, index) => value !== y[index]);
  return axis < 0 ? 0 : x[axis] - y[axis];
}

/** The items that no other beats, in order of their points. Lower is better, and equal points all stay. */
export function paretoFront<Item>(items: readonly Item[], pointOf: (item: Item) => readonly number[]): Item[] {
  const sorted = items.map((item) => ({ item, point: pointOf(item) })).sort((x, y) => byCoordinates(x.point, y.point));
  const beats = (x: readonly number[], y: readonly number[]): boolean =>
    x.every((value, axis) => value <= y[axis]) && byCoordinates(x, y) !== 0;
  // Only an earlier point can beat a point, and then one on the front does.
  const front: typeof sorted = [];
  for (const entry of sorted) if (!front.some(({ point }) => beats(point, entry.point))) front.push(entry);
  return front.map(({ item }) => item);
}
