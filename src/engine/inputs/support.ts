// Every input that a distribution can give, with its probability.
import { range, sum } from "../../support/arrays.js";
import type { WordShape } from "../comparison.js";
import { BLOCK_INPUTS } from "../program.js";
import { fieldsOf, fieldValue, type Field, type InputBlock } from "./block.js";
import { chanceOfBits, cubesOf, type Cube } from "./cubes.js";
import { supportSize, type Distribution, type Part } from "./distribution.js";

/** Independent bits are listed this many at a time. */
const BITS_PER_AXIS = 12;

/** The values of some fields, numbered: one digit of an input's place in its part. */
class Axis {
  readonly size: number;
  readonly fields: InputBlock["fields"];
  /** The number of each cube's first value, and then `size`. */
  readonly #starts: Float64Array;
  readonly #chances: Float64Array;
  /** For each field, its bits in each cube's first value. */
  readonly #firsts: Uint32Array[];

  constructor(fields: readonly Field[], cubes: readonly Cube[]) {
    let size = 0;
    this.#starts = Float64Array.from([0, ...cubes.map(({ freeBits }) => (size += 2 ** freeBits))]);
    this.#chances = Float64Array.from(cubes, ({ share, freeBits }) => share / 2 ** freeBits);
    this.#firsts = fields.map(({ width }, index) =>
      Uint32Array.from(cubes, ({ first }) => fieldValue(first, index, width)),
    );
    this.size = size;
    this.fields = fields.map((field) => ({ ...field, lanes: new Uint32Array(BLOCK_INPUTS) }));
  }

  /** Fills the lanes for the places from `start` up, of which `stride` in a row share a value. */
  fill(start: number, stride: number, weights: Float64Array): void {
    this.fields.forEach(({ lanes }, index) => {
      const [starts, chances, firsts] = [this.#starts, this.#chances, this.#firsts[index]];
      const scale = 2 ** (-32 * index);
      let value = Math.floor(start / stride) % this.size;
      let cube = this.#cubeOf(value);
      for (let lane = 0, run = stride - (start % stride); lane < BLOCK_INPUTS; run = stride) {
        const word = firsts[cube] | ((value - starts[cube]) * scale);
        const chance = index === 0 ? chances[cube] : 1;
        for (const end = Math.min(lane + run, BLOCK_INPUTS) | 0; lane < end; lane++) {
          lanes[lane] = word;
          weights[lane] *= chance;
        }
        if (++value === starts[cube + 1]) cube++;
        if (value === this.size) value = cube = 0;
      }
    });
  }

  #cubeOf(value: number): number {
    let cube = 0;
    for (let step = 2 ** (31 - Math.clz32(this.#starts.length)); step >= 1; step /= 2)
      if (cube + step < this.#starts.length && this.#starts[cube + step] <= value) cube += step;
    return cube;
  }
}

function axesOf(operands: readonly WordShape[], { marginals }: Part): Axis[] {
  const [words, pieces] = [fieldsOf(operands), fieldsOf(operands, BITS_PER_AXIS)];
  const axes = marginals.flatMap((marginal, operand) => {
    if ("spans" in marginal) return [new Axis(words[operand], cubesOf(marginal, operands[operand]))];
    return pieces[operand].map((field, index) => {
      const ones = marginal.ones.slice(BITS_PER_AXIS * index, BITS_PER_AXIS * (index + 1));
      const values = range(2 ** field.width).map(BigInt);
      const cubes = values.map((first) => ({ first, freeBits: 0, share: chanceOfBits(ones, first) }));
      return new Axis(
        [field],
        cubes.filter(({ share }) => share > 0),
      );
    });
  });
  // The longest axis changes fastest, so that the others come in long runs.
  return axes.sort((x, y) => y.size - x.size);
}

function partSizes({ operands, parts }: Distribution): number[] {
  return parts.map((part) => Number(supportSize({ operands, parts: [part] })));
}

/** Each part starts a block. */
export function supportBlocks(distribution: Distribution): number {
  return sum(partSizes(distribution).map((size) => Math.ceil(size / BLOCK_INPUTS)));
}

/** The inputs that can occur, in `supportBlocks` numbered blocks. There must be fewer than 2^53. */
export class SupportInputs {
  readonly #distribution: Distribution;
  readonly #sizes: number[];
  readonly #weights = new Float64Array(BLOCK_INPUTS);
  #current?: { part: number; axes: Axis[] };

  constructor(distribution: Distribution) {
    this.#distribution = distribution;
    this.#sizes = partSizes(distribution);
  }

  block(index: number): InputBlock {
    const { operands, parts } = this.#distribution;
    let [part, start] = [0, index * BLOCK_INPUTS];
    while (start >= this.#sizes[part]) start -= Math.ceil(this.#sizes[part++] / BLOCK_INPUTS) * BLOCK_INPUTS;
    if (this.#current?.part !== part) this.#current = { part, axes: axesOf(operands, parts[part]) };

    const { axes } = this.#current;
    const weights = this.#weights.fill(parts[part].share);
    let stride = 1;
    for (const axis of axes) {
      axis.fill(start, stride, weights);
      stride *= axis.size;
    }
    const count = Math.min(BLOCK_INPUTS, this.#sizes[part] - start);
    return { count, fields: axes.flatMap(({ fields }) => fields), weights };
  }
}
