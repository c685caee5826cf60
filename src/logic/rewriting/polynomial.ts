// A weighted sum of wires as a polynomial in the input bits, in which x² = x. That form is unique, so terms cancel in
// it that are built in quite different ways, as Booth rows and the partial products that they stand for are.
import type { Builder } from "../../circuit/builder.js";
import { faninsOf, Gate, ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { sizeOfMask, pickedBy } from "../../support/integers.js";
import { walk } from "../bdd/wire-bdds.js";
import { LinearForm } from "./linear-form.js";
import type { Rewriter } from "./rewrite.js";
import { supportsOf } from "./tabulate.js";

/** A wire of one side that reads more inputs than this is a variable of its own. */
const NARROW_SUPPORT = 4;
const WIDE_SUPPORT = 12;
const MAX_WIRE_MONOMIALS = 1024;
const MAX_FAILED_WIRES = 64;
/** Products of two monomials. */
const MAX_WORK = 4_000_000;
/** Two numbers of factors make one small integer. */
const FACTOR_BITS = 15;
const MAX_FACTORS = 2 ** FACTOR_BITS;

/** `weight` times a factor of each side, by their numbers. Factor 0 is the constant 1. */
export interface Monomial {
  readonly weight: bigint;
  readonly factors: readonly [number, number];
}

/** The products of variables that one side's factors stand for. */
export interface Side {
  /** Its inputs, and then any wires that read too many of them to be expanded, such as the bits of 3a. */
  readonly variables: Wire[];
  /** Masks of the variables. */
  readonly factors: bigint[];
}

/** `monomials` + `rest`, which holds the wires whose polynomials are too large. */
export interface Polynomial {
  readonly sides: readonly Side[];
  readonly monomials: readonly Monomial[];
  readonly rest: LinearForm;
}

/** The inputs are the builder's, in two sides: the first `split` of them, and the others. */
export function polynomialOf(form: LinearForm, inputs: Bus, split: number, maxSupport = WIDE_SUPPORT): Polynomial {
  return new Expansion(form.net, [inputs.slice(0, split), inputs.slice(split)], maxSupport).of(form);
}

/** The same sum with a wire for each monomial, once the adders within one side are rewritten away too. */
export function expanded(form: LinearForm, inputs: Bus, split: number, rewriter: Rewriter): LinearForm {
  const first = polynomialOf(form, inputs, split, NARROW_SUPPORT);
  const isPlain = first.sides.every(({ variables }) => variables.every((wire) => inputs.includes(wire)));
  return formOf(isPlain ? first : polynomialOf(withoutAdders(first, inputs, rewriter), inputs, split));
}

function formOf({ sides, monomials, rest }: Polynomial): LinearForm {
  const { net } = rest;
  const wireOf = (side: number, factor: number): Wire =>
    net.and(...pickedBy(sides[side].factors[factor], sides[side].variables));
  const form = rest.withBits(rest.bits);
  for (const { weight, factors } of monomials) form.add(net.and(wireOf(0, factors[0]), wireOf(1, factors[1])), weight);
  return form;
}

/** Each product of inputs has a weighted sum of the other variables as its coefficient, which is rewritten. */
function withoutAdders({ sides, monomials, rest }: Polynomial, inputs: Bus, rewriter: Rewriter): LinearForm {
  const { net, bits } = rest;
  const isInput = new Set(inputs);
  const coefficients = new Map<Wire, LinearForm>();
  for (const { weight, factors } of monomials) {
    const wires = sides.flatMap(({ variables, factors: masks }, side) => pickedBy(masks[factors[side]], variables));
    const product = net.and(...wires.filter((wire) => isInput.has(wire)));
    if (!coefficients.has(product)) coefficients.set(product, new LinearForm(net, bits));
    coefficients.get(product)!.add(net.and(...wires.filter((wire) => !isInput.has(wire))), weight);
  }
  const form = rest.withBits(bits);
  for (const [product, coefficient] of coefficients) {
    rewriter.rewrite(coefficient);
    form.add(product, coefficient.constant);
    coefficient.weights.forEach((weight, wire) => form.add(net.and(product, wire), weight));
  }
  return form;
}

/** Coefficients by the numbers of two factors, the second side's in the high bits. */
type Terms = Map<number, number>;

class Factors implements Side {
  readonly variables: Wire[];
  readonly factors = [0n];
  readonly #numbers = new Map([[0n, 0]]);
  readonly #products = new Map<number, number>();

  constructor(inputs: Bus) {
    this.variables = [...inputs];
  }

  ofVariable(wire: Wire): number {
    const known = this.variables.indexOf(wire);
    return this.#numberOf(1n << BigInt(known >= 0 ? known : this.variables.push(wire) - 1));
  }

  product(x: number, y: number): number {
    if (x === 0 || y === 0 || x === y) return x | y;
    const key = (x << FACTOR_BITS) | y;
    if (!this.#products.has(key)) this.#products.set(key, this.#numberOf(this.factors[x] | this.factors[y]));
    return this.#products.get(key)!;
  }

  #numberOf(mask: bigint): number {
    if (!this.#numbers.has(mask)) this.#numbers.set(mask, this.factors.push(mask) - 1);
    return this.#numbers.get(mask)!;
  }
}

class Expansion {
  readonly #net: Builder;
  readonly #sides: readonly Factors[];
  readonly #supports: readonly bigint[];
  readonly #firstSide: bigint;
  readonly #maxSupport: number;
  /** `undefined` for a wire that is too large. */
  readonly #known = new Map<Wire, Terms | undefined>([
    [ZERO, new Map()],
    [ONE, new Map([[0, 1]])],
  ]);
  #work = 0;

  constructor(net: Builder, sides: readonly Bus[], maxSupport: number) {
    this.#net = net;
    this.#sides = sides.map((inputs) => new Factors(inputs));
    this.#supports = supportsOf(net.netlist);
    this.#firstSide = (1n << BigInt(sides[0].length)) - 1n;
    this.#maxSupport = maxSupport;
  }

  of(form: LinearForm): Polynomial {
    const rest = new LinearForm(this.#net, form.bits);
    const totals = new Map([[0, form.constant]]);
    for (const [wire, weight] of form.weights) {
      const terms = rest.weights.size < MAX_FAILED_WIRES ? this.#termsOf(wire) : undefined;
      if (!terms) rest.add(wire, weight);
      terms?.forEach((count, key) => totals.set(key, (totals.get(key) ?? 0n) + BigInt(count) * weight));
    }
    const monomials = [...totals]
      .map(([key, total]): Monomial => ({
        weight: form.reduce(total),
        factors: [key % MAX_FACTORS, key >> FACTOR_BITS],
      }))
      .filter(({ weight }) => weight !== 0n);
    return { sides: this.#sides, monomials, rest };
  }

  #termsOf(root: Wire): Terms | undefined {
    const { netlist } = this.#net;
    const known = this.#known;
    const isVariable = (wire: Wire): boolean =>
      netlist.gates[wire] !== Gate.Not &&
      this.#sideOf(wire) >= 0 &&
      sizeOfMask(this.#supports[wire]) > this.#maxSupport;
    const { leaves, gates } = walk(netlist, [root], (wire) => known.has(wire) || isVariable(wire));
    for (const leaf of leaves.filter((leaf) => !known.has(leaf))) {
      const side = this.#sideOf(leaf);
      const factor = this.#sides[side].ofVariable(leaf);
      known.set(leaf, factor < MAX_FACTORS ? new Map([[factor << (side * FACTOR_BITS), 1]]) : undefined);
    }
    const isLost = leaves.some((leaf) => !known.get(leaf));
    for (const gate of isLost ? [] : gates) {
      const pins = faninsOf(netlist, gate).map((pin) => known.get(pin)!);
      const terms = this.#gate(netlist.gates[gate], pins);
      known.set(gate, terms);
      if (!terms) break;
    }
    return known.get(root);
  }

  /** 0 or 1, or −1 for a wire that reads both sides. */
  #sideOf(wire: Wire): number {
    const support = this.#supports[wire];
    return support <= this.#firstSide ? 0 : (support & this.#firstSide) === 0n ? 1 : -1;
  }

  #gate(gate: number, [x, y, z]: readonly Terms[]): Terms | undefined {
    switch (gate) {
      case Gate.Not:
        return combined([1, this.#known.get(ONE)], [-1, x]);
      case Gate.And:
      case Gate.HalfCarry:
        return combined([1, this.#product(x, y)]);
      case Gate.Or:
        return combined([1, x], [1, y], [-1, this.#product(x, y)]);
      case Gate.Mux:
        return combined([1, z], [1, this.#product(x, combined([1, y], [-1, z]))]);
      case Gate.FullSum:
        return this.#xor(this.#xor(x, y), z);
      case Gate.FullCarry:
        return combined([1, this.#product(x, y)], [1, this.#product(this.#xor(x, y), z)]);
      default:
        return this.#xor(x, y);
    }
  }

  #xor(x: Terms | undefined, y: Terms): Terms | undefined {
    return combined([1, x], [1, y], [-2, this.#product(x, y)]);
  }

  #product(x: Terms | undefined, y: Terms | undefined): Terms | undefined {
    if (!x || !y || x.size * y.size > 16 * MAX_WIRE_MONOMIALS || (this.#work += x.size * y.size) > MAX_WORK)
      return undefined;
    const [first, second] = this.#sides;
    const product: Terms = new Map();
    for (const [one, count] of x) {
      for (const [other, otherCount] of y) {
        const low = first.product(one % MAX_FACTORS, other % MAX_FACTORS);
        const high = second.product(one >> FACTOR_BITS, other >> FACTOR_BITS);
        if (low >= MAX_FACTORS || high >= MAX_FACTORS) return undefined;
        const key = (high << FACTOR_BITS) | low;
        product.set(key, (product.get(key) ?? 0) + count * otherCount);
      }
    }
    return product;
  }
}

/** A coefficient that stays this small keeps every sum of products exact in a double. */
const MAX_COEFFICIENT = 2 ** 18;

function combined(...parts: (readonly [factor: number, terms: Terms | undefined])[]): Terms | undefined {
  const total: Terms = new Map();
  for (const [factor, terms] of parts) {
    if (!terms) return undefined;
    terms.forEach((count, key) => total.set(key, (total.get(key) ?? 0) + factor * count));
  }
  for (const [key, count] of total) {
    if (count === 0) total.delete(key);
    else if (Math.abs(count) > MAX_COEFFICIENT) return undefined;
  }
  return total.size <= MAX_WIRE_MONOMIALS ? total : undefined;
}
