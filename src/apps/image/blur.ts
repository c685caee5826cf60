import { ESPOSITO, QIQIEH } from "../../catalog/citations.js";
import { application } from "../application.js";
import { multiplierOf } from "../arithmetic/datapath.js";
import { fill, mapGrid } from "../grid.js";
import { mean } from "../quality.js";
import { atMost, choice, integer, number, swap } from "../settings.js";
import { border, grey, imageOf, ON_IMAGES, pixelBits } from "./channels.js";
import { filterImage } from "./linear.js";

export const blur = application({
  name: "blur",
  title: "Gaussian blur",
  citation: `${QIQIEH}; ${ESPOSITO}`,
  roles: ["mul", "add"],
  ...ON_IMAGES,
  settings: {
    weights: choice(
      "scale the largest weight to full scale, as Qiqieh does, or their sum, as Esposito does (default: peak)",
      ["peak", "sum"],
    ),
    radius: integer("pixels from the kernel's centre to its edge (default: 1)", 1, 15),
    sigma: number("the Gaussian's standard deviation in pixels (default: 1.5)", 0.5, 100),
    pixelBits: pixelBits("the multiplier's width"),
    weightBits: integer("bits of a weight (default: the multiplier's width)", 2, 24),
    swap: swap("weight × pixel for peak, pixel × weight for sum"),
    border: border("edge"),
    grey,
  },
  async run(bench, data, { weights = "peak", radius = 1, sigma = 1.5, swap = false, border = "edge", ...given }) {
    const multiplier = multiplierOf(
      bench,
      { signed: false, least: 4, most: 24, usual: 8 },
      (weights === "sum") !== swap,
    );
    const pixelBits = atMost("pixelBits", given.pixelBits, multiplier.data.width);
    const weightBits = atMost("weightBits", given.weightBits, multiplier.weight.width);
    const size = 2 * radius + 1;
    const bell = fill(size * size, (at) =>
      Math.exp(-(((at % size) - radius) ** 2 + (Math.floor(at / size) - radius) ** 2) / (2 * sigma ** 2)),
    );
    const total = mean(bell) * bell.length;
    const peak = weights === "peak" ? 2 ** weightBits - 1 : 2 ** weightBits / total;
    const toInteger = weights === "peak" ? Math.floor : Math.round;
    const outcome = filterImage(bench, await imageOf(data, given), {
      multiplier,
      kernel: mapGrid({ width: size, height: size, values: bell }, (weight) => toInteger(weight * peak)),
      pixelBits,
      border,
      finish: (sum, _, gain) => Math.round(sum / (peak * total)) / gain,
    });
    return { ...outcome, settings: { weights, radius, sigma, pixelBits, weightBits, swap, border } };
  },
});
