// What every image application shares: the sample, the scaling of pixels, borders, and the two runs with their scores.
import { InexactError } from "../../support/errors.js";
import type { Data, Outcome } from "../application.js";
import { bothSides, type Side } from "../arithmetic/unit.js";
import { crop, mapGrid, type Grid } from "../grid.js";
import { sampleImage } from "../samples/photograph.js";
import { choice, flag, integer, type Setting } from "../settings.js";
import {
  checkImage,
  coloursOf,
  copyOf,
  depthOf,
  describeImage,
  peakOf,
  planeOf,
  setPlane,
  toGrey,
  type Image,
} from "./image.js";
import { Score } from "./scores.js";

/** The parts of a definition that image applications have in common. */
export const ON_IMAGES = { data: ["image"], outputs: ["images"], measures: ["psnr", "ssim", "mse"] } as const;

export const grey = flag("turn a colour image to grey first (default: each colour is processed apart)");

export const pixelBits = (usual: string): Setting<number> =>
  integer(`bits that a pixel is scaled to (default: ${usual})`, 1, 32);

export async function imageOf({ image }: Data, settings: { grey?: boolean }): Promise<Image> {
  const given = image ? checkImage(image) : await sampleImage();
  return settings.grey ? toGrey(given) : given;
}

export function checkSameSize(first: Image, second: Image): void {
  if (first.width === second.width && first.height === second.height) return;
  const sizes = [first, second].map(({ width, height }) => `${width}×${height}`);
  throw new InexactError("option", `the two images must be of one size; got ${sizes.join(" and ")}`);
}

/** Pixels as operands of some number of bits. Widening keeps white at full scale, and narrowing drops low bits. */
export class PixelScale {
  /** Units of the operand in one level of the image. */
  readonly gain: number;
  readonly max: number;
  readonly min = 0;

  constructor(image: Image, bits: number) {
    this.max = 2 ** bits - 1;
    this.gain = bits > depthOf(image) ? this.max / peakOf(image) : 2 ** (bits - depthOf(image));
  }

  operands(plane: Grid): Grid {
    const { gain } = this;
    return gain === 1 ? plane : mapGrid(plane, (level) => Math.floor(level * gain + (gain > 1 ? 0.5 : 0)));
  }
}

export type Border = "keep" | "edge" | "zero";

export const border = (usual: Border): Setting<Border> =>
  choice(`leave the border as it is, or pad it with its edge or with zeros (default: ${usual})`, [
    "keep",
    "edge",
    "zero",
  ]);

/** Gives a filter whose result shrinks by its window a result of the plane's own size. */
export function withBorder(
  plane: Grid,
  window: Pick<Grid, "width" | "height">,
  rule: Border,
  filter: (plane: Grid) => Grid,
): Grid {
  const [left, top] = [window.width >> 1, window.height >> 1];
  if (rule !== "keep")
    return filter(crop(plane, -left, -top, plane.width + window.width - 1, plane.height + window.height - 1, rule));
  const { width, height, values } = filter(plane);
  const whole = plane.values.slice();
  for (let y = 0; y < height && width > 0; y++)
    whole.set(values.subarray(y * width, (y + 1) * width), (top + y) * plane.width + left);
  return { ...plane, values: whole };
}

/**
 * Runs `process` on each colour of an image with both arithmetics. It takes and returns levels of the image, and its
 * results are scored before they are rounded: against the exact run's, or both against the input.
 */
export function processImage(
  image: Image,
  process: (plane: Grid, side: Side, channel: number) => Grid,
  against: "exact" | "input" = "exact",
): Omit<Outcome, "settings"> {
  const images = bothSides(() => copyOf(image));
  const scores = bothSides(() => new Score(peakOf(image)));
  for (let channel = 0; channel < coloursOf(image); channel++) {
    const input = planeOf(image, channel);
    const planes = bothSides((side) => process(input, side, channel));
    bothSides((side) => setPlane(images[side], channel, planes[side]));
    scores.approximate.add(planes.approximate, against === "exact" ? planes.exact : input);
    if (against === "input") scores.exact.add(planes.exact, input);
  }
  return {
    input: describeImage(image),
    quality: scores.approximate.quality,
    ...(against === "input" && { exact: scores.exact.quality }),
    images,
  };
}
