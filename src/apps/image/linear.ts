import type { Outcome } from "../application.js";
import { convolve } from "../arithmetic/convolve.js";
import { datapathsFor, type Multiplier } from "../arithmetic/datapath.js";
import type { Workbench } from "../arithmetic/workbench.js";
import { clamp, mapGrid, type Grid } from "../grid.js";
import { PixelScale, processImage, withBorder, type Border } from "./channels.js";
import { peakOf, type Image } from "./image.js";

export interface LinearFilter {
  readonly multiplier: Multiplier;
  readonly kernel: Grid;
  readonly pixelBits: number;
  readonly border: Border;
  /** A level of the result, from the sum under the kernel and the operand under its centre. It is then clamped. */
  readonly finish: (sum: number, centre: number, gain: number) => number;
}

/** An application that is one convolution, followed by exact arithmetic on each sum. */
export function filterImage(
  bench: Workbench,
  image: Image,
  { multiplier, kernel, pixelBits, border, finish }: LinearFilter,
): Omit<Outcome, "settings"> {
  const scale = new PixelScale(image, pixelBits);
  const datapaths = datapathsFor(bench, multiplier, [kernel.values], scale);
  const peak = peakOf(image);
  return processImage(image, (plane, side) =>
    withBorder(plane, kernel, border, (padded) => {
      const pixels = scale.operands(padded);
      const sums = convolve(pixels, kernel, datapaths[side]);
      const first = (kernel.height >> 1) * pixels.width + (kernel.width >> 1);
      return mapGrid(sums, (sum, at) => {
        const centre = pixels.values[first + at + Math.floor(at / sums.width) * (kernel.width - 1)];
        return clamp(finish(sum, centre, scale.gain), 0, peak);
      });
    }),
  );
}
