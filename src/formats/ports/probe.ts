import type { Circuit, Port } from "../../circuit/circuit.js";
import { readPort } from "../../circuit/evaluate.js";
import { simulate, ZERO, type Netlist } from "../../circuit/netlist.js";
import { exactResult, type Operator } from "../../circuit/operation.js";
import { range, sum } from "../../support/arrays.js";
import { abs, bitLength, ratio, sumOf, wrap } from "../../support/integers.js";
import { Random } from "../../support/random.js";
import { widthOf, type Word } from "./buses.js";

/** One way to understand a circuit. */
export interface Reading {
  readonly op: Operator;
  readonly operands: readonly Port[];
  readonly result: Word;
  /** The result stands for its word times 2^`shift`. */
  readonly shift: number;
}

const BATCHES = 8;

/** Tries readings of a circuit against its behaviour on a few random inputs. */
export class Probe {
  readonly #batches: Int32Array[];
  readonly #netlist: Netlist;

  constructor({ netlist, inputs }: Circuit) {
    this.#netlist = netlist;
    const random = new Random(1);
    this.#batches = range(BATCHES).map(() => {
      const values = new Int32Array(netlist.gates.length);
      for (const wire of inputs.flatMap(({ wires }) => wires)) values[wire] = random.word();
      simulate(netlist, values);
      return values;
    });
  }

  /** Whether setting an input of one bit mostly moves the result by one. */
  actsAsCarry({ wires: [wire] }: Port, result: Port): boolean {
    const [low, high] = [0, -1].map((level) => {
      const values = this.#batches[0].with(wire, level);
      simulate(this.#netlist, values);
      return range(32).map((pattern) => readPort(result, values, pattern));
    });
    const steps = low.map((value, at) => high[at] - value);
    return [1n, -1n].some((one) => steps.filter((step) => step === one).length > 16);
  }

  /**
   * The bits of the exponent, if three words of one width behave like a floating-point product: its pattern is then
   * near the sum of the operands' patterns, less the pattern of 1.
   */
  exponentBits(a: Port, b: Port, result: Port): number | undefined {
    const magnitudeBits = widthOf(result) - 1;
    const excesses = this.#batches.flatMap((values) =>
      range(32).map((pattern) => {
        const [x, y, product] = [a, b, result].map((port) => readPort(port, values, pattern));
        return Number(wrap(x + y - product, magnitudeBits, false));
      }),
    );
    return range(2, Math.min(magnitudeBits, 12)).find((bits) => {
      const unit = 2 ** (magnitudeBits - bits);
      const one = (2 ** (bits - 1) - 1) * unit;
      return excesses.filter((excess) => Math.abs(excess - one) <= unit / 3).length > excesses.length / 2;
    });
  }

  /** How closely the result follows the exact one, whatever its scale: Pearson's r. */
  correlation({ op, operands, result }: Reading): number {
    const pairs = this.#batches.flatMap((values) =>
      range(32).map((pattern) => {
        const exact = exactResult(
          { kind: op },
          operands.map((port) => readPort(port, values, pattern)),
        );
        return [Number(exact ?? 0n), Number(readPort(result, values, pattern))];
      }),
    );
    const means = [0, 1].map((side) => sum(pairs.map((pair) => pair[side])) / pairs.length);
    const moment = (x: number, y: number): number =>
      sum(pairs.map((pair) => (pair[x] - means[x]) * (pair[y] - means[y])));
    return moment(0, 1) / Math.sqrt(moment(0, 0) * moment(1, 1));
  }

  /** The mean error over that of a constant: 0 for an exact circuit, and about 1 or more for a useless one. */
  misfit({ op, operands, result, shift }: Reading): number {
    const word = shifted(result, shift);
    const fit = (value: bigint): bigint => wrap(value, widthOf(word), word.signed);
    const distance = (x: bigint, y: bigint): bigint => abs(wrap(x - y, widthOf(word), true));
    const [exacts, errors]: bigint[][] = [[], []];
    for (const values of this.#batches) {
      for (let pattern = 0; pattern < 32; pattern++) {
        const exact = exactResult(
          { kind: op },
          operands.map((port) => readPort(port, values, pattern)),
        );
        if (exact === undefined) continue;
        const scaled = exact << BigInt(Math.max(-shift, 0));
        // Sums and products that overflow wrap around; what a divider then gives is anyone's guess.
        if (op === "div" && fit(scaled) !== scaled) continue;
        exacts.push(fit(scaled));
        errors.push(distance(readPort(word, values, pattern), scaled));
      }
    }
    const median = exacts.toSorted((x, y) => (x < y ? -1 : 1))[exacts.length >> 1];
    const spread = sumOf(exacts.map((exact) => distance(exact, median)));
    return spread === 0n ? Infinity : ratio(sumOf(errors), spread);
  }
}

export function shifted(result: Word, shift: number): Word {
  return { ...result, wires: [...range(shift).map(() => ZERO), ...result.wires] };
}

/** The bits that the exact result needs. */
export function fullWidth({ op, operands }: Pick<Reading, "op" | "operands">): number {
  const widths = operands.map(widthOf);
  if (op === "mul") return sum(widths);
  if (op === "square") return 2 * widths[0];
  if (op === "sqrt") return Math.ceil(widths[0] / 2);
  if (op === "div") return widths[0];
  return bitLength(sumOf(widths.map((width) => (1n << BigInt(width)) - 1n)));
}

/** Whether a designer would give this operation a result of this width. */
export function hasUsualWidth(reading: Reading): boolean {
  // The high part of a square looks like many a function of one operand.
  if (reading.op === "square" && reading.shift > 0) return false;
  const spare = widthOf(reading.result) + reading.shift - fullWidth(reading);
  return spare <= 1 && (reading.op === "div" || spare >= (reading.op === "mul" ? -1 : -2));
}
