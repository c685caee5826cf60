import type { Port } from "../../circuit/circuit.js";
import { OPERATORS, takesOneOperand, type Operator } from "../../circuit/operation.js";
import { option, phrase, tell, type Phrase } from "../../support/messages.js";
import type { PortOptions } from "../options.js";
import { isBit, widthOf, type Word } from "./buses.js";
import {
  hasCarryOut,
  operandLayouts,
  resultLayouts,
  tooMany,
  unevenCuts,
  whichResult,
  type Ports,
  type Question,
} from "./layouts.js";
import { fullWidth, hasUsualWidth, type Probe, type Reading } from "./probe.js";
import { reorderings } from "./reorder.js";
import { looksLike } from "./roles.js";

interface Fit extends Reading {
  readonly misfit: number;
}

/** Misfits: below the first a reading is beyond doubt, and above the second it explains too little. */
const CLOSE = 0.05;
const LOOSE = 0.5;
/** How many times better a reading must fit than another to rule it out. */
const MARGIN = 3;

/** The correlation above which a result follows the exact one. */
const RISING = 0.8;

/** A sum whose carry-out is stuck misfits by up to 2, and one whose carry-out is inverted by about 3. */
const INVERTED = 2.2;

const NOUNS = {
  mul: "multiplier",
  add: "adder",
  sub: "subtractor",
  div: "divider",
  sqrt: "square root",
  square: "squarer",
};

/** Whether all operands are signed, or each of them. Left out, they are as the file declares them. */
type Signs = boolean | readonly boolean[] | undefined;

const MIXED_SIGNS = [
  [false, true],
  [true, false],
];

const LIKE_FLOAT = "it behaves like a floating-point multiplier";
const FLOAT_NAMES: Record<string, string | undefined> = { e5m10: "binary16", e8m7: "bfloat16", e8m23: "binary32" };

const isSigned = ({ operands }: Reading): boolean => operands.some(({ signed }) => signed);

const isMixed = (reading: Reading): boolean =>
  isSigned(reading) && reading.operands.some((port) => !port.signed && !isBit(port));

export function describeReading(reading: Reading): string {
  const { op, shift } = reading;
  const words = isMixed(reading) ? reading.operands.slice(0, 2).map(({ signed }) => signed) : [isSigned(reading)];
  const sign = `${words[0] ? "a" : "an"} ${words.map((signed) => (signed ? "signed" : "unsigned")).join("-by-")}`;
  return `${sign} ${NOUNS[op]}${shift > 0 ? ` without its ${shift} low bits` : ""}`;
}

function optionsFor(reading: Reading): Phrase {
  const names = reading.operands.filter(({ signed }) => signed).map(({ name }) => name);
  const mentions = [
    option("op", reading.op),
    ...(isMixed(reading) ? [option("signedOperands", names.join(","))] : isSigned(reading) ? [option("signed")] : []),
    ...(reading.shift ? [option("resultShift", reading.shift)] : []),
  ];
  return mentions.flatMap((mention, at) => (at === 0 ? [mention] : [" ", mention]));
}

/** Gives operands a signedness, or leaves that of the file. A bit beside two operands is a carry, and never negative. */
export function withSign(operands: readonly Port[], signs: Signs): Port[] {
  return operands.map((port, at) => ({
    ...port,
    signed:
      (typeof signs === "object" ? signs[at] === true : (signs ?? port.signed)) &&
      !(isBit(port) && operands.length > 2),
  }));
}

export class Guesser {
  constructor(
    readonly ports: Ports,
    readonly probe: Probe,
    readonly options: PortOptions,
  ) {}

