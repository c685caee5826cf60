import { sum } from "../../support/arrays.js";
import { memoized } from "../../support/memo.js";
import {
  exactBounds,
  extentOf,
  isOperation,
  operandsOf,
  resultBounds,
  WHOLE,
  type NetlistComparison,
} from "../comparison/comparison.js";
import type { Job, JobRunner } from "../../runtime/job.js";
import { needsBreakdown, type Needs, type Tally } from "../scoring/tally.js";
import { sweepDense } from "../tiles/dense.js";
import { FoldedForm } from "../tiles/folded.js";
import { MAX_FORM_BITS, productFormOf } from "../tiles/product-form.js";
import { sweepSplit } from "../tiles/split.js";
import { copiesOf, partOf, spansOf, type ProductForm } from "../tiles/tile.js";
import { secondsOf, tilesOf, type PricedTile } from "../tiles/tiling.js";

export interface TiledSweep extends Job {
  readonly kind: "tiled";
  readonly form: ProductForm;
  readonly tiles: readonly PricedTile[];
  readonly needs: Needs;
}

/** A column is counted in a 32-bit integer. */
const MAX_OPERAND_BITS = 30;

/** The parts of a sweep share its proofs, which can take a second. */
const formOf = /* @__PURE__ */ memoized(({ design }: NetlistComparison) => productFormOf(design));

const shardsOf = ({ rows, shardBits }: PricedTile): number => 2 ** (rows.freeBits - shardBits);

/** A multiplier's error from the wires that enter its exact adders, row by row. */
export function planTiledSweep(comparison: NetlistComparison, needs: Needs, part = WHOLE): TiledSweep | undefined {
  const { operands } = comparison;
  const dividesBySize = !needs.relative || (needs.divisor.offset === 0 && needs.divisor.floor === 0);
  if (!isWholeProduct(comparison) || !dividesBySize || needsBreakdown(needs)) return undefined;

  const form = formOf(comparison);
  const { first, freeBits } = extentOf(comparison, part);
  const spans = operandsOf(operands, first).map((least, index) =>
    spansOf(operands[index], Number(least), freeBits - index * operands[0].width),
  );
  const tiles = tilesOf(
    form,
    operands.map(({ signed }) => signed),
    spans,
  );
  const seconds = secondsOf(tiles);
  return seconds < Infinity
    ? { kind: "tiled", shards: sum(tiles.map(shardsOf)), seconds, form, tiles, needs }
    : undefined;
}

/** Whether the result is one unscaled word that has room for every product of two operands. */
function isWholeProduct(comparison: NetlistComparison): boolean {
  const { design, reference, operands, overflow, designShift, referenceShift, resultBits } = comparison;
  if (!isOperation(reference) || reference.kind !== "mul" || design.operation?.kind === "weighted") return false;
  if (operands.length !== 2 || operands.some(({ width }) => width > MAX_OPERAND_BITS)) return false;
  const [exact, room] = [exactBounds(reference, operands), resultBounds(design)];
  const fits = !overflow && exact.min >= room.min && exact.max <= room.max;
  return fits && designShift === 0 && referenceShift === 0 && resultBits <= MAX_FORM_BITS;
}

export function explainTiledSweep({ form, tiles }: TiledSweep): string {
  const visited = ({ rows, columns }: PricedTile): number => 2 ** (rows.freeBits + columns.freeBits);
  const covered = sum(tiles.map((tile) => visited(tile) * copiesOf(tile)));
  const share = (way: string): number => sum(tiles.filter((tile) => tile.way === way).map(visited)) / covered;
  const percent = (way: string): string => `${Number((100 * share(way)).toPrecision(3))}% of the inputs`;
  return [
    `the result is a weighted sum of ${form.wires.length} wires`,
    share("split") > 0 && `${percent("split")} come from small tables for each row`,
    share("dense") > 0 && `${percent("dense")} are swept row by row`,
    tiles.some(({ isMirrored }) => isMirrored) && "swapping the operands changes nothing",
    tiles.some(({ rows, columns }) => rows.copies * columns.copies > 1) && "the error ignores the operands' top bits",
  ]
    .filter(Boolean)
    .join("; ");
}

export const runTiledSweep: JobRunner<TiledSweep, Tally> =
  ({ form, tiles, needs }, emptyMachine) =>
  (shard) => {
    let [index, part] = [0, shard];
    while (part >= shardsOf(tiles[index])) part -= shardsOf(tiles[index++]);
    const tile = { ...tiles[index], rows: partOf(tiles[index].rows, tiles[index].shardBits, part) };
    const machine = emptyMachine();
    const folded = new FoldedForm(form, tile);
    const cuts = tile.rows.copies * tile.columns.copies === 1 ? folded.cuts() : undefined;
    return cuts === undefined
      ? sweepDense(machine, form, tile, folded, needs)
      : sweepSplit(machine, form, tile, cuts, needs);
  };
