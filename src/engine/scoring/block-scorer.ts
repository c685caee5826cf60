import { Builder } from "../../circuit/builder.js";
import { ONE, type Bus, type Wire } from "../../circuit/netlist.js";
import { range, zip } from "../../support/arrays.js";
import { sumOf } from "../../support/integers.js";
import { BlockBreakdowns } from "./block-breakdowns.js";
import { inputBits, type NetlistComparison } from "../comparison/comparison.js";
import { Lanes } from "../programs/lanes.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { buildMiter, type Miter } from "../comparison/miter.js";
import { PLANE_BYTES, planeBit, compile, Program } from "../programs/program.js";
import { emptyTally, type Needs, type Tally } from "./tally.js";
import { bitsOf, magnitude, signOf, termsOf, type Term } from "../comparison/words.js";

export interface ScorerShape {
  /** The low input bits that vary. By default, all. */
  readonly freeBits?: number;
  /** The number whose higher bits give the other inputs. They are folded into the gates. */
  readonly held?: bigint;
  /** Whether `limitTo` is to be used. */
  readonly hasPadding?: boolean;
}

/** Byte offsets of the running totals. */
const Total = { absolute: 0, squared: 16, worst: 48, largestExact: 56, relative: 64, end: 80 } as const;

/** Scores blocks of 2048 inputs in the kernels: fill the planes at `inputs`, `score`, and so on for up to 2^30 inputs. */
export class BlockScorer {
  /** A plane for each free input bit. */
  readonly inputs: Pointer;
  /** |error| and |exact| after `evaluate`; both are 0 on an input that is not counted. */
  readonly distances: Lanes;
  readonly sizes: Lanes;
  readonly program: Program;
  readonly #machine: Machine;
  readonly #needs: Needs;
  readonly #freeBits: number;
  readonly #held: bigint;
  readonly #probes: Probes;
  /** The wires whose ones are counted. */
  readonly #counted: Wire[];
  readonly #countedPlanes: Pointer;
  readonly #counters: Pointer;
  readonly #totals: Pointer;
  readonly #breakdowns?: BlockBreakdowns;
  #worstInput = 0n;

