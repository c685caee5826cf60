import { simulate } from "../../circuit/netlist.js";
import { range, sum } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import type { Cuts, Group } from "./cuts.js";
import type { FoldedForm } from "./folded.js";
import { lowestResult, signOfProduct, type ProductForm, type Tile } from "./tile.js";

const ROUNDS = 8;

/**
 * Whether, on some random inputs of a split tile, the sum of the tables is a multiple of 2^bits away from the result.
 * It serves an estimate of time alone: the kernels check every row for themselves.
 */
export function wrapsOften(form: ProductForm, tile: Tile, folded: FoldedForm, { groups }: Cuts): boolean {
  const random = new Random(1);
  const { netlist } = folded.net;
  const values = new Int32Array(netlist.gates.length);
  const [sign, lowest, modulus] = [signOfProduct(tile), lowestResult(form, tile), 2 ** form.bits];

  /** The results of 32 inputs, counted from the lowest up, with the column cut down to one group. */
  const wordsOn = (column: readonly number[], { firstBit, bits }: Group): number[] => {
    folded.columnBits.forEach(
      (wire, bit) => (values[wire] = bit >= firstBit && bit < firstBit + bits ? column[bit] : 0),
    );
    simulate(netlist, values);
    return range(32).map((pattern) => {
      const add = (word: number, wire: number, index: number): number =>
        (word + sign * form.weights[index] * ((values[wire] >> pattern) & 1)) % modulus;
      return (folded.wires.reduce(add, sign * form.constant - lowest) + modulus) % modulus;
    });
  };

  return range(ROUNDS).some(() => {
    for (const wire of folded.rowBits) values[wire] = random.word();
    const column = folded.columnBits.map(() => random.word());
    const parts = groups.map((group) => wordsOn(column, group));
    return wordsOn(column, { firstBit: 0, bits: 0 }).some((origin, pattern) => {
      const word = origin + sum(parts.map((words) => words[pattern] - origin));
      return word < 0 || word >= modulus;
    });
  });
}
