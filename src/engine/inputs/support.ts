// Every input that a distribution can give, with its probability.
import { range, sum } from "../../support/arrays.js";
import { memoized } from "../../support/memo.js";
import type { WordShape } from "../comparison/comparison.js";
import { BLOCK_INPUTS } from "../programs/program.js";
import { fieldsOf, fieldValue, type Field, type InputBlock } from "./block.js";
import { chanceOfBits, cubesOf, type Cube } from "./cubes.js";
import { supportSize, type Distribution, type Part } from "./distribution.js";

/** Independent bits are listed this many at a time. */
const BITS_PER_AXIS = 12;

/** An axis up to this long is written out once, if it is the one that changes fastest. */
const MAX_TABLE = 2 ** 18;

/** The values of some fields, numbered: one digit of an input's place in its part. */
class Axis {
  readonly size: number;
  readonly #fields: readonly Field[];
  /** The number of each cube's first value, and then `size`. */
  readonly #starts: Float64Array;
  readonly #chances: Float64Array;
  /** For each field, its bits in each cube's first value. */
  readonly #firsts: Uint32Array[];
  readonly #lanes: Uint32Array[];
  #table?: { lanes: Uint32Array[]; chances: Float64Array };

  constructor(fields: readonly Field[], cubes: readonly Cube[]) {
    let size = 0;
    this.#starts = Float64Array.from([0, ...cubes.map(({ freeBits }) => (size += 2 ** freeBits))]);
    this.#chances = Float64Array.from(cubes, ({ share, freeBits }) => share / 2 ** freeBits);
    this.#firsts = fields.map(({ width }, index) =>
      Uint32Array.from(cubes, ({ first }) => fieldValue(first, index, width)),
    );
    this.size = size;
    this.#fields = fields;
    this.#lanes = fields.map(() => new Uint32Array(BLOCK_INPUTS));
  }

  /** The fields of the block from place `start`, as the fastest axis. It sets `weights` to their probabilities. */
  lead(start: number, weights: Float64Array): InputBlock["fields"] {
    if (this.size > MAX_TABLE) return this.follow(start, 1, weights.fill(1));
    if (!this.#table) {
      const length = this.size + BLOCK_INPUTS;
      this.#table = {
        lanes: this.#fields.map(() => new Uint32Array(length)),
        chances: new Float64Array(length).fill(1),
      };
      this.#write(this.#table.lanes, this.#table.chances, 0, 1);
    }
    const { lanes, chances } = this.#table;
    const [from, to] = [start % this.size, (start % this.size) + BLOCK_INPUTS];
    weights.set(chances.subarray(from, to));
    return this.#fields.map((field, index) => ({ ...field, lanes: lanes[index].subarray(from, to) }));
  }

  /** The same where `stride` places in a row share a value. It multiplies `weights` by their probabilities. */
  follow(start: number, stride: number, weights: Float64Array): InputBlock["fields"] {
    this.#write(this.#lanes, weights, start, stride);
    return this.#fields.map((field, index) => ({ ...field, lanes: this.#lanes[index] }));
  }

  /** Goes by runs: of one value, or with a stride of 1, of values that count up in the lowest field alone. */
  #write(lanes: readonly Uint32Array[], weights: Float64Array, start: number, stride: number): void {
    const starts = this.#starts;
    let value = Math.floor(start / stride) % this.size;
    let cube = this.#cubeOf(value);
    for (let lane = 0, end; lane < weights.length; lane = end) {
      const offset = value - starts[cube];
      const values = stride > 1 ? 1 : Math.min(starts[cube + 1] - value, 2 ** 32 - (offset >>> 0));
      end = Math.min(lane + values * stride - (lane === 0 ? start % stride : 0), weights.length);
      for (let field = 0, bits = offset; field < lanes.length; field++, bits /= 2 ** 32)
        writeRun(lanes[field], lane, end, this.#firsts[field][cube] | bits, stride === 1 && field === 0);
      scale(weights, lane, end, this.#chances[cube]);
      value += values;
      if (value === starts[cube + 1]) cube++;
      if (value === this.size) value = cube = 0;
    }
  }

  #cubeOf(value: number): number {
    let cube = 0;
    for (let step = 2 ** (31 - Math.clz32(this.#starts.length)); step >= 1; step /= 2)
      if (cube + step < this.#starts.length && this.#starts[cube + step] <= value) cube += step;
    return cube;
  }
}

function writeRun(lanes: Uint32Array, start: number, end: number, first: number, counts: boolean): void {
  if (!counts) lanes.fill(first, start, end);
  else for (let lane = start; lane < end; lane++) lanes[lane] = first++;
}

function scale(weights: Float64Array, start: number, end: number, factor: number): void {
  for (let lane = start | 0; lane < (end | 0); lane++) weights[lane] *= factor;
}

function axesOf(operands: readonly WordShape[], { marginals, share }: Part): Axis[] {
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
  // The part's own share is an axis of one value and no bits.
  if (share < 1) axes.push(new Axis([], [{ first: 0n, freeBits: 0, share }]));
  // The longest axis changes fastest, so that the others come in long runs.
  return axes.sort((x, y) => y.size - x.size);
}

/** A distribution of one part may serve thousands of circuits. A mixture can have too many parts to keep their axes. */
const soleAxesOf = /* @__PURE__ */ memoized(({ operands, parts }: Distribution) => axesOf(operands, parts[0]));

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

  /** Its arrays hold until the next block of this distribution, from any source. */
  block(index: number): InputBlock {
    const { operands, parts } = this.#distribution;
    let [part, start] = [0, index * BLOCK_INPUTS];
    while (start >= this.#sizes[part]) start -= Math.ceil(this.#sizes[part++] / BLOCK_INPUTS) * BLOCK_INPUTS;
    if (this.#current?.part !== part)
      this.#current = {
        part,
        axes: parts.length === 1 ? soleAxesOf(this.#distribution) : axesOf(operands, parts[part]),
      };

    const [fastest, ...others] = this.#current.axes;
    const weights = this.#weights;
    const fields = [...fastest.lead(start, weights)];
    let stride = fastest.size;
    for (const axis of others) {
      fields.push(...axis.follow(start, stride, weights));
      stride *= axis.size;
    }
    return { count: Math.min(BLOCK_INPUTS, this.#sizes[part] - start), fields, weights };
  }
}
