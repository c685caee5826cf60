import { VENKATACHALAM } from "../../catalog/citations.js";
import { Random } from "../../support/random.js";
import { application } from "../application.js";
import { Windows } from "../arithmetic/convolve.js";
import type { Unit } from "../arithmetic/unit.js";
import { clamp, mapGrid, type Grid } from "../grid.js";
import { normal } from "../random.js";
import { atMost, number, seed, swap } from "../settings.js";
import { border, grey, imageOf, ON_IMAGES, pixelBits, PixelScale, processImage, withBorder } from "./channels.js";
import { peakOf } from "./image.js";

const WINDOW = { width: 3, height: 3 };

export const geometricMean = application({
  name: "geomean",
  title: "Geometric-mean filter",
  citation: VENKATACHALAM,
  roles: ["mul"],
  ...ON_IMAGES,
  settings: {
    noise: number("Gaussian noise to add first, as a share of full scale (default: 0.02 for the sample, else 0)", 0, 1),
    seed,
    pixelBits: pixelBits("the multiplier's width"),
    swap: swap("running product × pixel"),
    border: border("edge"),
    grey,
  },
  async run(bench, data, { noise = data.image ? 0 : 0.02, seed = 1, swap = false, border = "edge", ...given }) {
    const mul = bench.unit("mul", { signed: false, least: 4, most: 26, usual: 16 });
    const width = Math.min(...mul.exact.operands.map(({ width }) => width));
    const pixelBits = atMost("pixelBits", given.pixelBits, width);
    const image = await imageOf(data, given);
    const [scale, peak] = [new PixelScale(image, pixelBits), peakOf(image)];
    const outcome = processImage(image, (plane, side, channel) => {
      const random = new Random(seed + channel);
      const noisy =
        noise === 0 ? plane : mapGrid(plane, (level) => clamp(level + noise * peak * normal(random), 0, peak));
      return withBorder(noisy, WINDOW, border, (padded) => {
        const means = geometricMeans(mapGrid(scale.operands(padded), Math.round), width, mul[side], swap);
        return mapGrid(means, (value) => Math.min(value / scale.gain, peak));
      });
    });
    return { ...outcome, settings: { noise, seed, pixelBits, swap, border } };
  },
});

/** Eight products in a chain. Each is shifted right until it fits `width` bits, and the ninth root is exact. */
function geometricMeans(pixels: Grid, width: number, mul: Unit, swap: boolean): Grid {
  const windows = new Windows(pixels, WINDOW);
  const limit = 2 ** width;
  for (const { origins, out } of windows.runs()) {
    const [factors, exponents] = [new Float64Array(out.length), new Int32Array(out.length)];
    windows.gather(out, origins, 0);
    for (let cell = 1; cell < windows.offsets.length; cell++) {
      windows.gather(factors, origins, cell);
      mul.apply(out, ...(swap ? [factors, out] : [out, factors]));
      for (let i = 0; i < out.length; i++) {
        const excess = 32 - Math.clz32(out[i] / limit);
        out[i] = Math.floor(out[i] / (1 << excess));
        exponents[i] += excess;
      }
    }
    for (let i = 0; i < out.length; i++)
      out[i] = Math.round(2 ** ((Math.log2(out[i]) + exponents[i]) / windows.offsets.length));
  }
  return windows.out;
}
