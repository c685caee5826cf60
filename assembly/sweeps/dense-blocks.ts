// The blocks of one dense row. Each takes several short calls, which cost less here than from JavaScript.
import { tallyDenseBlock } from "./dense";
import { spreadBytes } from "./dense-row";
import { tallyWideBlock } from "./dense-wide";
import { runGates } from "../gates/gates";
import { planesToBytes } from "../block/transpose";

/** The blocks of a dense row, and the program that runs on each. */
@unmanaged
export class Blocks {
  readonly count: i32 = 0;
  readonly isWide: i32 = 0;
  /** The planes of the wires that depend on x alone, and a list of those that hold them for the whole row. */
  readonly spread: usize = 0;
  readonly spreadFrom: usize = 0;
  readonly spreadCount: usize = 0;
  readonly program: usize = 0;
  readonly instructions: usize = 0;
  /** For each byte of the mixed word that is not always 0, two addresses: of its row, and of its list of planes. */
  readonly byteRows: usize = 0;
  readonly byteRowCount: usize = 0;
}

export function tallyDenseRow(totals: usize, row: usize, blocksAt: usize): void {
  const blocks = changetype<Blocks>(blocksAt);
  for (let block = 0; block < blocks.count; block++) {
    spreadBytes(blocks.spread, blocks.spreadFrom, blocks.spreadCount, block);
    runGates(blocks.program, blocks.instructions);
    for (let at = blocks.byteRows; at < blocks.byteRows + 8 * blocks.byteRowCount; at += 8)
      planesToBytes(load<u32>(at), load<u32>(at, 4));
    if (blocks.isWide) tallyWideBlock(totals, row, block);
    else tallyDenseBlock(totals, row, block);
  }
}
