import { JIANG } from "../../catalog/citations.js";
import { application } from "../application.js";
import { Windows } from "../arithmetic/convolve.js";
import type { Unit } from "../arithmetic/unit.js";
import { mapGrid, type Grid } from "../grid.js";
import { atMost } from "../settings.js";
import { border, grey, imageOf, ON_IMAGES, pixelBits, PixelScale, processImage, withBorder } from "./channels.js";
import { peakOf } from "./image.js";

const WINDOW = { width: 3, height: 3 };

export const sobel = application({
  name: "sobel",
  title: "Sobel edge detection with a square root",
  citation: JIANG,
  roles: ["sqrt", "mul"],
  ...ON_IMAGES,
  settings: { pixelBits: pixelBits("half the radicand's width"), border: border("zero"), grey },
  async run(bench, data, { border = "zero", ...given }) {
    const sqrt = bench.unit("sqrt", { signed: false, least: 8, most: 48, usual: 16 });
    const rootBits = sqrt.exact.operands[0].width >> 1;
    const mul = bench.unit("mul", { signed: false, least: rootBits, most: 32, usual: rootBits });
    const pixelBits = atMost("pixelBits", given.pixelBits, rootBits);
    const image = await imageOf(data, given);
    const [scale, peak] = [new PixelScale(image, pixelBits), peakOf(image)];
    const outcome = processImage(image, (plane, side) =>
      withBorder(plane, WINDOW, border, (padded) =>
        mapGrid(gradients(scale.operands(padded), 2 ** rootBits, mul[side], sqrt[side]), (root) =>
          Math.min(root / scale.gain, peak),
        ),
      ),
    );
    return { ...outcome, settings: { pixelBits, border } };
  },
});

/** √(Gx² + Gy²). The weights are shifts, so only the squares take a multiplier. The radicand saturates below `limit`². */
function gradients(pixels: Grid, limit: number, mul: Unit, sqrt: Unit): Grid {
  const windows = new Windows(pixels, WINDOW);
  const { values, width } = pixels;
  const side = (at: number, step: number): number => values[at] + 2 * values[at + step] + values[at + 2 * step];
  for (const { origins, out } of windows.runs()) {
    for (const [across, along] of [
      [1, width],
      [width, 1],
    ]) {
      const sizes = out.map((_, i) => Math.abs(side(origins[i] + 2 * across, along) - side(origins[i], along)));
      const squares = sizes.map((size) => Math.min(size, limit - 1));
      mul.apply(squares, squares, squares);
      for (let i = 0; i < out.length; i++)
        out[i] = Math.min(out[i] + (sizes[i] < limit ? squares[i] : Infinity), limit ** 2 - 1);
    }
    sqrt.apply(out, out);
  }
  return windows.out;
}
