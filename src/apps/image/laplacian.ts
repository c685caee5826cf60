import { KRISHNA } from "../../catalog/citations.js";
import { application } from "../application.js";
import { magnitudeBits, multiplierOf } from "../arithmetic/datapath.js";
import { gridOf, mapGrid } from "../grid.js";
import { atMost, integer, swap } from "../settings.js";
import { border, grey, imageOf, ON_IMAGES, pixelBits } from "./channels.js";
import { filterImage } from "./linear.js";

const LAPLACIAN = [
  [-1, -1, -1],
  [-1, 8, -1],
  [-1, -1, -1],
];

export const laplacian = application({
  name: "laplacian",
  title: "Laplacian edge detection",
  citation: KRISHNA,
  roles: ["mul", "add"],
  ...ON_IMAGES,
  settings: {
    pixelBits: pixelBits("the multiplier's width less the sign"),
    weightScale: integer("what the weights −1 and 8 are multiplied by (default: 1)", 1, 2 ** 20),
    swap: swap("pixel × weight"),
    border: border("zero"),
    grey,
  },
  async run(bench, data, { weightScale = 1, swap = false, border = "zero", ...given }) {
    const advice = "An unsigned multiplier can run the same kernel in convolve";
    const multiplier = multiplierOf(bench, { signed: true, least: 5, most: 32, usual: 8, advice }, !swap);
    const pixelBits = atMost("pixelBits", given.pixelBits, magnitudeBits(multiplier.data));
    const outcome = filterImage(bench, await imageOf(data, given), {
      multiplier,
      kernel: mapGrid(gridOf(LAPLACIAN), (weight) => weight * weightScale),
      pixelBits,
      border,
      finish: (sum, _, gain) => Math.floor(sum / gain / weightScale),
    });
    return { ...outcome, settings: { pixelBits, weightScale, swap, border } };
  },
});
