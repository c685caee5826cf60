// Finds room for the labels of a scatter plot.
import { range, zip } from "../../support/arrays.js";
import type { Box } from "./axes.js";
import { textWidth, type Point } from "./canvas.js";

export interface Labelled {
  readonly text: string;
  readonly point: Point;
}

export interface Placed extends Labelled {
  readonly box: Box;
  /** The spot of the box that is nearest to the point. */
  readonly hook: Point;
}

export const LABEL_SIZE = 10;
const DISTANCES = [8, 14, 22, 32, 46, 64];
const DIRECTIONS = 16;
/** Covering a point of the background counts as standing this many pixels further away. */
const COVER_PENALTY = 5;
/** More than the least distance, so that a label is nearer to its own point than to any other. */
const CLEARANCE = 9;

const overlap = (x: Box, y: Box): boolean =>
  x.left < y.right && y.left < x.right && x.top < y.bottom && y.top < x.bottom;
const around = ([x, y]: Point, reach: number): Box => ({
  left: x - reach,
  top: y - reach,
  right: x + reach,
  bottom: y + reach,
});

/** Spots along the line from a label to its point. */
const leaderOf = ({ point, hook }: Placed): Box[] =>
  range(1, 12).map((step) =>
    around([point[0] + ((hook[0] - point[0]) * step) / 12, point[1] + ((hook[1] - point[1]) * step) / 12], 1.5),
  );

function placings({ text, point }: Labelled): (Placed & { distance: number })[] {
  const [width, height] = [textWidth(text, LABEL_SIZE), LABEL_SIZE + 2];
  return DISTANCES.flatMap((distance) =>
    range(DIRECTIONS).map((turn) => {
      const [dx, dy] = [Math.cos, Math.sin].map((part) => part((2 * Math.PI * turn) / DIRECTIONS));
      const hook: Point = [point[0] + distance * dx, point[1] + distance * dy];
      const left = hook[0] - width * (dx > 0.1 ? 0 : dx < -0.1 ? 1 : 0.5);
      const top = hook[1] - (height * (1 - dy)) / 2;
      return { text, point, hook, distance, box: { left, top, right: left + width, bottom: top + height } };
    }),
  );
}

/** Places the labels in turn, clear of each other and of `marks`. One that finds no room is left out. */
export function placeLabels(
  labels: readonly Labelled[],
  frame: Box,
  marks: readonly Point[],
  background: readonly Point[],
): Placed[] {
  const placed: Placed[] = [];
  const taken: Box[] = [];
  const lines: Box[] = [];
  const covered = background.map((point) => around(point, 2));
  const isFree = (placing: Placed): boolean => {
    const { box, point } = placing;
    if (marks.some((mark) => overlap(box, around(mark, String(mark) === String(point) ? 4 : CLEARANCE)))) return false;
    if (box.left < frame.left + 2 || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom)
      return false;
    if (taken.some((other) => overlap(box, other)) || lines.some((other) => overlap(box, other))) return false;
    return !leaderOf(placing).some((spot) => placed.some((other) => overlap(spot, other.box)));
  };
  for (const label of labels) {
    const [best] = placings(label)
      .filter(isFree)
      .map((placing) => ({
        placing,
        cost: placing.distance + COVER_PENALTY * covered.filter((spot) => overlap(placing.box, spot)).length,
      }))
      .sort((x, y) => x.cost - y.cost);
    if (!best) continue;
    placed.push(best.placing);
    taken.push(best.placing.box);
    lines.push(...leaderOf(best.placing));
  }
  return placed;
}

/** The first `count` in an order in which each is the furthest from those before it. */
export function spreadOut<Item extends Labelled>(items: readonly Item[], count: number): Item[] {
  const gaps = items.map(() => Infinity);
  return range(Math.min(count, items.length)).map(() => {
    const next = gaps.reduce((widest, gap, index) => (gap > gaps[widest] ? index : widest), 0);
    const [x, y] = items[next].point;
    items.forEach(({ point }, index) => (gaps[index] = Math.min(gaps[index], Math.hypot(point[0] - x, point[1] - y))));
    gaps[next] = -1;
    return items[next];
  });
}

/** Points along a line, so that labels keep off it. */
export function pointsAlong(corners: readonly Point[]): Point[] {
  return zip(corners, corners.slice(1)).flatMap(([[x, y], [u, v]]) => {
    const count = Math.ceil(Math.hypot(u - x, v - y) / 4);
    return range(count).map((step): Point => [x + ((u - x) * step) / count, y + ((v - y) * step) / count]);
  });
}
