// Samples for a map. They take its cells in turn, so all cells get as many, and are random only within a cell.
import type { Machine, Pointer } from "../../runtime/machine.js";
import { range, sum } from "../../support/arrays.js";
import type { WordShape } from "../comparison/comparison.js";
import { BLOCK_INPUTS, LANE_BYTES } from "../programs/program.js";
import { fieldsOf, fieldValue, type Field, type InputBlock } from "./block.js";
import { STATE_WORDS, stateOf, type RandomKernels } from "./random.js";

/** Steps of this share of the cells spread out evenly, however few are taken. */
const GOLDEN_SECTION = 0.618034;

/** `cellBits` top bits of each of the first operands select a cell, and the first's are the low bits of its number. */
export class CellSamples {
  readonly #machine: Machine<RandomKernels>;
  readonly #sampling: { readonly samples: number; readonly seed: number };
  readonly #state: Pointer;
  readonly #fairDigit: Pointer;
  /** The cells in the order of their turns, repeated to fill whole blocks. */
  readonly #turns: Pointer;
  readonly #turnBlocks: number;
  /** `cubes` holds, for each cell, the field's fixed bits and the mask of its free bits. */
  readonly #fields: readonly (Field & { readonly at: Pointer; readonly cubes: Pointer })[];

  constructor(
    machine: Machine<RandomKernels>,
    operands: readonly WordShape[],
    cellBits: readonly number[],
    sampling: { readonly samples: number; readonly seed: number },
  ) {
    const cells = 2 ** sum(cellBits);
    const step = sampling.samples % cells === 0 ? 1 : (GOLDEN_SECTION * cells) | 1;
    const turns = new Uint32Array(Math.max(cells, BLOCK_INPUTS)).map((_, turn) => Math.imul(turn, step) & (cells - 1));
    this.#machine = machine;
    this.#sampling = sampling;
    this.#state = machine.allocate(4 * STATE_WORDS);
    this.#fairDigit = machine.store(Int32Array.of(-1));
    this.#turns = machine.store(turns);
    this.#turnBlocks = turns.length / BLOCK_INPUTS;
    this.#fields = fieldsOf(operands).flatMap((fields, operand) => {
      const [bits, below] = [cellBits[operand] ?? 0, sum(cellBits.slice(0, operand))];
      const run = 1n << BigInt(operands[operand].width - bits);
      return fields.map((field, index) => {
        const firsts = range(2 ** bits).map((bin) => fieldValue(BigInt(bin) * run, index, field.width));
        const cubes = new Uint32Array(2 * cells).fill(fieldValue(run - 1n, index, field.width));
        for (let cell = 0; cell < cells; cell++) cubes[2 * cell] = firsts[(cell >> below) % firsts.length];
        return { ...field, at: machine.allocate(LANE_BYTES), cubes: machine.store(cubes) };
      });
    });
  }

  /** Its arrays are views of the machine's memory: allocate nothing meanwhile. */
  block(index: number): InputBlock {
    const machine = this.#machine;
    const { samples, seed } = this.#sampling;
    machine.uint32s(this.#state, STATE_WORDS).set(stateOf(seed, index));
    const fields = this.#fields.map(({ offset, width, at, cubes }) => {
      machine.kernels.randomWords(at, this.#state, this.#fairDigit, 1);
      machine.kernels.fitToCubes(at, this.#turns + LANE_BYTES * (index % this.#turnBlocks), cubes);
      return { offset, width, lanes: machine.uint32s(at, BLOCK_INPUTS) };
    });
    return { count: Math.min(BLOCK_INPUTS, samples - index * BLOCK_INPUTS), fields };
  }
}
