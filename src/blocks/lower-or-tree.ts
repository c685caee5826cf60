import { ZERO } from "../circuit/netlist.js";
import { chunks } from "../support/arrays.js";
import { fullAdder, numberedPins, orCell, SUM_AND_CARRY, type Cell } from "./cell.js";
import { bitsIn, type Slots } from "./column.js";
import type { Reduction } from "./matrix.js";

const orWithCarry: Cell = {
  name: "or3-and2",
  pins: numberedPins(3),
  outputs: SUM_AND_CARRY,
  equations: (net, [x1, x2, x3]) => ({ sum: net.or(x1, x2, x3), carry: net.and(x1, x2) }),
};

/**
 * Adds the rows in threes, stage by stage, with OR gates in the `k` low columns. In the top one of those, the first
 * two rows of each three can carry (Jiang et al.). The errors depend on the rows' order, so every bit keeps its row.
 */
export function lowerOrWallace(k: number): Reduction {
  return (matrix, full = fullAdder) => {
    const cellAt = (column: number): Cell => (column >= k ? full : column === k - 1 ? orWithCarry : orCell(3));
    let rest = matrix.withConstant();
    for (let rows = rest.rows.length; rows > 2; rows -= Math.floor(rows / 3)) {
      const grouped = rows - (rows % 3);
      let arriving: Slots = [];
      rest = rest.stage((column) => {
        const outputs = chunks(column.rows.slice(0, grouped), 3).map((slots) => {
          const pins = slots.map((wire) => wire ?? ZERO);
          return bitsIn(slots).length > 0 ? column.place(cellAt(column.index), pins) : {};
        });
        const summed = outputs.flatMap(({ sum }, group) => [sum, arriving[group]]);
        arriving = outputs.map(({ carry }) => carry);
        return [...summed, ...column.rows.slice(grouped)].map((wire) => (wire === ZERO ? undefined : wire));
      });
    }
    return rest;
  };
}
