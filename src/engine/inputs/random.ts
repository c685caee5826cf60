import type { Kernels } from "#abi/core";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import type { Machine, Pointer } from "../../runtime/machine.js";
import { BLOCK_INPUTS, LANE_BYTES } from "../programs/program.js";
import { aliasTables, type Choice } from "./alias.js";
import { fieldsOf, fieldValue, type Field, type InputBlock } from "./block.js";
import { cubesOf, magnitudeOf, type Cube } from "./cubes.js";
import type { Distribution } from "./distribution.js";

export type RandomKernels = Pick<Kernels, "randomWords" | "pickEntries" | "fitToCubes">;

export interface Draw {
  readonly seed: number;
  /** Draws every bit length of each operand often, and gives the inputs weights that make up for it. */
  readonly stratified?: boolean;
}

/** No stratified input weighs more, and the mean weight is 1. */
export const MAX_WEIGHT = 2;

export const STATE_WORDS = 16;
const PROBABILITY_DIGITS = 48;

/** The arguments with which a kernel finds a set of alias tables, and the probabilities of a word's bits. */
type Tables = [spans: Pointer, entries: Pointer];
type Digits = [digits: Pointer, count: number];

interface OperandDraw {
  readonly tables: Tables;
  readonly fields: readonly (Field & { readonly at: Pointer; readonly cubes: Pointer; readonly digits: Digits })[];
}

/**
 * Independent random inputs. A block depends only on the seed and its own number, so any thread can draw any block.
 *
 * @example
 * const load = planeLoader(machine, program.inputs);
 * const inputs = new RandomInputs(machine, distribution, { seed: 1 });
 * load(inputs.block(0));
 */
export class RandomInputs {
  readonly #machine: Machine<RandomKernels>;
  readonly #draw: Draw;
  readonly #state: Pointer;
  readonly #dice: Pointer;
  readonly #picks: Pointer;
  readonly #partOf: Pointer;
  readonly #weights: Pointer;
  readonly #fair: Digits;
  readonly #parts?: Tables;
  readonly #operands: readonly OperandDraw[];

  constructor(machine: Machine<RandomKernels>, { operands, parts }: Distribution, draw: Draw) {
    this.#machine = machine;
    this.#draw = draw;
    this.#state = machine.allocate(4 * STATE_WORDS);
    this.#dice = machine.allocate(2 * LANE_BYTES);
    this.#picks = machine.allocate(LANE_BYTES);
    this.#partOf = machine.allocate(LANE_BYTES);
    this.#weights = machine.allocate(8 * BLOCK_INPUTS);
    this.#fair = this.#storeDigits(range(32).map(() => 0.5));
    if (parts.length > 1) this.#parts = this.#storeTables([parts.map(({ share }) => ({ share, weight: 1 }))]);

    const natural = draw.stratified ? MAX_WEIGHT ** (-1 / operands.length) : 1;
    this.#operands = fieldsOf(operands).map((fields, operand) => {
      const cubes = parts.map(({ marginals }) => cubesOf(marginals[operand], operands[operand]));
      const marginal = parts[0].marginals[operand];
      return {
        tables: this.#storeTables(cubes.map((ofPart) => stratify(ofPart, natural))),
        fields: fields.map((field, index) => ({
          ...field,
          at: machine.allocate(LANE_BYTES),
          cubes: machine.store(cubeWords(cubes.flat(), index, field.width)),
          digits: "ones" in marginal ? this.#storeDigits(marginal.ones.slice(32 * index, 32 * index + 32)) : this.#fair,
        })),
      };
    });
  }

  /** The first `count` inputs of a block. Its arrays are views of the machine's memory: allocate nothing meanwhile. */
  block(index: number, count = BLOCK_INPUTS): InputBlock {
    const machine = this.#machine;
    machine.uint32s(this.#state, STATE_WORDS).set(stateOf(this.#draw.seed, index));
    const weights = machine.float64s(this.#weights, BLOCK_INPUTS).fill(1);
    if (this.#parts) {
      machine.uint32s(this.#partOf, BLOCK_INPUTS).fill(0);
      this.#pick(this.#partOf, this.#parts);
    }
    const fields = this.#operands.flatMap(({ tables, fields }) => {
      this.#pick(this.#picks, tables);
      return fields.map(({ offset, width, at, cubes, digits }) => {
        machine.kernels.randomWords(at, this.#state, ...digits);
        machine.kernels.fitToCubes(at, this.#picks, cubes);
        return { offset, width, lanes: machine.uint32s(at, BLOCK_INPUTS) };
      });
    });
    return { count, fields, ...(this.#draw.stratified && { weights }) };
  }

  #pick(picks: Pointer, tables: Tables): void {
    const { kernels } = this.#machine;
    kernels.randomWords(this.#dice, this.#state, ...this.#fair);
    kernels.randomWords(this.#dice + LANE_BYTES, this.#state, ...this.#fair);
    kernels.pickEntries(picks, this.#weights, this.#dice, this.#partOf, ...tables);
  }

  #storeTables(tables: readonly (readonly Choice[])[]): Tables {
    const { spans, entries } = aliasTables(tables);
    return [this.#machine.store(spans), this.#machine.store(entries)];
  }

  /** The binary digits of each bit's probability, from the last that is not 0 in all. */
  #storeDigits(ones: readonly number[]): Digits {
    const scaled = ones.map((one) => Math.min(Math.round(one * 2 ** PROBABILITY_DIGITS), 2 ** PROBABILITY_DIGITS - 1));
    const digits = range(PROBABILITY_DIGITS).map((place) =>
      scaled.reduce((word, one, bit) => word | ((Math.floor(one / 2 ** place) % 2) << bit), 0),
    );
    const needed = digits.slice(digits.findIndex((word) => word !== 0));
    return [this.#machine.store(Int32Array.from(needed)), needed.length];
  }
}

/** A share `natural` of the draws follows the distribution, and the rest is spread evenly over the magnitudes. */
function stratify(cubes: readonly Cube[], natural: number): Choice[] {
  const strata = cubes.map(({ first }) => magnitudeOf(first));
  const totals = new Map<number, number>();
  cubes.forEach(({ share }, index) => totals.set(strata[index], (totals.get(strata[index]) ?? 0) + share));
  return cubes.map(({ share }, index) => {
    const total = totals.get(strata[index])!;
    const drawn = natural * total + (1 - natural) / totals.size;
    return { share: drawn * (share / total), weight: total / drawn };
  });
}

/** The fixed bits and the free bits of each cube, within one field. */
function cubeWords(cubes: readonly Cube[], index: number, width: number): Uint32Array {
  const words = new Uint32Array(2 * cubes.length);
  cubes.forEach(({ first, freeBits }, cube) => {
    words[2 * cube] = fieldValue(first, index, width);
    words[2 * cube + 1] = 2 ** Math.min(Math.max(freeBits - 32 * index, 0), 32) - 1;
  });
  return words;
}

export function stateOf(seed: number, block: number): number[] {
  const [bySeed, byBlock] = [new Random(seed), new Random(block)];
  return range(STATE_WORDS).map(() => new Random(bySeed.word() + 3 * byBlock.word()).word());
}
