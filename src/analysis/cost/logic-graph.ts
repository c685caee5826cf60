import { Gate, ONE } from "../../circuit/netlist.js";
import { inputBitsOf, type Cycle } from "./cycle.js";
import { dependsOn, VARIABLES, type TruthTable } from "./truth-table.js";

/** Twice the number of a node, plus 1 for its inverse. Node 0 is the constant 0, and the input bits follow. */
export type Literal = number;

/** A number of its own for each `x` < `y`. It stays a small integer in a small graph, which keeps a `Map` fast. */
const pairKey = (x: number, y: number): number => (y * (y - 1)) / 2 + x;

/**
 * A circuit as two-input ANDs and XORs with free inversions. It forgets how the circuit was written down, so that adder
 * cells, plain gates and an and-inverter graph of the same logic are all priced alike.
 */
export class LogicGraph {
  readonly left: Literal[] = [];
  readonly right: Literal[] = [];
  readonly isXor: boolean[] = [];
  readonly firstGate: number;
  outputs: readonly Literal[];
  readonly #known = new Map<number, Literal>();
  readonly #isRedundant: boolean;

  constructor(cycle: Cycle) {
    const { gates, fanins } = cycle.netlist;
    this.#isRedundant = cycle.isRedundant;
    this.firstGate = 1 + inputBitsOf(cycle);
    for (let node = 0; node < this.firstGate; node++) this.#append(false, 0, 0);
    const literals = new Int32Array(gates.length);
    literals[ONE] = 1;
    for (let wire = 2, at = 6; wire < gates.length; wire++, at += 3) {
      literals[wire] =
        gates[wire] === Gate.Input
          ? 2 * (wire - 1)
          : this.#translate(gates[wire], literals[fanins[at]], literals[fanins[at + 1]], literals[fanins[at + 2]]);
    }
    this.outputs = cycle.outputs.flatMap(({ wires }) => wires.map((wire) => literals[wire]));
  }

  get size(): number {
    return this.left.length;
  }

  /** How many gates and outputs read each node. A node that the outputs do not need has none. */
  countReaders(outputs = this.outputs): Int32Array {
    const readers = new Int32Array(this.size);
    for (const output of outputs) readers[output >> 1]++;
    for (let node = this.size - 1; node >= this.firstGate; node--) {
      if (readers[node] === 0) continue;
      readers[this.left[node] >> 1]++;
      readers[this.right[node] >> 1]++;
    }
    return readers;
  }

  /** A gate's value, given those of the nodes that it reads. */
  apply(node: number, left: TruthTable, right: TruthTable): TruthTable {
    return combine(this.isXor[node], left ^ -(this.left[node] & 1), right ^ -(this.right[node] & 1));
  }

  and(x: Literal, y: Literal): Literal {
    if (x > y) return this.and(y, x);
    if (x === 0 || x === (y ^ 1)) return 0;
    return x === 1 || x === y ? y : this.#gate(false, x, y);
  }

  or(x: Literal, y: Literal): Literal {
    return this.and(x ^ 1, y ^ 1) ^ 1;
  }

  xor(x: Literal, y: Literal): Literal {
    if (x > y) return this.xor(y, x);
    return x <= 1 || x >> 1 === y >> 1 ? x ^ y : this.#gate(true, x & ~1, y & ~1) ^ ((x ^ y) & 1);
  }

  majority(x: Literal, y: Literal, z: Literal): Literal {
    return this.or(this.and(x, y), this.and(this.xor(x, y), z));
  }

  #translate(gate: number, x: Literal, y: Literal, z: Literal): Literal {
    if (gate === Gate.Keep) return x;
    if (gate === Gate.Not) return x ^ 1;
    if (gate === Gate.And || gate === Gate.HalfCarry) return this.and(x, y);
    if (gate === Gate.Or) return this.or(x, y);
    if (gate === Gate.Xor || gate === Gate.HalfSum) return this.xor(x, y);
    if (gate === Gate.Mux) return this.or(this.and(x, y), this.and(x ^ 1, z));
    return gate === Gate.FullSum ? this.xor(this.xor(x, y), z) : this.majority(x, y, z);
  }

  #gate(isXor: boolean, x: Literal, y: Literal): Literal {
    if (this.#isRedundant) return this.#append(isXor, x, y);
    const key = isXor ? -pairKey(x, y) : pairKey(x, y);
    let literal = this.#known.get(key);
    if (literal !== undefined) return literal;
    literal = this.#simplify(isXor, x, y) ?? this.#append(isXor, x, y);
    this.#known.set(key, literal);
    return literal;
  }

  #append(isXor: boolean, x: Literal, y: Literal): Literal {
    this.left.push(x);
    this.right.push(y);
    return 2 * (this.isXor.push(isXor) - 1);
  }

  /** Where the operands share a fan-in, two levels may come down to one: an XOR made of three ANDs, or (a ⊕ b) ⊕ a. */
  #simplify(isXor: boolean, x: Literal, y: Literal): Literal | undefined {
    const early = x >> 1;
    const late = y >> 1;
    if (late < this.firstGate) return undefined;
    const opensEarly = !this.#reads(late, early);
    const sharesFanin = this.#reads(late, this.left[early] >> 1) || this.#reads(late, this.right[early] >> 1);
    if (opensEarly && !sharesFanin) return undefined;

    const leaves: number[] = [];
    const variable = (literal: Literal): TruthTable => {
      if (!leaves.includes(literal >> 1)) leaves.push(literal >> 1);
      return VARIABLES[leaves.indexOf(literal >> 1)];
    };
    const opened = (node: number): TruthTable =>
      this.apply(node, variable(this.left[node]), variable(this.right[node]));
    const xTable = (opensEarly ? opened(early) : variable(x)) ^ -(x & 1);
    const table = combine(isXor, xTable, opened(late) ^ -(y & 1));
    const used = [0, 1, 2].filter((index) => dependsOn(table, index));
    if (used.length > 2) return undefined;
    const [p = 0, q = 0] = used.map((index) => 2 * leaves[index]);
    const [pRow = 0, qRow = 0] = used.map((index) => 1 << index);
    return this.#ofTwo(
      p,
      q,
      [0, pRow, qRow, pRow + qRow].map((row) => (table >> row) & 1),
    );
  }

  #reads(reader: number, node: number): boolean {
    return this.left[reader] >> 1 === node || this.right[reader] >> 1 === node;
  }

  /** The function of `p` and `q` with these four values. One that it does not depend on is the constant 0. */
  #ofTwo(p: Literal, q: Literal, values: readonly number[]): Literal {
    const ones = values[0] + values[1] + values[2] + values[3];
    if (ones % 2 === 0) return this.xor(p, q) ^ values[0];
    const oddRow = values.indexOf(ones === 1 ? 1 : 0);
    return this.and(p ^ (~oddRow & 1), q ^ (~(oddRow >> 1) & 1)) ^ (ones === 1 ? 0 : 1);
  }
}

const combine = (isXor: boolean, x: TruthTable, y: TruthTable): TruthTable => (isXor ? x ^ y : x & y);
