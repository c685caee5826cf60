// Digits in the style of MNIST, drawn from strokes, so that the package needs no data set.
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { clamp, extent } from "../grid.js";
import type { Digits } from "../network/digits.js";
import { normal, uniform } from "../random.js";

type Point = readonly [x: number, y: number];

const SIZE = 28;
const HEIGHT = 17;

/** The path of the pen, as pairs of digits: x to the right and y downward. */
const PATHS = [
  "50 21 05 18 39 68 85 71 50",
  "50 45 49",
  "12 30 60 73 47 19 17 48 98",
  "11 40 71 63 34 65 77 59 29 08",
  "20 05 45 85 64 70 65 69",
  "90 31 24 54 76 68 39 08",
  "60 32 16 28 49 78 75 45 27",
  "02 11 81 65 49",
  "71 50 21 23 66 68 39 18 35 72 71",
  "71 40 12 14 34 72 65 59",
];

/** The digits 0 to 9 in turn, each with its own slant, width, tremor and pen. */
export function drawnDigits(count: number): Digits {
  const random = new Random(1);
  const pixels = new Uint8Array(count * SIZE * SIZE);
  const labels = Uint8Array.from(range(count), (index) => index % PATHS.length);
  labels.forEach((label, index) => {
    const [slant, stretch, pen] = [
      0.15 + 0.15 * normal(random),
      0.65 + 0.3 * uniform(random),
      0.9 + 0.7 * uniform(random),
    ];
    const corners = PATHS[label].split(" ").map((pair): Point => {
      const [x, y] = [0, 1].map((axis) => Number(pair[axis]) + 0.35 * normal(random));
      return [stretch * x - slant * y, y];
    });
    draw(pixels.subarray(index * SIZE * SIZE), centred(rounded(corners)), pen);
  });
  return { pixels, labels, name: "a synthetic set, not of MNIST" };
}

const between = ([x0, y0]: Point, [x1, y1]: Point, share: number): Point => [
  x0 + share * (x1 - x0),
  y0 + share * (y1 - y0),
];

/** Cuts each corner, and returns close points along the path. */
function rounded(corners: readonly Point[]): Point[] {
  const cuts = corners.slice(1).flatMap((end, at) => [0.2, 0.8].map((share) => between(corners[at], end, share)));
  const path = [corners[0], ...cuts, corners.at(-1)!];
  return path.slice(1).flatMap((end, at) => {
    const steps = Math.ceil(3 * Math.hypot(end[0] - path[at][0], end[1] - path[at][1]));
    return range(steps).map((step) => between(path[at], end, step / steps));
  });
}

/** Scales the points to a fixed height, with their centre of mass in the middle. */
function centred(points: readonly Point[]): Point[] {
  const { min, max } = extent(points.map(([, y]) => y));
  const [left, top] = [0, 1].map((axis) => points.reduce((total, point) => total + point[axis], 0) / points.length);
  const scale = HEIGHT / (max - min);
  return points.map(([x, y]) => [SIZE / 2 + scale * (x - left), SIZE / 2 + scale * (y - top)]);
}

function draw(pixels: Uint8Array, points: readonly Point[], radius: number): void {
  const near = (centre: number, offset: number): number => clamp(Math.round(centre) + offset, 0, SIZE - 1);
  for (const [x, y] of points) {
    for (let row = near(y, -2); row <= near(y, 2); row++) {
      for (let column = near(x, -2); column <= near(x, 2); column++) {
        const ink = clamp(radius + 0.5 - Math.sqrt((column - x) ** 2 + (row - y) ** 2), 0, 1);
        pixels[row * SIZE + column] = Math.max(pixels[row * SIZE + column], Math.round(255 * ink));
      }
    }
  }
}
