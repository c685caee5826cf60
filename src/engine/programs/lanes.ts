import type { Bus } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { LANE_BYTES, type Program } from "./program.js";

/** The widest word that the kernels take. */
export const MAX_LANE_BITS = 64;

/** A word of a program as numbers: 2048 lanes of its low 32 bits, then 2048 of its high 32 bits. */
export class Lanes {
  readonly at: Pointer;
  readonly isWide: boolean;
  readonly #kernels: Machine["kernels"];
  readonly #halves: { planeList: Pointer; bytes: number; scratch: Pointer }[];

  constructor(machine: Machine, program: Pick<Program, "planeList">, wires: Bus) {
    this.at = machine.allocate(2 * LANE_BYTES);
    this.isWide = wires.length > 32;
    this.#kernels = machine.kernels;
    this.#halves = chunks(wires, 32).map((half) => ({
      planeList: program.planeList(half),
      bytes: Math.ceil(half.length / 8),
      scratch: machine.allocate(LANE_BYTES),
    }));
  }

  /** Takes in the values of the program's last run. */
  update(): void {
    this.#halves.forEach(({ planeList, bytes, scratch }, half) =>
      this.#kernels.planesToLanes(this.at + half * LANE_BYTES, planeList, bytes, scratch),
    );
  }
}
