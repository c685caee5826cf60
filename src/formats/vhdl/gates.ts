// What each of GHDL's word-level gates computes. Its arithmetic is built as Verilog's is.
import { muxBus, resize } from "../../blocks/bus.js";
import type { Builder } from "../../circuit/builder.js";
import { ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { chunks, range } from "../../support/arrays.js";
import { addTerms, OPERATORS } from "../yosys/operators.js";

export interface GateUse {
  readonly net: Builder;
  readonly inputs: readonly Bus[];
  readonly parameters: readonly number[];
  /** Of its last output. */
  readonly width: number;
  /** A new `'X'` or `'Z'`. */
  readonly unknown: (value: "X" | "Z") => Wire;
}

type Lowering = (use: GateUse) => Bus;

const like =
  (cell: string, signed = false): Lowering =>
  ({ net, inputs: [a, b = []], width, unknown }) =>
    OPERATORS[cell]!(net, { a, b, select: [], aSigned: signed, bSigned: signed, width, unknown: () => unknown("X") });

const inverted =
  (lower: Lowering): Lowering =>
  (use) =>
    lower(use).map((wire) => use.net.not(wire));

/** The gates whose names start with `u` or `s`. */
const inBothSigns = (lowerings: Record<string, (signed: boolean) => Lowering>): Record<string, Lowering> =>
  Object.fromEntries(
    Object.entries(lowerings).flatMap(([name, lower]) => [
      [`$u${name}`, lower(false)],
      [`$s${name}`, lower(true)],
    ]),
  );

const extreme =
  (order: "$lt" | "$gt", signed: boolean): Lowering =>
  (use) =>
    muxBus(use.net, like(order, signed)(use)[0], use.inputs[0], use.inputs[1]);

/** VHDL's `mod` has the sign of the divisor, and its `rem` that of the dividend. */
const signedModulus: Lowering = (use) => {
  const { net, inputs, width } = use;
  const remainder = like("$mod", true)(use);
  const isOff = net.and(net.or(...remainder), net.xor(inputs[0].at(-1)!, inputs[1].at(-1)!));
  return addTerms(net, [remainder, resize(inputs[1], width, true).map((wire) => net.and(isOff, wire))]);
};

const rotation =
  (direction: 1 | -1): Lowering =>
  ({ net, inputs: [word, amount], width }) =>
    amount.reduce<Bus>((bits, select, stage) => {
      const step = direction * Number(2n ** BigInt(stage) % BigInt(width));
      return bits.map((wire, bit) => net.mux(select, bits[(bit + step + width) % width], wire));
    }, word);

/** The word that `address` picks. Past the last there is none. */
function pick({ net, width, unknown }: GateUse, words: readonly Bus[], address: Bus): Bus {
  const none = range(width).fill(words.length < 2 ** address.length ? unknown("X") : ZERO);
  const halve = (choices: readonly Bus[], select: Wire): Bus[] =>
    chunks(choices, 2).map(([low, high = none]) => muxBus(net, select, high, low));
  return address.reduce(halve, words)[0];
}

export const readMemory = (use: GateUse): Bus => pick(use, chunks(use.inputs[0], use.width), use.inputs[1]);

/** From words of 32 bits. With `hasUnknowns`, each is followed by a word that marks its `'Z'` (0) and `'X'` (1). */
const constant =
  (hasUnknowns: boolean): Lowering =>
  ({ parameters, width, unknown }) =>
    range(width).map((bit) => {
      const at = (bit >> 5) * (hasUnknowns ? 2 : 1);
      const [value, isUnknown] = [at, at + 1].map((index) => ((parameters[index] ?? 0) >>> (bit & 31)) & 1);
      return hasUnknowns && isUnknown ? unknown(value ? "X" : "Z") : value;
    });

const first: Lowering = ({ inputs }) => inputs[0];
const concatenation: Lowering = ({ inputs }) => inputs.toReversed().flat();
const multiplexer: Lowering = (use) => pick(use, use.inputs.slice(1), use.inputs[0]);

/** A result is cut or filled with zeros to the width of its net. */
export const GATES: Readonly<Record<string, Lowering | undefined>> = {
  ...Object.fromEntries(
    ["$and", "$or", "$xor", "$xnor", "$not", "$neg", "$sub", "$eq", "$ne"].map((name) => [name, like(name)]),
  ),
  ...Object.fromEntries(["and", "or", "xor"].map((gate) => [`$red_${gate}`, like(`$reduce_${gate}`)])),
  ...Object.fromEntries(["2", "3", "4", "n"].map((count) => [`$concat${count}`, concatenation])),
  ...Object.fromEntries(["$nop", "$port", "$enable", "$posedge"].map((name) => [name, first])),
  ...inBothSigns({
    lt: (signed) => like("$lt", signed),
    le: (signed) => like("$le", signed),
    gt: (signed) => like("$gt", signed),
    ge: (signed) => like("$ge", signed),
    mul: (signed) => like("$mul", signed),
    div: (signed) => like("$div", signed),
    mod: (signed) => (signed ? signedModulus : like("$mod")),
    min: (signed) => extreme("$lt", signed),
    max: (signed) => extreme("$gt", signed),
    extend: (signed) => like("$pos", signed),
    trunc: () => first,
  }),
  $nand: inverted(like("$and")),
  $nor: inverted(like("$or")),
  $negedge: inverted(first),
  $add: ({ net, inputs }) => addTerms(net, inputs),
  $srem: like("$mod", true),
  $abs: (use) => muxBus(use.net, use.inputs[0].at(-1)!, like("$neg")(use), use.inputs[0]),
  $lsl: like("$shl"),
  $lsr: like("$shr"),
  $asr: like("$sshr", true),
  $rol: rotation(-1),
  $ror: rotation(1),
  $extract: ({ inputs, parameters: [offset], width }) => inputs[0].slice(offset, offset + width),
  $mux2: multiplexer,
  $mux4: multiplexer,
  $pmux: ({ net, inputs: [select, a, ...cases], width, unknown }) =>
    OPERATORS.$pmux!(net, {
      a,
      b: cases.flat(),
      select,
      aSigned: false,
      bSigned: false,
      width,
      unknown: () => unknown("X"),
    }),
  $const_0: () => [],
  $const_UB32: constant(false),
  $const_bit: constant(false),
  $const_UL32: constant(true),
  $const_log: constant(true),
  $const_SB32: ({ net, parameters, width }) => net.constant(parameters[0] | 0, width),
  $const_X: ({ width, unknown }) => range(width).map(() => unknown("X")),
  $const_Z: ({ width, unknown }) => range(width).map(() => unknown("Z")),
};
