import { bitLength, maxOf, wordBounds, type Bounds } from "../support/integers.js";
import {
  exactBounds,
  isNetlistComparison,
  isOperation,
  largestMagnitude,
  resultBounds,
} from "./comparison/comparison.js";
import type { Comparison, NetlistComparison } from "./comparison/comparison.js";
import { MAX_LANE_BITS } from "./programs/lanes.js";

/** Why the kernels cannot score this comparison, if they cannot. */
export function kernelObstacle(comparison: Comparison, maxBits = MAX_LANE_BITS): string | undefined {
  if (!isNetlistComparison(comparison))
    return `the ${typeof comparison.design === "function" ? "design" : "reference"} is a plain function`;
  const bits = wordBits(comparison);
  return bits > maxBits ? `the results need ${bits} bits, and the kernels hold ${maxBits}` : undefined;
}

/** The bits of the largest |error| or |exact| that the ports allow. */
function wordBits({ design, reference, operands, overflow, designShift, referenceShift }: NetlistComparison): number {
  const scaled = ({ min, max }: Bounds, shift: number): Bounds => ({
    min: min << BigInt(shift),
    max: max << BigInt(shift),
  });
  const unbounded = isOperation(reference) ? exactBounds(reference, operands) : resultBounds(reference);
  const isCut = overflow !== undefined && overflow.rule !== "count";
  const exact = scaled(isCut ? wordBounds(overflow.fits.width, overflow.fits.signed) : unbounded, referenceShift);
  const actual = scaled(resultBounds(design), designShift);
  return bitLength(maxOf(largestMagnitude(exact), actual.max - exact.min, exact.max - actual.min));
}
