// Exact adders keep a weighted sum of wires: sum + 2·carry = x + y + z. Applied backwards from a circuit's result, that
// leaves the wires that enter its exact part, and the adders themselves need never be simulated.
import type { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, ONE, ZERO, type Bus, type Netlist, type Wire } from "../../circuit/netlist.js";
import { abs } from "../../support/integers.js";
import { isAlwaysZero } from "../prover.js";
import { Signatures } from "../signatures.js";
import { LinearForm } from "./linear-form.js";

/** Failed proofs are costly, and many of them mean that little more is to be found. */
const MAX_FAILED_PROOFS = 24;

/** A word as a sum of the wires from which exact adders make it. `net` gains gates, but none that the form needs. */
export function linearFormOf(net: Builder, word: Bus): LinearForm {
  const form = new LinearForm(net, word.length);
  word.forEach((wire, bit) => form.add(wire, 1n << BigInt(bit)));
  new Rewriter(net, form).run();
  return form;
}

/** `sum` = `leaves[0]` XOR `leaves[1]` XOR `leaves[2]`, inverted if `isInverted`. The last leaf may be `ZERO`. */
interface Parity {
  readonly leaves: readonly Wire[];
  readonly isInverted: boolean;
}

interface Pending {
  readonly wire: Wire;
  /** Of its weight, when it was listed. */
  readonly size: bigint;
}

const byUrgency = (x: Pending, y: Pending): number => (x.size === y.size ? x.wire - y.wire : x.size < y.size ? -1 : 1);

class Rewriter {
  readonly #net: Builder;
  readonly #form: LinearForm;
  /** As it was before the proofs added gates. */
  readonly #netlist: Netlist;
  readonly #signatures = new Signatures();
  readonly #refuted = new Set<Wire>();

  constructor(net: Builder, form: LinearForm) {
    this.#net = net;
    this.#form = form;
    this.#netlist = net.netlist;
  }

  run(): void {
    // A carry that is missing is looked for last: a sum that only waits for its carry looks the same.
    while (this.#pass(false) || this.#pass(true));
  }

  /**
   * Heavy terms go first, since a sum waits for its carry to come out of the next column. Among equals the latest node
   * does, so that one which many paths reach is rewritten once.
   */
  #pass(allowsNoCarry: boolean): boolean {
    const { weights } = this.#form;
    const entryOf = (wire: Wire): Pending => ({ wire, size: abs(weights.get(wire) ?? 0n) });
    const pending = [...weights.keys()].map(entryOf).sort(byUrgency);
    let hasChanged = false;
    for (let next = pending.pop(); next; next = pending.pop()) {
      const leaves = weights.has(next.wire) ? this.#rewrite(next.wire, allowsNoCarry) : undefined;
      if (!leaves) continue;
      if (allowsNoCarry) return true;
      hasChanged = true;
      for (const leaf of leaves) {
        const entry = entryOf(this.#netlist.gates[leaf] === Gate.Not ? this.#net.inverted(leaf) : leaf);
        if (entry.size > 0)
          pending.splice(pending.findLastIndex((other) => byUrgency(other, entry) <= 0) + 1, 0, entry);
      }
    }
    return hasChanged;
  }

  /** Replaces a sum and its carry by the adder's inputs, and returns those. */
  #rewrite(sum: Wire, allowsNoCarry: boolean): readonly Wire[] | undefined {
    const form = this.#form;
    const weight = form.weights.get(sum)!;
    const gate = this.#netlist.gates[sum];
    if (gate !== Gate.FullSum && !isXor(gate)) return undefined;
    const parities = this.#paritiesOf(sum);
    if (form.reduce(2n * weight) === 0n) return this.#replace(sum, parities[0], 0, ZERO);

    const ownCarry = this.#ownCarry(sum);
    if (form.weights.has(ownCarry)) return this.#replace(sum, parities.at(-1)!, 0, ownCarry);

    this.#signatures.update(this.#netlist);
    const carries = allowsNoCarry ? [ZERO] : this.#termsWeighing(2n * weight);
    for (const parity of parities) {
      for (const carry of carries) {
        for (let flips = 0; flips < 8; flips++) {
          const isInverted = parity.isInverted !== hasOddOnes(flips);
          const cancels = carry === ZERO || form.weights.get(carry) === form.reduce((isInverted ? -2n : 2n) * weight);
          if (cancels && this.#isCarry(carry, parity.leaves, flips)) return this.#replace(sum, parity, flips, carry);
        }
      }
    }
    return undefined;
  }

  /** `carry` is the majority of the leaves, each inverted where its bit of `flips` is set. */
  #replace(sum: Wire, { leaves, isInverted }: Parity, flips: number, carry: Wire): readonly Wire[] {
    const form = this.#form;
    const weight = form.weights.get(sum)!;
    const sign = isInverted !== hasOddOnes(flips) ? -1n : 1n;
    form.add(sum, -weight);
    if (sign < 0) form.add(ONE, weight);
    for (const leaf of this.#flipped(leaves, flips)) form.add(leaf, sign * weight);
    form.add(carry, -2n * sign * weight);
    return leaves;
  }

  /** The ways to read a node as an adder's sum: of three wires if it can be, then of its own fan-ins. */
  #paritiesOf(node: Wire): Parity[] {
    const { gates } = this.#netlist;
    if (gates[node] === Gate.FullSum) return [{ leaves: faninsOf(this.#netlist, node), isInverted: false }];
    const pins = faninsOf(this.#netlist, node);
    const wider = pins.flatMap((pin, index) => {
      const isInverted = gates[pin] === Gate.Not;
      const inner = isInverted ? this.#net.inverted(pin) : pin;
      return isXor(gates[inner]) ? [{ leaves: [...faninsOf(this.#netlist, inner), pins[1 - index]], isInverted }] : [];
    });
    return [...wider, { leaves: [...pins, ZERO], isInverted: false }];
  }

  /** The carry of an adder cell's sum. */
  #ownCarry(sum: Wire): Wire {
    const gate = this.#netlist.gates[sum];
    const [x, y, z = ZERO] = faninsOf(this.#netlist, sum);
    return gate === Gate.Xor ? this.#net.and(x, y) : this.#net.majority(x, y, z);
  }

  #termsWeighing(weight: bigint): Wire[] {
    const size = abs(this.#form.reduce(weight));
    const terms: Wire[] = [];
    this.#form.weights.forEach((other, wire) => abs(other) === size && terms.push(wire));
    return terms;
  }

  #isCarry(carry: Wire, leaves: readonly Wire[], flips: number): boolean {
    if (this.#refuted.size >= MAX_FAILED_PROOFS || !this.#signatures.looksLikeMajority(carry, leaves, flips))
      return false;
    const [x, y, z] = this.#flipped(leaves, flips);
    const differs = this.#net.xor(carry, this.#net.majority(x, y, z));
    if (!this.#refuted.has(differs) && isAlwaysZero(this.#net.netlist, differs)) return true;
    this.#refuted.add(differs);
    return false;
  }

  #flipped(leaves: readonly Wire[], flips: number): Wire[] {
    return leaves.map((leaf, index) => ((flips >> index) & 1 ? this.#net.not(leaf) : leaf));
  }
}

function isXor(gate: number): boolean {
  return gate === Gate.Xor || gate === Gate.HalfSum;
}

function hasOddOnes(flips: number): boolean {
  return ((flips ^ (flips >> 1) ^ (flips >> 2)) & 1) === 1;
}
