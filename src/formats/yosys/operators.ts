import { muxBus, resize } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import { partialProducts } from "../../blocks/partial-products.js";
import { rippleAdder } from "../../blocks/ripple.js";
import type { Builder } from "../../circuit/builder.js";
import { ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { chunks, range } from "../../support/arrays.js";

/** One use of a Verilog operator, as a cell of Yosys. */
export interface Operands {
  readonly a: Bus;
  readonly b: Bus;
  readonly select: Bus;
  readonly aSigned: boolean;
  readonly bSigned: boolean;
  /** Of the result. A shorter one is filled with zeros. */
  readonly width: number;
  /** A new `x`. */
  readonly unknown: () => Wire;
}

type Lowering = (net: Builder, operands: Operands) => Bus;

const invert = (net: Builder, bus: Bus): Bus => bus.map((wire) => net.not(wire));
const negateIf = (net: Builder, bus: Bus, condition: Wire): Bus =>
  rippleAdder(
    net,
    bus.map((wire) => net.xor(wire, condition)),
    [],
    condition,
  ).slice(0, -1);

/** Both operands at one width. */
function aligned({ a, b, aSigned, bSigned }: Operands, width = Math.max(a.length, b.length)): [Bus, Bus] {
  return [resize(a, width, aSigned), resize(b, width, bSigned)];
}

/** The same number without the high bits that only extend it. */
function trimmed(bus: Bus, signed: boolean): Bus {
  let width = bus.length;
  while (width > 1 && bus[width - 1] === (signed ? bus[width - 2] : ZERO)) width--;
  return bus.slice(0, width);
}

/** A sum of words of one width, by ripple adders. A term of one bit goes in as a carry, as in `a + b + cin`. */
export function addTerms(net: Builder, terms: readonly Bus[]): Bus {
  const { length: width } = terms[0];
  const words = terms
    .map((term) => trimmed(term, false))
    .sort((x, y) => Number(x.length === 1) - Number(y.length === 1));
  let total = words.shift()!;
  while (words.length > 0) {
    const word = words.shift()!;
    const carry = words.at(-1)?.length === 1 ? words.pop()![0] : ZERO;
    total = trimmed(rippleAdder(net, total, word, carry).slice(0, width), false);
  }
  return total;
}

function multiply(net: Builder, operands: Operands): Bus {
  const words = aligned(operands, operands.width);
  // Modulo 2^width, either reading of the words gives the product. The one with fewer bits takes fewer gates.
  const [plain, extended] = [false, true].map((signed) => words.map((word) => trimmed(word, signed)));
  const signed = extended[0].length * extended[1].length < plain[0].length * plain[1].length;
  const [a, b] = signed ? extended : plain;
  const live = partialProducts(net, a, b, signed).rearrange((slots, column) =>
    column < operands.width ? slots.filter((wire) => wire !== ZERO) : [],
  );
  return resize(live.reduce(dadda).add(), operands.width, signed);
}

/** Restoring division, toward zero. As in that hardware, a zero divisor gives a quotient of all ones. */
function divide(net: Builder, operands: Operands): { quotient: Bus; remainder: Bus } {
  const signed = operands.aSigned && operands.bSigned;
  const [[dividend, dividendSign], [divisor, divisorSign]] = [operands.a, operands.b].map((word) => {
    const sign = signed ? word[word.length - 1] : ZERO;
    return [trimmed(negateIf(net, trimmed(word, signed), sign), false), sign] as const;
  });
  const subtrahend = invert(net, [...divisor, ZERO]);
  const quotient: Wire[] = [];
  let remainder: Bus = [];
  for (const bit of dividend.toReversed()) {
    const partial = resize([bit, ...remainder], subtrahend.length);
    const difference = rippleAdder(net, partial, subtrahend, ONE);
    const fits = difference[subtrahend.length];
    quotient.push(fits);
    remainder = muxBus(net, fits, difference.slice(0, divisor.length), partial.slice(0, divisor.length));
  }
  return {
    quotient: negateIf(net, resize(quotient.reverse(), operands.width), net.xor(dividendSign, divisorSign)),
    remainder: negateIf(net, resize(remainder, operands.width), dividendSign),
  };
}

/** By squaring. With a negative exponent only a base of ±1 gives anything but 0. */
function power(net: Builder, operands: Operands): Bus {
  const { a, b, aSigned, bSigned, width } = operands;
  const times = (a: Bus, b: Bus): Bus => multiply(net, { ...operands, a, b });
  let [result, square] = [net.constant(1, width), resize(a, width, aSigned)];
  const exponent = trimmed(b, false);
  for (const [at, bit] of exponent.entries()) {
    if (at > 0) square = resize(times(square, square), width);
    // The squares of an even constant soon leave the word.
    if (square.every((wire) => wire === ZERO)) {
      result = muxBus(net, net.or(...exponent.slice(at)), [], result);
      break;
    }
    if (bit !== ZERO) result = muxBus(net, bit, resize(times(result, square), width), result);
  }
  const isUnit = net.or(net.and(a[0], net.nor(...a.slice(1))), aSigned ? net.and(...a) : ZERO);
  return muxBus(net, bSigned ? net.and(b[b.length - 1], net.not(isUnit)) : ZERO, [], result);
}

function lessThan(net: Builder, [a, b]: readonly Bus[], signed: boolean): Wire {
  const biased = (word: Bus): Bus => (signed ? word.with(-1, net.not(word[word.length - 1])) : word);
  return net.not(rippleAdder(net, biased(a), invert(net, biased(b)), ONE)[a.length]);
}

function differ(net: Builder, operands: Operands): Wire {
  const [a, b] = aligned(operands);
  return net.or(...a.map((wire, bit) => net.xor(wire, b[bit])));
}

/** A barrel shifter. `direction` is 1 toward the low end and −1 toward the high end. */
function shift(net: Builder, word: Bus, amount: Bus, direction: number, fill: Wire): Bus {
  return amount.reduce<Bus>(
    (bits, select, stage) => bits.map((wire, bit) => net.mux(select, bits[bit + direction * 2 ** stage] ?? fill, wire)),
    word,
  );
}

/** The word from bit `b` up, where a signed `b` may be negative. */
function slice(net: Builder, { b, bSigned, width }: Operands, word: Bus, fill: Wire): Bus {
  const padded = range(Math.max(word.length, width)).map((bit) => word[bit] ?? fill);
  const sign = bSigned ? b[b.length - 1] : ZERO;
  const down = shift(net, padded, b, 1, fill);
  return sign === ZERO ? down : muxBus(net, sign, shift(net, padded, negateIf(net, b, ONE), -1, fill), down);
}

const widened = ({ a, aSigned, width }: Operands): Bus => resize(a, Math.max(a.length, width), aSigned);
const shiftLeft: Lowering = (net, operands) => shift(net, widened(operands), operands.b, -1, ZERO);

const bitwise =
  (gate: "and" | "or" | "xor" | "xnor"): Lowering =>
  (net, operands) => {
    const [a, b] = aligned(operands, operands.width);
    return a.map((wire, bit) => net[gate](wire, b[bit]));
  };

/** The gates for each cell that Yosys makes of combinational Verilog, but for `$add`: see `addTerms`. */
export const OPERATORS: Readonly<Record<string, Lowering | undefined>> = {
  $pos: (_, operands) => widened(operands),
  $not: (net, operands) => invert(net, widened(operands)),
  $neg: (net, operands) => negateIf(net, widened(operands), ONE),
  $and: bitwise("and"),
  $or: bitwise("or"),
  $xor: bitwise("xor"),
  $xnor: bitwise("xnor"),
  $reduce_and: (net, { a }) => [net.and(...a)],
  $reduce_or: (net, { a }) => [net.or(...a)],
  $reduce_bool: (net, { a }) => [net.or(...a)],
  $reduce_xor: (net, { a }) => [net.xor(...a)],
  $reduce_xnor: (net, { a }) => [net.xnor(...a)],
  $logic_not: (net, { a }) => [net.nor(...a)],
  $logic_and: (net, { a, b }) => [net.and(net.or(...a), net.or(...b))],
  $logic_or: (net, { a, b }) => [net.or(...a, ...b)],
  $eq: (net, operands) => [net.not(differ(net, operands))],
  $eqx: (net, operands) => [net.not(differ(net, operands))],
  $ne: (net, operands) => [differ(net, operands)],
  $nex: (net, operands) => [differ(net, operands)],
  $lt: (net, operands) => [lessThan(net, aligned(operands), operands.aSigned)],
  $ge: (net, operands) => [net.not(lessThan(net, aligned(operands), operands.aSigned))],
  $gt: (net, operands) => [lessThan(net, aligned(operands).reverse(), operands.aSigned)],
  $le: (net, operands) => [net.not(lessThan(net, aligned(operands).reverse(), operands.aSigned))],
  $sub: (net, operands) => {
    const [a, b] = aligned(operands, operands.width);
    return rippleAdder(net, a, invert(net, b), ONE);
  },
  $mul: multiply,
  $div: (net, operands) => divide(net, operands).quotient,
  $mod: (net, operands) => divide(net, operands).remainder,
  $pow: power,
  $shl: shiftLeft,
  $sshl: shiftLeft,
  $shr: (net, operands) => shift(net, widened(operands), operands.b, 1, ZERO),
  $sshr: (net, operands) => shift(net, widened(operands), operands.b, 1, operands.aSigned ? operands.a.at(-1)! : ZERO),
  $shift: (net, operands) => slice(net, operands, widened(operands), ZERO),
  $shiftx: (net, operands) => slice(net, operands, operands.a, operands.unknown()),
  $mux: (net, { a, b, select }) => muxBus(net, select[0], b, a),
  $pmux: (net, { a, b, select, width }) => {
    const cases = chunks(b, width);
    const chosen = range(width).map((bit) => net.or(...cases.map((word, index) => net.and(select[index], word[bit]))));
    return muxBus(net, net.or(...select), chosen, a);
  },
};