  /** A guesser for the bits in another order, if they fit badly as declared and well in that. */
  reordered(): Guesser {
    const misfit = this.#leastMisfit();
    if (misfit < LOOSE / 2) return this;
    const [best] = reorderings(this.ports)
      .map(({ ports, description }) => {
        const guesser = new Guesser(ports, this.probe, this.options);
        return { guesser, description, misfit: guesser.#leastMisfit() };
      })
      .sort((x, y) => x.misfit - y.misfit || 0);
    if (!(best?.misfit < LOOSE / 2 && best.misfit * MARGIN < misfit)) return this;
    tell(
      this.options,
      `read with ${best.description}, as only that fits`,
      phrase`${option("operands")} and ${option("result")} overrule this`,
    );
    return best.guesser;
  }

  /** The layout of the ports for an operation that the user gave. */
  given(op: Operator): Reading | Question {
    const { signed = false, resultShift = 0 } = this.options;
    const fit = this.#bestCut(op, signed, resultShift);
    if ("question" in fit || fit.misfit < CLOSE) return fit;
    const [rival] = this.#ranking(undefined);
    if (rival && rival.misfit < LOOSE && rival.misfit * MARGIN < fit.misfit)
      tell(
        this.options,
        `read as ${describeReading(fit)}, but it behaves like ${describeReading(rival)}`,
        phrase`(${optionsFor(rival)})`,
      );
    else if (fit.misfit > LOOSE && this.#floatAdvice()) tell(this.options, LIKE_FLOAT, this.#floatAdvice()!);
    else if (fit.misfit > 1 && fit.misfit < Infinity)
      tell(
        this.options,
        `it hardly behaves like ${describeReading(fit)}`,
        phrase`check ${option("op")}, ${option("signed")}, ${option("operands")} and ${option("result")}`,
      );
    return fit;
  }

  /** The operation too, where one stands out. */
  guess(): Reading | Question {
    const ranking = this.#ranking(this.options.signed);
    const [best, ...others] = ranking;
    // The sign that the file declares is also one of the other two.
    const rival = others.find(({ op, misfit }) => op !== best.op || misfit !== best.misfit);
    const isAlone = !rival || rival.misfit > best.misfit * MARGIN;
    if (best && best.misfit < (hasUsualWidth(best) ? LOOSE : CLOSE) && isAlone) return best;

    // A very rough multiplier is far from the product, but rises with it, and no other operation needs so wide a result.
    const products = ranking.filter((fit) => fit.op === "mul" && fit.shift === 0 && hasUsualWidth(fit));
    const rising = products.filter((fit) => this.probe.correlation(fit) > RISING);
    const hasRival = ranking.some(
      (fit) => fit.op !== "mul" && (fit.misfit < LOOSE || hasUsualWidth(fit)) && fit.op !== "div",
    );
    if (rising.length > 0 && !hasRival && rising.every((fit) => isSigned(fit) === isSigned(rising[0])))
      return rising[0];

    const float = this.#floatAdvice();
    if (float) return { question: LIKE_FLOAT, advice: [float], kind: "unclear-operation" };
    const other = phrase`For any other function, give its exact circuit with ${option("against")}`;
    const layout = this.#bestLayout("mul", false, () => 0);
    if ("question" in layout && !(best?.misfit < LOOSE))
      return { ...layout, advice: [...(layout.advice ?? []), other] };
    const likely = [...new Set(ranking.filter(({ misfit }) => misfit < 1).map(describeReading))].slice(0, 3);
    const hint = likely.length > 0 ? ` (it is most like ${likely.join(" or ")})` : "";
    return {
      question: `its operation is unclear${hint}`,
      advice: [phrase`Give ${option("op", OPERATORS.join("|"))}, and ${option("signed")} if it is signed`, other],
      kind: "unclear-operation",
    };
  }

  #floatAdvice(): Phrase | undefined {
    const { inputs, outputs, operands = inputs } = this.ports;
    const width = widthOf(operands[0]);
    const result = this.ports.result ?? outputs.find((port) => widthOf(port) === width);
    if (operands.length !== 2 || !result || [operands[1], result].some((port) => widthOf(port) !== width)) return;
    const exponentBits = this.probe.exponentBits(operands[0], operands[1], result);
    if (exponentBits === undefined) return;
    const format = `e${exponentBits}m${width - 1 - exponentBits}`;
    return phrase`give ${option("float", FLOAT_NAMES[format] ?? format)}`;
  }

  /** The operands with these signs, unless the user named the signed ones. */
  signed(operands: readonly Port[], signs: Signs): Port[] {
    const names = this.options.signedOperands;
    return withSign(operands, names ? operands.map(({ name }) => names.includes(name)) : signs);
  }

  /** Of the best reading with any sign, and with any operation unless that is given. */
  #leastMisfit(): number {
    const { op, signed = false, resultShift = 0 } = this.options;
    const given = op && this.#bestCut(op, signed, resultShift);
    const misfit = given && "misfit" in given ? given.misfit : Infinity;
    if (misfit < CLOSE) return misfit;
    return Math.min(misfit, this.#ranking(undefined).find((fit) => !op || fit.op === op)?.misfit ?? Infinity);
  }

  /** Where the file has one run of input bits, and its halves do not fit, it may be cut elsewhere. */
  #bestCut(op: Operator, signed: boolean, shift: number): Fit | Question {
    const { inputs, operands } = this.ports;
    const even = this.#bestLayout(op, signed, () => shift);
    if (operands || inputs.length > 1 || takesOneOperand(op) || ("misfit" in even && even.misfit < LOOSE / 2))
      return even;
    const fits = unevenCuts(inputs[0]).map((operands) => this.#bestLayout(op, signed, () => shift, operands));
    const [best] = fits.filter((fit) => "misfit" in fit).sort(byMisfit);
    return best?.misfit < LOOSE / 2 ? best : even;
  }

  /** All operations and signs, the best fit first; among equals, as the file declares its ports. */
  #ranking(signed: boolean | undefined): Fit[] {
    const { resultShift } = this.options;
    const highPart = (reading: Reading): number => Math.max(0, fullWidth(reading) - widthOf(reading.result));
    const fits = OPERATORS.flatMap((op) => {
      const mayBeCut = (op === "mul" || op === "square") && resultShift === undefined;
      const shifts = [() => resultShift ?? 0, ...(mayBeCut ? [highPart] : [])];
      const fitsWith = (signs: readonly Signs[]): (Fit | Question)[] =>
        shifts.flatMap((shift) => signs.map((sign) => this.#bestLayout(op, sign, shift)));
      const tried = [
        ...fitsWith(signed !== undefined ? [signed] : op === "sqrt" ? [false] : [undefined, false, true]),
        // Such multipliers are rare, so it takes a good fit to make one a candidate.
        ...fitsWith(op === "mul" && signed === undefined ? MIXED_SIGNS : []).filter(
          (fit) => "misfit" in fit && fit.misfit < LOOSE / 2,
        ),
      ];
      // A sum that wraps is the same circuit under either sign, so that stays as the file declares it.
      return tried.filter((fit, at) => at === 0 || !("misfit" in fit && isWrappingSum(fit)));
    });
    return fits.filter((fit) => "misfit" in fit).sort(byMisfit);
  }

  #bestLayout(
    op: Operator,
    signed: Signs,
    shiftOf: (reading: Reading) => number,
    operands = this.ports.operands,
  ): Fit | Question {
    const { inputs, outputs, result } = this.ports;
    if (operands && operands.length !== (takesOneOperand(op) ? 1 : op === "div" ? 2 : Math.max(2, operands.length)))
      return { question: `${op} cannot take ${operands.length} operand${operands.length === 1 ? "" : "s"}` };
    const orders = operands ? [operands] : operandLayouts(inputs, op);
    if ("question" in orders) return orders;
    const { words, isNamed } = result
      ? { words: [result], isNamed: true }
      : resultLayouts(outputs, op, fullWidth({ op, operands: orders[0] }));

    const tryOut = (operands: readonly Port[], word: Word): Fit => {
      // A difference with a bit to spare is in two's complement even if its operands are not.
      const goesNegative = op === "sub" && operands.every((port) => widthOf(port) < widthOf(word));
      // The square of the most negative operand needs all bits but the top one of a full result.
      const hasSignBit = op !== "square" || widthOf(word) >= fullWidth({ op, operands });
      const result = { ...word, signed: goesNegative || (hasSignBit && operands.some((port) => port.signed)) };
      const reading = { op, operands, result, shift: shiftOf({ op, operands, result, shift: 0 }) };
      return { ...reading, misfit: this.probe.misfit(reading) };
    };
    const fits = words.map((word) =>
      firstUnlessBeaten(orders.map((order) => tryOut(this.signed(order, signed), word))),
    );
    // A single bit without a telling name may as well be a mode.
    const bits =
      operands || inputs.length !== 3 ? [] : inputs.filter((port) => isBit(port) && !looksLike("carryIn", port));
    if (bits.length === 1 && !fits.some(({ result }) => this.probe.actsAsCarry(bits[0], result)))
      return tooMany(inputs, bits[0]);
    // A carry-out that is often wrong is still part of an unsigned result, and its errors count.
    const hasCarry = isNamed && !isSigned(fits[0]) && hasCarryOut(outputs);
    if (isNamed) return fits[0].misfit < (hasCarry ? INVERTED : LOOSE) ? fits[0] : firstUnlessBeaten(fits);
    // A port that is a result by itself goes before two joined. Of two that are, only the user can choose.
    const close = fits.filter((fit) => fit.misfit < LOOSE && hasUsualWidth(fit));
    const singles = close.filter(({ result }) => result.parts.length === 1);
    const chosen = singles.length > 0 ? singles : close;
    return chosen.length === 1 ? chosen[0] : whichResult(outputs);
  }
}

const isWrappingSum = ({ op, operands, result }: Reading): boolean =>
  (op === "add" || op === "sub") && operands.some((port) => widthOf(port) >= widthOf(result));

const byMisfit = (x: Fit, y: Fit): number => x.misfit - y.misfit || 0;

function firstUnlessBeaten(fits: readonly Fit[]): Fit {
  return fits.reduce((kept, fit) => (fit.misfit < LOOSE && fit.misfit * MARGIN < kept.misfit ? fit : kept));
}
