import { range } from "../../support/arrays.js";
import { MAX_LANE_BITS } from "../programs/lanes.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import type { Needs, Tally } from "./tally.js";

type Block = [distances: Pointer, sizes: Pointer, flags: Pointer, offset: number, floor: number];

const MAGNITUDES = MAX_LANE_BITS + 1;

/** The histogram, the shares within relative errors and the figures by magnitude, over the blocks of a scorer. */
export class BlockBreakdowns {
  readonly #machine: Machine;
  readonly #needs: Needs;
  readonly #flagPlanes: Pointer;
  readonly #flags: Pointer;
  readonly #bins: Pointer;
  readonly #limits: Pointer;
  readonly #within: Pointer;
  readonly #magnitudes: Pointer;
  #shift = 0;

  /** `flagPlanes` lists the planes that say whether an input is counted, and whether its error is negative. */
  constructor(machine: Machine, needs: Needs, flagPlanes: Pointer) {
    this.#machine = machine;
    this.#needs = needs;
    this.#flagPlanes = flagPlanes;
    this.#flags = machine.allocate(BLOCK_INPUTS);
    this.#bins = machine.allocate(8 * needs.histogramBins);
    this.#limits = machine.store(Float64Array.from(needs.within));
    this.#within = machine.allocate(8 * needs.within.length);
    this.#magnitudes = machine.allocate(24 * MAGNITUDES);
  }

  add(distances: Pointer, sizes: Pointer): void {
    const { kernels } = this.#machine;
    const { histogramBins, within, magnitudes, divisor } = this.#needs;
    const block: Block = [distances, sizes, this.#flags, divisor.offset, divisor.floor];
    kernels.planesToBytes(this.#flags, this.#flagPlanes);
    if (histogramBins > 0)
      this.#shift = kernels.countHistogram(this.#bins, histogramBins / 2, this.#shift, distances, this.#flags);
    if (within.length > 0) kernels.countWithin(this.#within, this.#limits, within.length, ...block);
    if (magnitudes) kernels.countByMagnitude(this.#magnitudes, ...block);
  }

  tally(): Pick<Tally, "histogram" | "within" | "magnitudes"> {
    const machine = this.#machine;
    const counts = machine.int64s(this.#magnitudes, 3 * MAGNITUDES);
    const sums = machine.float64s(this.#magnitudes, 3 * MAGNITUDES);
    return {
      histogram: { shift: this.#shift, counts: [...machine.int64s(this.#bins, this.#needs.histogramBins)] },
      within: [...machine.int64s(this.#within, this.#needs.within.length)],
      magnitudes: range(this.#needs.magnitudes ? MAGNITUDES : 0).map((bits) => ({
        count: counts[3 * bits],
        wrong: counts[3 * bits + 1],
        relativeSum: sums[3 * bits + 2],
      })),
    };
  }
}
