import { JIANG } from "../../catalog/citations.js";
import { application } from "../application.js";
import { extent, mapGrid } from "../grid.js";
import { laterFrame } from "../samples/photograph.js";
import { atMost, integer } from "../settings.js";
import { checkSameSize, imageOf, ON_IMAGES, pixelBits, PixelScale, processImage } from "./channels.js";
import { peakOf, planeOf } from "./image.js";

export const change = application({
  name: "change",
  title: "Change detection by the ratio of two images",
  citation: JIANG,
  roles: ["div"],
  ...ON_IMAGES,
  data: ["image", "second"],
  settings: {
    pixelBits: pixelBits("the divisor's width"),
    ratioBits: integer("fraction bits of the ratio (default: the divisor's width less 2)", 0, 24),
  },
  async run(bench, data, given) {
    const div = bench.unit("div", { signed: false, least: 8, most: 48, usual: 16 });
    const { width } = div.exact.operands[1];
    const pixelBits = atMost("pixelBits", given.pixelBits, width);
    const ratioBits = atMost("ratioBits", given.ratioBits ?? width - 2, width);
    const first = await imageOf(data, { grey: true });
    if (data.image && !data.second)
      bench.notes.push("no second image is given, so one is made by moving a part of the first");
    const second = await imageOf({ image: data.second ?? laterFrame(first) }, { grey: true });
    checkSameSize(first, second);

    const divisors = mapGrid(new PixelScale(second, pixelBits).operands(planeOf(second, 0)), (pixel) =>
      Math.max(pixel, 1),
    ).values;
    const [ratioUnit, quotients, peak] = [2 ** ratioBits, 2 ** width, peakOf(first)];
    const outcome = processImage(first, (plane, side) => {
      // A dividend is held where its quotient would overflow.
      const ratios = mapGrid(new PixelScale(first, pixelBits).operands(plane), (pixel, at) =>
        Math.min(pixel * ratioUnit, quotients * divisors[at] - 1),
      );
      div[side].apply(ratios.values, ratios.values, divisors);
      const { min, max } = extent(ratios.values);
      return mapGrid(ratios, (ratio) => Math.round((peak * (ratio - min)) / (max - min || 1)));
    });
    return { ...outcome, settings: { pixelBits, ratioBits } };
  },
});
