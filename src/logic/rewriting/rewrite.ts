// Exact adders keep a weighted sum of wires: sum + 2·carry = x + y + z. Applied backwards from a circuit's result, that
// leaves the wires that enter its exact part, and the adders themselves need never be simulated. An adder need not look
// like one: signatures suggest which wire is the carry of a sum, and a step is taken only once it is proved.
import type { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, gateOutput, ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { abs } from "../../support/integers.js";
import { Signatures } from "../signatures.js";
import { IdentityProver } from "./identities.js";
import { LinearForm } from "./linear-form.js";
import { cofactorOf, isXor, nearGates, operandPairsIn, paritiesOf, type Parity } from "./parities.js";
import { hasMergedAdders, refit } from "./refit.js";

const SIGNATURE_WORDS = 16;
/** The gates behind a wire among which one of equal value is sought. */
const TWIN_GATES = 24;
const MAX_TWINS = 3;
/** A multiplexer whose select is rare only looks idle, and so then does the rest of its row. */
const MAX_FALSE_GATES = 3;

/** A word as a sum of the wires from which exact adders make it. `net` gains gates. */
export function linearFormOf(net: Builder, word: Bus): LinearForm {
  return new Rewriter(net, word).formOfWord();
}

/** Takes a wire out of a form, and returns the wires that came in for it. */
type Step = (form: LinearForm, wire: Wire) => readonly Wire[] | undefined;

interface Pending {
  readonly wire: Wire;
  /** Of its weight, when it was listed. */
  readonly size: bigint;
}

const byUrgency = (x: Pending, y: Pending): number => (x.size === y.size ? x.wire - y.wire : x.size < y.size ? -1 : 1);

/** Rewrites sums of the wires behind one word. */
export class Rewriter {
  readonly #net: Builder;
  readonly #word: Bus;
  readonly #signatures = new Signatures(SIGNATURE_WORDS);
  #madeProver?: IdentityProver;
  /** The wires that have no twin, and are no sum without a carry. */
  readonly #settled = new Set<Wire>();
  readonly #carryInputs = new Map<Wire, Wire[][]>();
  readonly #triedAtTop = new Set<Wire>();
  /** A cofactor is a new gate, so only this count makes sure that the rewriting ends. */
  #cofactorsLeft: number;
  #falseGates = 0;

  constructor(net: Builder, word: Bus) {
    this.#cofactorsLeft = net.netlist.gates.length;
    this.#net = net;
    this.#word = word;
  }

  formOfWord(): LinearForm {
    const form = new LinearForm(this.#net, this.#word.length);
    this.#word.forEach((wire, bit) => form.add(wire, 1n << BigInt(bit)));
    this.rewrite(form);
    if (hasMergedAdders(form)) refit(form, this.#signatures, () => this.rewrite(form));
    return form;
  }

  /** The bolder steps come last: a sum that only waits for its carry looks like one that has none. */
  rewrite(form: LinearForm): void {
    const plain: Step = (form, wire) => this.#throughAdder(form, wire);
    const hidden: Step = (form, wire) => plain(form, wire) ?? this.#throughHiddenAdder(form, wire);
    const regrouped: Step = (form, wire) => this.#fromCarry(form, wire);
    const lone: Step = (form, wire) => this.#toTwin(form, wire) ?? this.#withoutCarry(form, wire);
    while (
      this.#pass(form, plain) ||
      this.#pass(form, hidden) ||
      this.#pass(form, regrouped, true) ||
      this.#pass(form, lone, true)
    );
  }

  /** An equal wire that is a full adder's carry, if `wire` is the carry of a look-ahead adder. */
  asMajority(wire: Wire): Wire | undefined {
    const net = this.#net;
    const { netlist } = net;
    const near = this.#prover.carryLogicOf(wire);
    for (const [first, second] of near.flatMap((gate) => pairsOf(faninsOf(netlist, gate)))) {
      // The inner gates of a compressor can form a majority too, but they are no adder's rows.
      if (![first, second].some((pin) => this.#prover.isBorder(net.plain(pin)))) continue;
      for (let flips = 0; flips < 4; flips++) {
        if (!this.#looksDecisive(wire, first, second, flips)) continue;
        const [x, y] = this.#flipped([first, second], flips);
        // The column's propagate may be built from other wires than x and y.
        const propagates = this.lookalikesOf(
          net.xor(x, y),
          near.flatMap((gate) => faninsOf(netlist, gate)),
        );
        const carryIn = cofactorOf(net, near, [[x, ONE], [y, ZERO], ...propagates.map((same) => [same, ONE] as const)]);
        const majority = net.majority(x, y, carryIn);
        if (carryIn > ONE && this.#areEqual(wire, majority)) return majority;
      }
    }
    return undefined;
  }

  /** The candidates, or their inverses, that no random input tells from `wire`. */
  lookalikesOf(wire: Wire, candidates: readonly Wire[]): Wire[] {
    const signatures = this.#signatures.update(this.#net.netlist);
    const values = signatures.of(wire);
    const lookalikes = new Set<Wire>();
    for (const other of candidates) {
      const others = signatures.of(other);
      const flip = values[0] ^ others[0];
      if ((flip === 0 || flip === -1) && values.every((word, at) => (word ^ flip) === others[at]))
        lookalikes.add(flip === 0 ? other : this.#net.not(other));
    }
    return [...lookalikes];
  }

  /**
   * Heavy terms go first, since a sum waits for its carry to come out of the next column. Among equals the latest node
   * does, so that one which many paths reach is rewritten once.
   */
  #pass(form: LinearForm, step: Step, stopsAtFirst = false): boolean {
    const { weights } = form;
    const entryOf = (wire: Wire): Pending => ({ wire, size: abs(weights.get(wire) ?? 0n) });
    const isOpen = (wire: Wire): boolean => weights.has(wire) && !this.#isShallow(wire);
    const pending = [...weights.keys()].filter(isOpen).map(entryOf).sort(byUrgency);
    let hasChanged = false;
    for (let next = pending.pop(); next; next = pending.pop()) {
      const leaves = weights.has(next.wire) ? step(form, next.wire) : undefined;
      if (!leaves) continue;
      if (stopsAtFirst) return true;
      hasChanged = true;
      for (const leaf of leaves.map((leaf) => this.#net.plain(leaf)).filter(isOpen)) {
        const entry = entryOf(leaf);
        pending.splice(pending.findLastIndex((other) => byUrgency(other, entry) <= 0) + 1, 0, entry);
      }
    }
    return hasChanged;
  }

  /** An input or a partial product. */
  #isShallow(wire: Wire): boolean {
    const { gates, fanins } = this.#net.netlist;
    const isInput = (pin: number): boolean => gates[fanins[3 * wire + pin]] === Gate.Input;
    return gates[wire] === Gate.Input || (gates[wire] === Gate.And && isInput(0) && isInput(1));
  }

  /** For a sum made of XOR gates, whose carry is in the form or is past its top. */
  #throughAdder(form: LinearForm, sum: Wire): readonly Wire[] | undefined {
    const net = this.#net;
    const parities = paritiesOf(net.netlist, sum);
    if (parities.length === 0) return undefined;
    if (isAtTop(form, sum)) return this.#replace(form, sum, parities[0], 0, ZERO);

    const own = parities.at(-1)!;
    const [x, y, z] = own.leaves;
    const ownCarry = net.netlist.gates[sum] === Gate.Xor ? net.and(x, y) : net.majority(x, y, z);
    if (form.weights.has(ownCarry)) return this.#replace(form, sum, own, 0, ownCarry);
    const carries = this.#carriesFor(form, sum);
    for (const parity of parities) {
      for (const carry of carries) {
        const flips = this.#flipsOf(form, sum, parity, carry);
        if (flips !== undefined) return this.#replace(form, sum, parity, flips, carry);
      }
    }
    return undefined;
  }

  /** For a carry whose sum is in the form, but is not built from the same wires: synthesis regroups XOR gates. */
  #fromCarry(form: LinearForm, carry: Wire): readonly Wire[] | undefined {
    const net = this.#net;
    const weight = form.weights.get(carry)!;
    const gate = net.netlist.gates[carry];
    if (weight % 2n !== 0n || isXor(gate) || gate === Gate.FullSum) return undefined;
    const sums = this.#termsWeighing(form, weight / 2n).filter((wire) => !this.#isShallow(wire));
    if (sums.length === 0) return undefined;
    if (!this.#carryInputs.has(carry)) this.#carryInputs.set(carry, this.#inputsOfCarry(carry));
    for (const [x, y, z] of this.#carryInputs.get(carry)!) {
      const parity = net.xor(x, y, z);
      for (const twin of this.lookalikesOf(parity, sums)) {
        const sum = net.plain(twin);
        const step = { leaves: [x, y, z], isInverted: twin !== sum };
        const flips = this.#areEqual(twin, parity) ? this.#flipsOf(form, sum, step, carry) : undefined;
        if (flips !== undefined) return this.#replace(form, sum, step, flips, carry);
      }
    }
    return undefined;
  }

  /** Up to inverters, the wires of which a carry may be the majority. */
  #inputsOfCarry(carry: Wire): Wire[][] {
    const { netlist } = this.#net;
    const pins = faninsOf(netlist, carry);
    if (netlist.gates[carry] === Gate.FullCarry) return [pins];
    const majority = this.asMajority(carry);
    const half = pins.length === 2 ? [[...pins, ZERO]] : [];
    return majority === undefined ? half : [...half, faninsOf(this.#net.netlist, this.#net.plain(majority))];
  }

  /** For the sum of a carry-select adder: with two of the adder's inputs held at 0, it is the carry-in. */
  #throughHiddenAdder(form: LinearForm, sum: Wire): readonly Wire[] | undefined {
    const net = this.#net;
    const isTop = isAtTop(form, sum);
    const carries = isTop ? [ZERO] : this.#carriesFor(form, sum);
    if (carries.length === 0 || (isTop && this.#triedAtTop.has(sum))) return undefined;
    if (isTop) this.#triedAtTop.add(sum);
    const gate = net.netlist.gates[sum];
    const near = isXor(gate) || gate === Gate.FullSum ? [sum] : nearGates(net.netlist, [sum]);
    for (const [x, y] of operandPairsIn(net.netlist, near)) {
      const carry = isTop ? ZERO : carries.find((carry) => this.#looksLikeAdder(sum, carry, x, y));
      if (carry === undefined || this.#cofactorsLeft-- <= 0) continue;
      const ungated = gate === Gate.And || gate === Gate.Mux ? this.#pastGate(form, sum) : undefined;
      if (ungated) return ungated;
      const carryIn = cofactorOf(net, near, [
        [x, ZERO],
        [y, ZERO],
      ]);
      const parity = { leaves: [x, y, carryIn], isInverted: false };
      if (net.plain(carryIn) === sum || !this.#areEqual(sum, net.xor(x, y, carryIn))) continue;
      const flips = isTop ? 0 : this.#flipsOf(form, sum, parity, carry);
      if (flips !== undefined) return this.#replace(form, sum, parity, flips, carry);
    }
    return undefined;
  }

  /** For a sum behind a gate that changes nothing, and is there to save power or time. */
  #pastGate(form: LinearForm, wire: Wire): readonly Wire[] | undefined {
    for (const twin of this.lookalikesOf(wire, faninsOf(this.#net.netlist, wire))) {
      if (this.#falseGates < MAX_FALSE_GATES && this.#areEqual(wire, twin)) return this.#toWire(form, wire, twin);
      this.#falseGates++;
    }
    return undefined;
  }

  /** For a wire that repeats an earlier one. */
  #toTwin(form: LinearForm, wire: Wire): readonly Wire[] | undefined {
    if (this.#settled.has(wire)) return undefined;
    const { netlist } = this.#net;
    const behind = nearGates(netlist, [wire], TWIN_GATES).flatMap((gate) => faninsOf(netlist, gate));
    const twins = this.lookalikesOf(wire, [ZERO, ...behind]).slice(0, MAX_TWINS);
    const twin = twins.find((other) => this.#areEqual(wire, other));
    return twin === undefined ? undefined : this.#toWire(form, wire, twin);
  }

  /** For a sum whose carry is constant, and so is not built. */
  #withoutCarry(form: LinearForm, wire: Wire): readonly Wire[] | undefined {
    if (this.#settled.has(wire)) return undefined;
    for (const parity of paritiesOf(this.#net.netlist, wire)) {
      const flips = this.#flipsOf(form, wire, parity, ZERO);
      if (flips !== undefined) return this.#replace(form, wire, parity, flips, ZERO);
    }
    this.#settled.add(wire);
    return undefined;
  }

  #toWire(form: LinearForm, wire: Wire, twin: Wire): readonly Wire[] {
    return this.#replace(form, wire, { leaves: [twin], isInverted: false }, 0, ZERO);
  }

  /** `carry` is the majority of the leaves, each inverted where its bit of `flips` is set. */
  #replace(form: LinearForm, sum: Wire, { leaves, isInverted }: Parity, flips: number, carry: Wire): readonly Wire[] {
    const weight = form.weights.get(sum)!;
    const sign = isInverted !== hasOddOnes(flips) ? -1n : 1n;
    form.add(sum, -weight);
    if (sign < 0) form.add(ONE, weight);
    for (const leaf of this.#flipped(leaves, flips)) form.add(leaf, sign * weight);
    form.add(carry, -2n * sign * weight);
    return leaves;
  }

  /** The terms that weigh twice as much as a sum. */
  #carriesFor(form: LinearForm, sum: Wire): Wire[] {
    const terms = this.#termsWeighing(form, form.reduce(2n * form.weights.get(sum)!));
    return this.#readsInputs(sum) ? terms : terms.filter((wire) => !this.#isShallow(wire));
  }

  /** With either sign. */
  #termsWeighing(form: LinearForm, weight: bigint): Wire[] {
    const negated = -weight;
    const terms: Wire[] = [];
    form.weights.forEach((other, wire) => (other === weight || other === negated) && terms.push(wire));
    return terms;
  }

  #readsInputs(wire: Wire): boolean {
    const { netlist } = this.#net;
    return faninsOf(netlist, wire).some((pin) => netlist.gates[this.#net.plain(pin)] === Gate.Input);
  }

  /** The leaves to invert so that `carry` is proved to be their majority, and leaves the form along with the sum. */
  #flipsOf(form: LinearForm, sum: Wire, { leaves, isInverted }: Parity, carry: Wire): number | undefined {
    const twice = 2n * form.weights.get(sum)!;
    this.#signatures.update(this.#net.netlist);
    for (let flips = 0; flips < 8; flips++) {
      if (!this.#signatures.looksLikeMajority(carry, leaves, flips)) continue;
      const weight = form.reduce(isInverted !== hasOddOnes(flips) ? -twice : twice);
      if (carry !== ZERO && form.weights.get(carry) !== weight) continue;
      const [x, y, z] = this.#flipped(leaves, flips);
      if (this.#areEqual(carry, this.#net.majority(x, y, z))) return flips;
    }
    return undefined;
  }

  /** Whether `x` and `y` seem to be two inputs of an adder with this sum and carry, in any polarity. */
  #looksLikeAdder(sum: Wire, carry: Wire, x: Wire, y: Wire): boolean {
    const values = this.#signatures.update(this.#net.netlist).values;
    for (let flips = 0; flips < 8; flips++) {
      let word = 0;
      for (; word < SIGNATURE_WORDS; word++) {
        const first = values[x * SIGNATURE_WORDS + word];
        const second = values[y * SIGNATURE_WORDS + word];
        const third = values[sum * SIGNATURE_WORDS + word] ^ first ^ second;
        const majority = gateOutput(
          Gate.FullCarry,
          first ^ -(flips & 1),
          second ^ -((flips >> 1) & 1),
          third ^ -(flips >> 2),
        );
        if (majority !== values[carry * SIGNATURE_WORDS + word]) break;
      }
      if (word === SIGNATURE_WORDS) return true;
    }
    return false;
  }

  /** Whether `carry` took the value of `x` and `y`, flipped, wherever they agreed, which they did both ways. */
  #looksDecisive(carry: Wire, x: Wire, y: Wire, flips: number): boolean {
    const values = this.#signatures.update(this.#net.netlist).values;
    let [bothOne, bothZero] = [0, 0];
    for (let word = 0; word < SIGNATURE_WORDS; word++) {
      const first = values[x * SIGNATURE_WORDS + word] ^ -(flips & 1);
      const second = values[y * SIGNATURE_WORDS + word] ^ -(flips >> 1);
      const value = values[carry * SIGNATURE_WORDS + word];
      if ((value ^ first) & (value ^ second)) return false;
      bothOne |= first & second;
      bothZero |= ~(first | second);
    }
    return bothOne !== 0 && bothZero !== 0;
  }

  #areEqual(x: Wire, y: Wire): boolean {
    if (x === y) return true;
    const [xs, ys] = [this.#valuesOf(x), this.#valuesOf(y)];
    if (xs.some((word, at) => word !== ys[at])) return false;
    return this.#prover.provesEqual(x, y);
  }

  /** Adder cells need none. */
  get #prover(): IdentityProver {
    return (this.#madeProver ??= new IdentityProver(this.#net, this.#word));
  }

  #valuesOf(wire: Wire): Int32Array {
    return this.#signatures.update(this.#net.netlist).of(wire);
  }

  #flipped(leaves: readonly Wire[], flips: number): Wire[] {
    return leaves.map((leaf, index) => ((flips >> index) & 1 ? this.#net.not(leaf) : leaf));
  }
}

/** Whether a carry out of this wire's column would be lost, so that any parity may be taken apart. */
function isAtTop(form: LinearForm, wire: Wire): boolean {
  return form.reduce(2n * form.weights.get(wire)!) === 0n;
}

function pairsOf(wires: readonly Wire[]): [Wire, Wire][] {
  return wires.flatMap((first, at) => wires.slice(at + 1).map((second): [Wire, Wire] => [first, second]));
}

function hasOddOnes(flips: number): boolean {
  return ((flips ^ (flips >> 1) ^ (flips >> 2)) & 1) === 1;
}
