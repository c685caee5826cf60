import { JIANG } from "../../catalog/citations.js";
import { application } from "../application.js";
import { multiplierOf } from "../arithmetic/datapath.js";
import { gridOf, mapGrid } from "../grid.js";
import { atMost, integer, swap } from "../settings.js";
import { border, grey, imageOf, ON_IMAGES, pixelBits } from "./channels.js";
import { filterImage } from "./linear.js";

const GAUSSIAN = [
  [1, 4, 7, 4, 1],
  [4, 16, 26, 16, 4],
  [7, 26, 41, 26, 7],
  [4, 16, 26, 16, 4],
  [1, 4, 7, 4, 1],
];
const GAUSSIAN_SUM = 273;
/** Of a 16-bit pixel times the largest weight, 656. */
const WIDE_PRODUCT_BITS = 26;

/** Twice the image less its Gaussian blur. With 16-bit operands it is Jiang's set-up, and with 8-bit ones Guo's. */
export const sharpen = application({
  name: "sharpen",
  title: "Sharpen an image",
  citation: JIANG,
  roles: ["mul", "add"],
  ...ON_IMAGES,
  settings: {
    pixelBits: pixelBits("the multiplier's width"),
    weightScale: integer(
      "what the weights 1 to 41 are multiplied by (default: 16 at 16 bits, 1 at 8 bits)",
      1,
      2 ** 20,
    ),
    swap: swap("pixel × weight"),
    border: border("keep"),
    grey,
  },
  async run(bench, data, { swap = false, border = "keep", ...given }) {
    const usual = bench.adderWidth < WIDE_PRODUCT_BITS ? 8 : 16;
    const multiplier = multiplierOf(bench, { signed: false, least: 6, most: 32, usual }, !swap);
    const pixelBits = atMost("pixelBits", given.pixelBits, multiplier.data.width);
    const { weightScale = 2 ** Math.max(0, (multiplier.weight.width >> 1) - 4) } = given;
    const outcome = filterImage(bench, await imageOf(data, given), {
      multiplier,
      kernel: mapGrid(gridOf(GAUSSIAN), (weight) => weight * weightScale),
      pixelBits,
      border,
      finish: (sum, centre, gain) => (2 * centre - Math.round(sum / (GAUSSIAN_SUM * weightScale))) / gain,
    });
    return { ...outcome, settings: { pixelBits, weightScale, swap, border } };
  },
});
