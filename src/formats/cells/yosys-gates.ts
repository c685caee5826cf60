// The cells of a netlist that Yosys writes after `techmap` or `abc`, such as `$_XOR_` and `$_SDFFE_PN0P_`.
import { ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { chunks } from "../../support/arrays.js";
import { gate, type LibraryCell } from "./cell.js";

/** One of the first inputs, by the last `selects`. */
const multiplexer = (pins: string, selects: number): LibraryCell =>
  gate(pins, (net, inputs) => {
    const choose = (words: Bus, select: Wire): Bus => chunks(words, 2).map(([low, high]) => net.mux(select, high, low));
    return inputs.slice(-selects).reduce(choose, inputs.slice(0, -selects))[0];
  });

const GATES: Record<string, LibraryCell> = {
  BUF: gate("A", (_, [a]) => a),
  NOT: gate("A", (net, [a]) => net.not(a)),
  AND: gate("AB", (net, inputs) => net.and(...inputs)),
  NAND: gate("AB", (net, inputs) => net.nand(...inputs)),
  OR: gate("AB", (net, inputs) => net.or(...inputs)),
  NOR: gate("AB", (net, inputs) => net.nor(...inputs)),
  XOR: gate("AB", (net, inputs) => net.xor(...inputs)),
  XNOR: gate("AB", (net, inputs) => net.xnor(...inputs)),
  ANDNOT: gate("AB", (net, [a, b]) => net.and(a, net.not(b))),
  ORNOT: gate("AB", (net, [a, b]) => net.or(a, net.not(b))),
  MUX: multiplexer("ABS", 1),
  NMUX: gate("ABS", (net, [a, b, select]) => net.not(net.mux(select, b, a))),
  MUX4: multiplexer("ABCDST", 2),
  MUX8: multiplexer("ABCDEFGHSTU", 3),
  MUX16: multiplexer("ABCDEFGHIJKLMNOPSTUV", 4),
  AOI3: gate("ABC", (net, [a, b, c]) => net.nor(net.and(a, b), c)),
  OAI3: gate("ABC", (net, [a, b, c]) => net.nand(net.or(a, b), c)),
  AOI4: gate("ABCD", (net, [a, b, c, d]) => net.nor(net.and(a, b), net.and(c, d))),
  OAI4: gate("ABCD", (net, [a, b, c, d]) => net.nand(net.or(a, b), net.or(c, d))),
};

/** After its kind, a flip-flop's name has a letter for the polarity of each of these pins, and the value that `R` loads. */
const FLIP_FLOPS = [
  ["DFF", "C"],
  ["DFFE", "CE"],
  ["DFF", "CR0"],
  ["DFFE", "CR0E"],
  ["SDFF", "CR0"],
  ["SDFFE", "CR0E"],
  ["SDFFCE", "CR0E"],
];

function flipFlop(kind: string, fields: string, code: string): LibraryCell {
  const inputs = ["D", ...fields.replace("0", "")];
  const resetValue = code.includes("1") ? ONE : ZERO;
  const build: LibraryCell["build"] = (net, wires, instance) => {
    const isActive = (pin: string, absent: Wire): Wire =>
      fields.includes(pin)
        ? net.xor(wires[inputs.indexOf(pin)], code[fields.indexOf(pin)] === "N" ? ONE : ZERO)
        : absent;
    const [reset, enable] = [isActive("R", ZERO), isActive("E", ONE)];
    const next = (held: Wire): Wire =>
      kind === "SDFFCE"
        ? net.mux(enable, net.mux(reset, resetValue, wires[0]), held)
        : net.mux(reset, resetValue, net.mux(enable, wires[0], held));
    return [instance.flipFlop({ next, clock: isActive("C", ZERO), clear: kind.startsWith("S") ? ZERO : reset })];
  };
  return { inputs, outputs: ["Q"], build };
}

const codesOf = (fields: string): string[] =>
  [...fields].reduce(
    (codes, field) => codes.flatMap((code) => [...(field === "0" ? "01" : "NP")].map((letter) => code + letter)),
    [""],
  );

export function yosysGates(): [string, LibraryCell][] {
  const flipFlops = FLIP_FLOPS.flatMap(([kind, fields]) =>
    codesOf(fields).map((code) => [`${kind}_${code}`, flipFlop(kind, fields, code)] as const),
  );
  return [...Object.entries(GATES), ...flipFlops].map(([name, cell]) => [`$_${name}_`, cell]);
}
