// The statistics of dense rows. Each slice goes to the quickest kernel that can take it.
import { Dense, DenseWord, innerErrors, outerError, SLICE, SLICES_IN_BLOCK } from "./dense";
import { viewInDoubles } from "./doubles";
import { tallyInLanes } from "./lanes";
import { startShorts, tallyInShorts } from "./shorts";
import { breakDown } from "../breakdowns";
import { tallyEachInput } from "../each-input";
import { EMPTY_SLICE, SMOOTH_SLICE } from "../tile";
import { BLOCK_INPUTS } from "../../block/block";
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
  for (let column = 0; column < i32(BLOCK_INPUTS); column += 4, exacts = i32x4.add(exacts, stride)) {
    const lane = 8 * (column & 0xf0) + ((column >> 4) & 0x70) + (column & 15);
    v128.store(4 * column, i32x4.shl(i32x4.sub(v128.load(dense.design.inner + 4 * lane), exacts), shift), innerErrors);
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
  transposeMixed(dense.design);
  const reference = dense.reference;
  if (reference) transposeMixed(reference);
  const blockExact = toInteger(tile.factor * dense.step * f64(block * i32(BLOCK_INPUTS)));
  for (let x = SLICES_IN_BLOCK * block, end = x + SLICES_IN_BLOCK; x < end; x++) {
    if (tile.kindOf(x) == EMPTY_SLICE) continue;
    if (dense.suitsLanes && tile.kindOf(x) == SMOOTH_SLICE && tallyInIntegers(dense, x, blockExact)) {
      if (!tile.question.needsBreakdown) continue;
      viewInDoubles(dense, x);
      breakDown(tile);
    } else {
      viewInDoubles(dense, x);
      tallyEachInput(tile);
    }
  }
}

/** Adds a slice but for its breakdowns, unless it returns false. */
function tallyInIntegers(dense: Dense, x: i32, blockExact: i64): bool {
  const tile = dense.tile;
  const question = tile.question;
  const totals = tile.totals;
  const firstExact = tile.factor * (tile.first + dense.step * f64(SLICE * x));
  const lastExact = firstExact + tile.factor * dense.step * (SLICE - 1);
  const leastExact = smaller(firstExact, lastExact);
  const mostExact = larger(firstExact, lastExact);
  if (!question.fits(leastExact, mostExact) || (question.needsSizes && abs(firstExact) < question.floor)) return false;
  if (question.needsMagnitudes && bitLengthOf(firstExact) != bitLengthOf(lastExact)) return false;

  // An error that is known modulo the period is the true one if it leaves the result within its range.
  const leastError = dense.neverWraps ? -Infinity : question.lowest - leastExact;
  const mostError = dense.neverWraps ? Infinity : question.lowest + question.period - 1 - mostExact;
  const outer = outerError(dense, x, blockExact);
  let found = f64x2.splat(-1);
  if (dense.suitsShorts) found = tallyInShorts(dense, x, outer, leastError, mostError);
  if (f64x2.extract_lane(found, 0) < 0) found = tallyInLanes(dense, x, outer, smaller(-leastError, mostError));
  const wrong = f64x2.extract_lane(found, 0);
  if (wrong < 0) return false;

  const relative = f64x2.extract_lane(found, 1) * tile.reciprocal;
  totals.addCounts(SLICE, SLICE, wrong, tile.factor == 0 ? 0 : SLICE - f64(firstExact == 0), relative);
  totals.noteExacts(leastExact, mostExact);
  if (question.needsMagnitudes) totals.addToMagnitude(firstExact, SLICE, wrong, relative);
  return true;
}
