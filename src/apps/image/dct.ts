import { BHARDWAJ } from "../../catalog/citations.js";
import { range } from "../../support/arrays.js";
import { application } from "../application.js";
import type { Unit } from "../arithmetic/unit.js";
import { clamp, crop, mapGrid, transpose, type Grid } from "../grid.js";
import { atMost, integer, swap } from "../settings.js";
import { grey, imageOf, ON_IMAGES, processImage } from "./channels.js";
import { cosineBasis } from "./cosine-basis.js";
import { peakOf } from "./image.js";

const BLOCK = 8;
const RUN = 2048;

export const dct = application({
  name: "dct",
  title: "8×8 DCT and its inverse, in floating point",
  citation: BHARDWAJ,
  roles: ["mul"],
  ...ON_IMAGES,
  settings: {
    mantissaBits: integer("bits of a mantissa, its leading one included (default: the multiplier's width)", 2, 26),
    swap: swap("sample × cosine"),
    grey,
  },
  async run(bench, data, { swap = false, ...given }) {
    const mul = bench.unit("mul", { signed: false, least: 4, most: 26, usual: 16 });
    const mantissaBits = atMost(
      "mantissaBits",
      given.mantissaBits,
      Math.min(...mul.exact.operands.map(({ width }) => width)),
    );
    const image = await imageOf(data, given);
    const peak = peakOf(image);
    const [width, height] = [image.width, image.height].map((side) => BLOCK * Math.ceil(side / BLOCK));
    const forward = cosineBasis(BLOCK);
    const inverse = transpose(forward);
    const outcome = processImage(
      image,
      (plane, side) => {
        const result = [forward, forward, inverse, inverse].reduce(
          (grid, basis) => transpose(transformRows(grid, basis, mul[side], mantissaBits, swap)),
          crop(plane, 0, 0, width, height, "edge"),
        );
        return mapGrid(crop(result, 0, 0, plane.width, plane.height, "zero"), (level) =>
          clamp(Math.round(level), 0, peak),
        );
      },
      "input",
    );
    return { ...outcome, settings: { mantissaBits, swap } };
  },
});

/** Floating-point numbers as `mantissas` · `scales`. A scale is a power of two with the sign, or 0 for zero. */
interface Floats {
  readonly mantissas: Float64Array;
  readonly scales: Float64Array;
}

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** `count` numbers, a block apart, with their mantissas cut to `width` bits. */
function split(values: Float64Array, start: number, count: number, width: number): Floats {
  const [mantissas, scales] = [new Float64Array(count), new Float64Array(count)];
  const lastPlace = 2 ** (1 - width);
  for (let i = 0; i < count; i++) {
    const value = values[start + BLOCK * i];
    // Clearing a double's fraction leaves its sign and its leading one.
    bits.setFloat64(0, value);
    bits.setUint32(0, bits.getUint32(0) & 0xfff00000);
    bits.setUint32(4, 0);
    scales[i] = bits.getFloat64(0) * lastPlace;
    mantissas[i] = scales[i] === 0 ? 0 : Math.floor(value / scales[i]);
  }
  return { mantissas, scales };
}

/** Multiplies each run of eight values by `basis`. The multiplier takes the mantissas, and the sums are exact. */
function transformRows(grid: Grid, basis: Grid, mul: Unit, width: number, swap: boolean): Grid {
  const values = new Float64Array(grid.values.length);
  const cosines = range(BLOCK).map((column) => split(basis.values, column, BLOCK, width));
  for (let start = 0; start < values.length; start += BLOCK * RUN) {
    const products = new Float64Array(Math.min(RUN, (values.length - start) / BLOCK));
    cosines.forEach((cosine, column) => {
      const { mantissas, scales } = split(grid.values, start + column, products.length, width);
      for (let row = 0; row < BLOCK; row++) {
        mul.apply(products, ...(swap ? [cosine.mantissas[row], mantissas] : [mantissas, cosine.mantissas[row]]));
        for (let i = 0; i < products.length; i++)
          values[start + BLOCK * i + row] += products[i] * scales[i] * cosine.scales[row];
      }
    });
  }
  return { ...grid, values };
}
