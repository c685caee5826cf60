import { checkLimit } from "../../formats/limits.js";
import { checkObject } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { clamp, fill, type Grid } from "../grid.js";

/**
 * Pixels row by row, each with 1 to 4 samples: grey, grey and alpha, RGB or RGBA. A `Uint16Array` holds samples of
 * 16 bits. A canvas's `ImageData` is one as it is.
 */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray | Uint16Array;
  /** What reports call it. */
  readonly name?: string;
}

export const MOST_PIXELS = 2 ** 24;

export const channelsOf = ({ width, height, data }: Image): number => data.length / (width * height);
/** The channels that are not alpha. */
export const coloursOf = (image: Image): number => (channelsOf(image) < 3 ? 1 : 3);
export const depthOf = ({ data }: Image): 8 | 16 => (data.BYTES_PER_ELEMENT === 2 ? 16 : 8);
export const peakOf = (image: Image): number => 2 ** depthOf(image) - 1;

export const samplesOf = (depth: number, length: number): Uint8Array | Uint16Array =>
  depth > 8 ? new Uint16Array(length) : new Uint8Array(length);

export function checkSize(name: string, width: number, height: number): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0))
    throw new InexactError("format", `${name} has no pixels: its size is ${width}×${height}`);
  checkLimit(`${name}, at ${width}×${height},`, width * height, MOST_PIXELS, "pixels");
}

export function checkImage(image: Image): Image {
  checkObject("an image", "{ width, height, data }", image);
  if (!/^Uint(8|8Clamped|16)Array$/.test((image.data as { [Symbol.toStringTag]?: string })?.[Symbol.toStringTag] ?? ""))
    throw new InexactError(
      "option",
      "an image is { width, height, data }, with its data in a Uint8Array or a Uint16Array",
    );
  checkSize(image.name ?? "the image", image.width, image.height);
  if ([1, 2, 3, 4].includes(channelsOf(image))) return image;
  throw new InexactError(
    "option",
    `an image of ${image.width}×${image.height} has 1 to 4 samples a pixel; got ${image.data.length} in all`,
  );
}

export function describeImage(image: Image): string {
  const kind = `${image.width}×${image.height}, ${depthOf(image)}-bit ${coloursOf(image) === 1 ? "grey" : "colour"}`;
  return `${image.name ?? "image"} (${kind})`;
}

export function planeOf(image: Image, channel: number): Grid {
  const [{ width, height, data }, channels] = [image, channelsOf(image)];
  return { width, height, values: fill(width * height, (pixel) => data[pixel * channels + channel]) };
}

/** Rounds a plane into one channel of an image. */
export function setPlane(image: Image, channel: number, { values }: Grid): void {
  const [channels, peak] = [channelsOf(image), peakOf(image)];
  for (let pixel = 0; pixel < values.length; pixel++)
    image.data[pixel * channels + channel] = clamp(Math.round(values[pixel]), 0, peak);
}

export function copyOf(image: Image): Image {
  const data = samplesOf(depthOf(image), image.data.length);
  data.set(image.data);
  return { width: image.width, height: image.height, data };
}

/** The luma of ITU-R BT.601, without alpha. */
export function toGrey(image: Image): Image {
  const { width, height, data, name } = image;
  const channels = channelsOf(image);
  const grey = samplesOf(depthOf(image), width * height);
  for (let pixel = 0, at = 0; pixel < grey.length; pixel++, at += channels)
    grey[pixel] = channels < 3 ? data[at] : Math.round(0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2]);
  return { width, height, data: grey, name };
}
