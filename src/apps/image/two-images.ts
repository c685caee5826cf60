// Applications that combine two images pixel by pixel.
import { application, type Data } from "../application.js";
import { datapathsFor, magnitudeBits, multiplierOf } from "../arithmetic/datapath.js";
import type { Workbench } from "../arithmetic/workbench.js";
import { clamp, mapGrid, type Grid } from "../grid.js";
import { turned } from "../samples/photograph.js";
import { atMost, integer, number, swap } from "../settings.js";
import { checkSameSize, grey, imageOf, ON_IMAGES, pixelBits, PixelScale, processImage } from "./channels.js";
import { coloursOf, describeImage, peakOf, planeOf, type Image } from "./image.js";

const NEED = { least: 4, most: 24, usual: 8 };

interface Pictures {
  readonly first: Image;
  readonly input: string;
  /** A colour of the second image, in levels of the first. A grey image serves for every colour. */
  readonly secondPlane: (channel: number) => Grid;
}

async function picturesOf(bench: Workbench, data: Data, settings: { grey?: boolean }): Promise<Pictures> {
  const first = await imageOf(data, settings);
  if (data.image && !data.second) bench.notes.push("no second image is given, so it is the first, turned upside down");
  const second = await imageOf({ image: data.second ?? turned(first) }, { grey: coloursOf(first) === 1 });
  checkSameSize(first, second);
  const gain = peakOf(first) / peakOf(second);
  return {
    first,
    input: `${describeImage(first)} and ${data.second ? describeImage(second) : "itself, upside down"}`,
    secondPlane: (channel) =>
      mapGrid(planeOf(second, channel % coloursOf(second)), (level) => Math.round(level * gain)),
  };
}

export const multiply = application({
  name: "multiply",
  title: "The product of two images, pixel by pixel",
  roles: ["mul"],
  ...ON_IMAGES,
  data: ["image", "second"],
  settings: { pixelBits: pixelBits("the multiplier's width, less a sign"), swap: swap("image × second"), grey },
  async run(bench, data, { swap = false, ...given }) {
    const mul = bench.unit("mul", NEED);
    const pixelBits = atMost("pixelBits", given.pixelBits, Math.min(...mul.exact.operands.map(magnitudeBits)));
    const { first, input, secondPlane } = await picturesOf(bench, data, given);
    const [scale, peak] = [new PixelScale(first, pixelBits), peakOf(first)];
    const outcome = processImage(first, (plane, side, channel) => {
      const [x, y] = [plane, secondPlane(channel)].map((levels) => scale.operands(levels).values);
      const values = new Float64Array(x.length);
      mul[side].apply(values, ...(swap ? [y, x] : [x, y]));
      return mapGrid({ ...plane, values }, (product) => clamp(product / (scale.gain ** 2 * peak), 0, peak));
    });
    return { ...outcome, input, settings: { pixelBits, swap } };
  },
});

export const blend = application({
  name: "blend",
  title: "A weighted mean of two images",
  roles: ["mul", "add"],
  ...ON_IMAGES,
  data: ["image", "second"],
  settings: {
    alpha: number("the share of the first image (default: 0.7)", 0, 1),
    pixelBits: pixelBits("the multiplier's width, less a sign"),
    weightBits: integer("bits of a weight; 1 adds the two images (default: as for a pixel)", 1, 24),
    swap: swap("pixel × weight"),
    grey,
  },
  async run(bench, data, { alpha = 0.7, swap = false, ...given }) {
    const multiplier = multiplierOf(bench, NEED, !swap);
    const pixelBits = atMost("pixelBits", given.pixelBits, magnitudeBits(multiplier.data));
    const weightBits = atMost("weightBits", given.weightBits, magnitudeBits(multiplier.weight));
    const { first, input, secondPlane } = await picturesOf(bench, data, given);
    const [scale, peak, whole] = [new PixelScale(first, pixelBits), peakOf(first), 2 ** weightBits];
    // A weight of one whole would need another bit.
    const share = clamp(Math.round(alpha * whole), 1, whole - 1);
    const weights = [share, whole - share];
    const datapaths = datapathsFor(bench, multiplier, [weights], scale);
    const outcome = processImage(first, (plane, side, channel) => {
      const datapath = datapaths[side];
      const [values, others] = [plane, secondPlane(channel)].map((levels, index) =>
        datapath.products(scale.operands(levels).values, weights[index]),
      );
      datapath.add.apply(values, values, others);
      return mapGrid({ ...plane, values }, (sum) =>
        clamp((sum * datapath.productUnit) / (whole * scale.gain), 0, peak),
      );
    });
    return { ...outcome, input, settings: { alpha: share / whole, pixelBits, weightBits, swap } };
  },
});
