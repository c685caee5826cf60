import { application } from "../application.js";
import { magnitudeBits, multiplierOf } from "../arithmetic/datapath.js";
import { largestMagnitude, mapGrid } from "../grid.js";
import { checkKernel, fractionBitsFor } from "../kernel.js";
import { mean } from "../quality.js";
import { atMost, flag, number, swap } from "../settings.js";
import { border, grey, imageOf, ON_IMAGES, pixelBits } from "./channels.js";
import { filterImage } from "./linear.js";

const EMBOSS = [
  [-5, -3, 0],
  [-3, 1, 3],
  [0, 3, 5],
];

export const convolution = application({
  name: "convolve",
  title: "Convolve an image with your own kernel",
  roles: ["mul", "add"],
  ...ON_IMAGES,
  data: ["image", "kernel"],
  settings: {
    divisor: number("what each sum is divided by (default: the kernel's sum if that is positive, else 1)", 1e-12, 1e12),
    offset: number("levels added to each result (default: 0)", -65535, 65535),
    flip: flag("turn the kernel by 180°, for a convolution in the strict sense (default: it lies as written)"),
    pixelBits: pixelBits("the multiplier's width, less any sign"),
    weightScale: number(
      "what the weights are multiplied by (default: 1 for integers, else the largest power of two that fits)",
      1e-12,
      1e12,
    ),
    swap: swap("pixel × weight"),
    border: border("edge"),
    grey,
  },
  async run(bench, data, { offset = 0, flip = false, swap = false, border = "edge", ...given }) {
    const kernel = checkKernel(data.kernel ?? EMBOSS);
    if (!data.kernel) bench.notes.push("no kernel is given, so one that embosses is used");
    if (flip) kernel.values.reverse();
    const multiplier = multiplierOf(bench, { least: 2, most: 24, usual: 16 }, !swap);
    const pixelBits = atMost("pixelBits", given.pixelBits, magnitudeBits(multiplier.data));
    const total = mean(kernel.values) * kernel.values.length;
    const {
      // Weights that were meant to cancel seldom do so exactly once they are printed to a few digits.
      divisor = total > 0.01 * largestMagnitude(kernel.values) ? Number(total.toPrecision(12)) : 1,
      weightScale = kernel.values.every(Number.isInteger)
        ? 1
        : 2 ** fractionBitsFor(kernel.values, magnitudeBits(multiplier.weight)),
    } = given;
    const outcome = filterImage(bench, await imageOf(data, given), {
      multiplier,
      kernel: mapGrid(kernel, (weight) => Math.round(weight * weightScale)),
      pixelBits,
      border,
      finish: (sum, _, gain) => Math.round(sum / (divisor * weightScale)) / gain + offset,
    });
    const input = `${outcome.input}, under a kernel ${kernel.width} wide and ${kernel.height} high`;
    return { ...outcome, input, settings: { divisor, offset, flip, pixelBits, weightScale, swap, border } };
  },
});
