// How like one image is to another.
import { InexactError } from "../../support/errors.js";
import type { Quality } from "../application.js";
import type { Grid } from "../grid.js";
import { decibels, mean, meanSquaredError, ssim as ssimOfGrids, SSIM_WINDOW } from "../quality.js";
import { checkImage, coloursOf, depthOf, describeImage, peakOf, planeOf, type Image } from "./image.js";

/** Means over the colours. An image smaller than SSIM's window has none. */
export class Score {
  readonly #errors: number[] = [];
  readonly #similarities: number[] = [];

  constructor(readonly peak: number) {}

  add(actual: Grid, wanted: Grid): void {
    const error = meanSquaredError(actual.values, wanted.values);
    this.#errors.push(error);
    if (Math.min(actual.width, actual.height) >= SSIM_WINDOW)
      this.#similarities.push(error === 0 ? 1 : ssimOfGrids(actual, wanted, this.peak));
  }

  get quality(): Quality {
    const mse = mean(this.#errors);
    return {
      psnr: decibels(this.peak ** 2 / mse),
      ...(this.#similarities.length > 0 && { ssim: mean(this.#similarities) }),
      mse,
    };
  }
}

/** The mean of a measure over the colours of two images of one kind. */
function overColours(first: Image, second: Image, measure: (first: Grid, second: Grid) => number): number {
  const [kind, other] = [first, second]
    .map(checkImage)
    .map((image) => [image.width, image.height, depthOf(image), coloursOf(image)]);
  if (String(kind) !== String(other))
    throw new InexactError(
      "option",
      `the two images must be alike in size, depth and colours; got ${describeImage(first)} and ${describeImage(second)}`,
    );
  return mean(
    Array.from({ length: coloursOf(first) }, (_, colour) => measure(planeOf(first, colour), planeOf(second, colour))),
  );
}

/** The peak signal-to-noise ratio of two images in dB, over all colours and without alpha. Equal images give infinity. */
export function psnr(first: Image, second: Image): number {
  const mse = overColours(first, second, (x, y) => meanSquaredError(x.values, y.values));
  return decibels(peakOf(first) ** 2 / mse);
}

/** Wang's mean structural similarity of two images, in an 11×11 Gaussian window, and as the mean over their colours. */
export function ssim(first: Image, second: Image): number {
  return overColours(first, second, (x, y) => {
    if (Math.min(x.width, x.height) >= SSIM_WINDOW) return ssimOfGrids(x, y, peakOf(first));
    throw new InexactError("option", `SSIM needs ${SSIM_WINDOW}×${SSIM_WINDOW} pixels; got ${x.width}×${x.height}`);
  });
}
