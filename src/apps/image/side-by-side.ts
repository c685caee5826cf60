import { range } from "../../support/arrays.js";
import type { Pair } from "../arithmetic/unit.js";
import { largestMagnitude, mapGrid } from "../grid.js";
import { coloursOf, depthOf, peakOf, planeOf, samplesOf, setPlane, type Image } from "./image.js";

const GAP = 8;

/**
 * One picture of the exact result, the approximate one and their difference, from left to right. In the difference,
 * black is none and white is `largest` levels.
 */
export function sideBySide({ exact, approximate }: Pair<Image>): Image & { readonly largest: number } {
  const [colours, peak, { height }] = [coloursOf(exact), peakOf(exact), exact];
  const width = 3 * exact.width + 2 * GAP;
  const panels = range(colours).map((channel) => {
    const [left, middle] = [planeOf(exact, channel), planeOf(approximate, channel)];
    return [left, middle, mapGrid(left, (level, at) => Math.abs(middle.values[at] - level))];
  });
  const largest = Math.max(...panels.map(([, , difference]) => largestMagnitude(difference.values)));
  const picture = { width, height, data: samplesOf(depthOf(exact), width * height * colours), largest };
  panels.forEach(([left, middle, difference], channel) => {
    const values = new Float64Array(width * height).fill(peak);
    [left, middle, mapGrid(difference, (size) => (size * peak) / (largest || 1))].forEach((panel, index) => {
      for (let y = 0; y < height; y++)
        values.set(
          panel.values.subarray(y * panel.width, (y + 1) * panel.width),
          y * width + index * (panel.width + GAP),
        );
    });
    setPlane(picture, channel, { width, height, values });
  });
  return picture;
}
