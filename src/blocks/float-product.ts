import type { Builder } from "../circuit/builder.js";
import { biasOf, floatWidth, quietNaN, type FloatFormat, type Rounding } from "../circuit/float-format.js";
import type { Bus } from "../circuit/netlist.js";
import { enableWord, orWords } from "./bitwise.js";
import { muxBus, resize, shiftUp } from "./bus.js";
import { multiplyWords, sumWords } from "./exact-sums.js";
import { rippleAdder, type Adder } from "./ripple.js";

export const fractionOf = ({ fractionBits }: FloatFormat, word: Bus): Bus => word.slice(0, fractionBits);

/** (1 + x)(1 + y) for fractions of m bits, in 2m + 2 bits, from rows that add up to x·y or stand in for it. */
export function significandProduct(net: Builder, x: Bus, y: Bus, rows: readonly Bus[], adder?: Adder): Bus {
  const places = x.length;
  return sumWords(net, [...rows, shiftUp([...x, net.one], places), shiftUp(y, places)], 2 * places + 2, adder);
}

export function exactSignificands(net: Builder, x: Bus, y: Bus, adder?: Adder): Bus {
  return multiplyWords(net, [...x, net.one], [...y, net.one], adder);
}

/**
 * The floating-point product of `a` and `b`, given that of their significands. A subnormal operand counts as zero, an
 * underflow gives zero, and an overflow gives infinity.
 */
export function floatProduct(
  net: Builder,
  format: FloatFormat,
  [a, b]: readonly Bus[],
  significands: Bus,
  rounding: Rounding = "truncated",
): Bus {
  const { exponentBits, fractionBits } = format;
  const exponents = [a, b].map((word) => word.slice(fractionBits, -1));
  const isDoubled = significands.at(-1)!;
  const normalised = muxBus(net, isDoubled, significands.slice(0, -1), shiftUp(significands.slice(0, -2), 1));
  const [fraction, [...rest]] = [normalised.slice(-fractionBits), normalised.slice(0, -fractionBits)];

  // Both exponents are ready before the significands are, and in two's complement.
  const [low, high] = [0, 1].map((extra) =>
    sumWords(net, [...exponents, net.constant(extra - biasOf(format), exponentBits + 2)], exponentBits + 2),
  );
  const truncated = [...fraction, ...muxBus(net, isDoubled, high, low)];
  const roundsUp = rounding === "nearest" ? net.and(rest.pop()!, net.or(fraction[0], ...rest)) : net.zero;
  const rounded = rippleAdder(net, truncated, [roundsUp]);
  const exponent = rounded.slice(fractionBits, fractionBits + exponentBits);
  const [isLarge, isNegative] = rounded.slice(fractionBits + exponentBits);

  const hasZero = net.or(...exponents.map((bits) => net.nor(...bits)));
  const specials = exponents.map((bits) => net.and(...bits));
  const hasSpecial = net.or(...specials);
  const nans = [a, b].map((word, index) => net.and(specials[index], net.or(...fractionOf(format, word))));
  const isNaN = net.or(...nans, net.and(hasSpecial, hasZero));
  const isInfinite = net.or(hasSpecial, net.and(net.not(isNegative), net.or(isLarge, net.and(...exponent))));
  const isNormal = net.nor(hasZero, isInfinite, isNegative, net.nor(...exponent));

  const magnitude = orWords(net, [
    enableWord(net, isNormal, [...rounded.slice(0, fractionBits), ...exponent]),
    shiftUp(resize([isInfinite], exponentBits, true), fractionBits),
  ]);
  const word = [...magnitude, net.xor(a.at(-1)!, b.at(-1)!)];
  return muxBus(net, isNaN, net.constant(quietNaN(format), floatWidth(format)), word);
}

export function exactFloatProduct(
  net: Builder,
  format: FloatFormat,
  operands: readonly Bus[],
  { rounding, adder }: { rounding?: Rounding; adder?: Adder } = {},
): Bus {
  const [x, y] = operands.map((word) => fractionOf(format, word));
  return floatProduct(net, format, operands, exactSignificands(net, x, y, adder), rounding);
}