  constructor(machine: Machine, comparison: NetlistComparison, needs: Needs, shape: ScorerShape = {}) {
    const { freeBits = inputBits(comparison), held = 0n, hasPadding = false } = shape;
    const net = new Builder();
    const inputs = [...net.input(freeBits), ...net.constant(held, inputBits(comparison)).slice(freeBits)];
    const live = hasPadding ? net.input(1)[0] : ONE;
    const probes = probesOf(net, buildMiter(net, comparison, inputs), live, needs.bitErrors ? comparison : undefined);
    const { counted, invalid, overflows, wrong, nonzero, errorTerms, flips, distance, size, negative } = probes;
    this.#counted = [
      ...new Set([counted, invalid, overflows, wrong, nonzero, ...errorTerms.map(({ wire }) => wire), ...flips]),
    ];
    this.program = new Program(machine, compile(net.netlist, [...this.#counted, ...distance, ...size, negative]));
    this.inputs = this.program.inputs;
    this.distances = new Lanes(machine, this.program, distance);
    this.sizes = new Lanes(machine, this.program, size);
    this.#countedPlanes = this.program.planeList(this.#counted);
    this.#counters = machine.allocate(8 * this.#counted.length);
    this.#totals = machine.allocate(Total.end);
    if (needs.histogramBins > 0 || needs.within.length > 0 || needs.magnitudes)
      this.#breakdowns = new BlockBreakdowns(machine, needs, this.program.planeList([counted, negative]));
    this.#machine = machine;
    this.#needs = needs;
    this.#freeBits = freeBits;
    this.#held = held;
    this.#probes = probes;
  }

  /** From now on, only the first `count` inputs of a block are real. */
  limitTo(count: number): void {
    this.#machine.kernels.markFirst(this.inputs + this.#freeBits * PLANE_BYTES, count);
  }

  /** Runs the gates on the block, without adding it to the tally. */
  evaluate(): void {
    this.program.run();
    this.distances.update();
    this.sizes.update();
  }

  score(): void {
    const { kernels } = this.#machine;
    const { distances, sizes } = this;
    const totals = this.#totals;
    this.evaluate();
    kernels.countOnes(this.#counters, this.#countedPlanes, this.#counted.length);
    if (distances.isWide) kernels.sumWidePowers(totals + Total.absolute, totals + Total.squared, distances.at);
    else kernels.sumNarrowPowers(totals + Total.absolute, totals + Total.squared, distances.at);
    kernels.findLarger(totals + Total.largestExact, sizes.at, sizes.isWide);
    const worst = kernels.findLarger(totals + Total.worst, distances.at, distances.isWide);
    if (worst >= 0) this.#worstInput = this.inputAt(worst);
    if (this.#needs.relative) {
      const { offset, floor } = this.#needs.divisor;
      const isWide = distances.isWide || sizes.isWide;
      kernels.sumRelative(totals + Total.relative, distances.at, sizes.at, isWide, offset, floor);
    }
    this.#breakdowns?.add(distances.at, sizes.at);
  }

  /** The number of one input of the block. */
  inputAt(lane: number): bigint {
    let input = this.#held >> BigInt(this.#freeBits);
    for (let bit = this.#freeBits - 1; bit >= 0; bit--)
      input = (input << 1n) | BigInt(planeBit(this.#machine, this.inputs + bit * PLANE_BYTES, lane));
    return input;
  }

  tally(): Tally {
    const probes = this.#probes;
    const counters = this.#machine.int64s(this.#counters, this.#counted.length);
    const counts = new Map(this.#counted.map((wire, index) => [wire, counters[index]]));
    const ones = (wire: Wire): bigint => counts.get(wire)!;
    const total = (offset: number, limbs = 1): bigint => readLimbs(this.#machine, this.#totals + offset, limbs);
    const [relativeSum, worstRelative] = this.#machine.float64s(this.#totals + Total.relative, 2);
    return {
      ...emptyTally(),
      count: ones(probes.counted),
      invalid: ones(probes.invalid),
      overflows: ones(probes.overflows),
      wrong: ones(probes.wrong),
      absolute: total(Total.absolute, 2),
      signed: sumOf(probes.errorTerms.map(({ wire, weight }) => weight * ones(wire))),
      squared: total(Total.squared, 4),
      worstDistance: total(Total.worst),
      worstInput: this.#worstInput,
      largestExact: total(Total.largestExact),
      nonzero: ones(probes.nonzero),
      relativeSum,
      worstRelative,
      bitErrors: probes.flips.map(ones),
      ...this.#breakdowns?.tally(),
    };
  }
}

/** The sum of `count` unsigned 64-bit counters of weight 2^0, 2^32 and so on. */
export function readLimbs(machine: Machine<unknown>, at: Pointer, count: number): bigint {
  const limbs = machine.int64s(at, count);
  return sumOf(range(count).map((limb) => BigInt.asUintN(64, limbs[limb]) << BigInt(32 * limb)));
}

/** The wires that the statistics read. All are 0 on padding, and all but the first two on an input that is left out. */
interface Probes {
  readonly invalid: Wire;
  readonly overflows: Wire;
  readonly counted: Wire;
  readonly wrong: Wire;
  readonly nonzero: Wire;
  readonly negative: Wire;
  readonly errorTerms: readonly Term[];
  readonly distance: Bus;
  readonly size: Bus;
  /** Which result bits are wrong. */
  readonly flips: Bus;
}

export function probesOf(net: Builder, miter: Miter, live: Wire, flipsOf?: NetlistComparison): Probes {
  const counted = net.and(live, miter.counted);
  const masked = (wires: Bus): Bus => wires.map((wire) => net.and(wire, counted));
  const error = { ...miter.error, wires: masked(miter.error.wires) };
  const size = masked(magnitude(net, miter.exact));
  const [shift, end] = flipsOf ? [flipsOf.designShift, flipsOf.designShift + flipsOf.resultBits] : [0, 0];
  const flips = zip(bitsOf(miter.actual, end), bitsOf(miter.exact, end)).map(([x, y]) => net.xor(x, y));
  return {
    counted,
    invalid: net.and(live, miter.invalid),
    overflows: net.and(live, miter.overflows),
    wrong: net.or(...error.wires),
    nonzero: net.or(...size),
    negative: signOf(error),
    errorTerms: termsOf(error),
    distance: magnitude(net, error),
    size,
    flips: masked(flips.slice(shift)),
  };
}
