// The statistics of dense rows. Each slice goes to the quickest kernel that can take it.
import { Dense, DenseWord, found, innerErrors, outerError, SLICE, SLICES_IN_BLOCK } from "./dense";
import { viewInDoubles } from "./doubles";
import { tallyInLanes } from "./lanes";
import { startShorts, tallyInShorts } from "./shorts";
import { breakDown } from "../breakdowns";
import { tallyEachInput } from "../each-input";
import { EMPTY_SLICE, SMOOTH_SLICE } from "../tile";
import { BLOCK_INPUTS, LANE_BYTES } from "../../block/block";
import { planesToBytes } from "../../block/transpose";
import { bitLengthOf, larger, smaller, toInteger } from "../../block/vectors";

/** Starts a row, once the inner and outer lanes hold its words. */
export function startDenseRow(denseAt: usize, row: i32, weight: f64): void {
  const dense = changetype<Dense>(denseAt);
  const tile = dense.tile;
  tile.startRow(row, weight);
  if (!dense.suitsLanes) return;

  const shift = dense.laneShift;
  const step = i32(toInteger(tile.factor * dense.step));
  const stride = i32x4.splat(4 * step);
  const firstExact = i32x4.splat(i32(toInteger(tile.factor * tile.first)));
  let exacts = i32x4.add(firstExact, i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(step)));
  for (let x = 0, out = innerErrors; x < SLICES_IN_BLOCK; x++) {
    for (let at = dense.design.inner + 64 * x, end = at + LANE_BYTES; at < end; at += 512) {
      for (let quarter: usize = 0; quarter < 64; quarter += 16, out += 16, exacts = i32x4.add(exacts, stride))
        v128.store(out, i32x4.shl(i32x4.sub(v128.load(at + quarter), exacts), shift));
    }
  }
  if (dense.suitsShorts) startShorts(dense);
}

function transposeMixed(word: DenseWord): void {
  for (let byte = 0; byte < word.mixedBytes; byte++)
    planesToBytes(word.mixed + byte * BLOCK_INPUTS, word.planeLists + 32 * byte);
}

/** Adds one block of the row, once the planes hold its mixed words. */
export function tallyDenseBlock(denseAt: usize, block: i32): void {
  const dense = changetype<Dense>(denseAt);
  const tile = dense.tile;
  const reference = dense.reference;
  transposeMixed(dense.design);
  if (reference) transposeMixed(reference);

  const first = SLICES_IN_BLOCK * block;
  const end = first + SLICES_IN_BLOCK;
  // In block 0 the exact results are small, and bounds that hold for all its slices would be too tight.
  if (dense.suitsLanes && block > 0 && tile.isFull && tallyInIntegers(dense, first, end)) return;
  for (let x = first; x < end; x++) {
    if (tile.kindOf(x) == EMPTY_SLICE) continue;
    if (!(dense.suitsLanes && tile.kindOf(x) == SMOOTH_SLICE && tallyInIntegers(dense, x, x + 1)))
      tallyInDoubles(dense, x);
  }
}

function tallyInDoubles(dense: Dense, x: i32): void {
  viewInDoubles(dense, x);
  tallyEachInput(dense.tile);
}

/** Adds whole slices of one block, unless their exact results are not alike, in which case it returns false. */
function tallyInIntegers(dense: Dense, first: i32, end: i32): bool {
  const tile = dense.tile;
  const question = tile.question;
  const totals = tile.totals;
  const step = tile.factor * dense.step;
  const firstExact = tile.factor * tile.first + step * f64(SLICE * first);
  const lastExact = firstExact + step * f64(SLICE * (end - first) - 1);
  const leastExact = smaller(firstExact, lastExact);
  const mostExact = larger(firstExact, lastExact);
  if (!question.fits(leastExact, mostExact) || (question.needsSizes && abs(firstExact) < question.floor)) return false;
  if (question.needsMagnitudes && bitLengthOf(firstExact) != bitLengthOf(lastExact)) return false;

  // An error that is known modulo the period is the true one if it leaves the result within its range.
  const leastError = dense.neverWraps ? -Infinity : question.lowest - leastExact;
  const mostError = dense.neverWraps ? Infinity : question.lowest + question.period - 1 - mostExact;
  const blockExact = i32(toInteger(step * f64(SLICE * (first & -SLICES_IN_BLOCK))));
  let left = (1 << (end - first)) - 1;
  found.wrong = 0;
  found.relative = 0;
  if (dense.suitsShorts) left = tallyInShorts(dense, first, end, blockExact, leastError, mostError);
  let inDoubles = 0;
  for (; left != 0; left &= left - 1) {
    const x = first + ctz(left);
    if (!tallyInLanes(dense, x, outerError(dense, x, blockExact), smaller(-leastError, mostError)))
      inDoubles |= left & -left;
  }

  const count = f64(SLICE * (end - first - popcnt(inDoubles)));
  const nonzero = tile.factor == 0 ? 0 : count - f64(firstExact == 0 && (inDoubles & 1) == 0);
  const relative = found.relative * tile.reciprocal;
  totals.addCounts(count, count, f64(found.wrong), nonzero, relative);
  totals.noteExacts(leastExact, mostExact);
  if (question.needsMagnitudes) totals.addToMagnitude(firstExact, count, f64(found.wrong), relative);
  if (inDoubles == 0 && !question.needsBreakdown) return true;
  for (let x = first; x < end; x++) {
    if ((inDoubles >> (x - first)) & 1) tallyInDoubles(dense, x);
    else if (question.needsBreakdown) {
      viewInDoubles(dense, x);
      breakDown(tile);
    }
  }
  return true;
}
