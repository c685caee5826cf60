// The primitives that FPGA designs instantiate and ship no models of, since the vendor's tools have them built in.
// Pins are in the order of the vendor's Verilog library: the outputs, then the inputs, each alphabetically.
import type { Builder } from "../../circuit/builder.js";
import { ONE, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import type { Resource } from "../../circuit/placement.js";
import { range } from "../../support/arrays.js";
import { bytesOfText, type CellInstance, type LibraryCell } from "./cell.js";
import { tableLogic } from "./table-logic.js";

/** What a primitive takes of an FPGA, with pins by name. A buffer or an inverter takes nothing. */
export interface Primitive extends LibraryCell {
  readonly resources: readonly Resource<string>[];
}

/** `CE`, `D`, and the pins that reset (`R`, `CLR`) or set (`S`, `PRE`). The first of the latter has priority. */
export const FLIP_FLOP_PINS = {
  FD: ["D"],
  FDE: ["CE", "D"],
  FDR: ["D", "R"],
  FDS: ["D", "S"],
  FDC: ["CLR", "D"],
  FDP: ["D", "PRE"],
  FDRE: ["CE", "D", "R"],
  FDSE: ["CE", "D", "S"],
  FDCE: ["CE", "CLR", "D"],
  FDPE: ["CE", "D", "PRE"],
  FDRS: ["D", "R", "S"],
  FDRSE: ["CE", "D", "R", "S"],
};

/** Settings of pads and of placement, which change no logic. */
export const PAD_PARAMETERS = [
  "IOSTANDARD",
  "SLEW",
  "DRIVE",
  "CAPACITANCE",
  "IBUF_LOW_PWR",
  "IBUF_DELAY_VALUE",
  "IFD_DELAY_VALUE",
  "CCIO_EN",
  "SIM_DEVICE",
];

const bus = (name: string, width: number): string[] => range(width).map((bit) => `${name}[${bit}]`);
const tablePins = (count: number): string[] => range(count).map((index) => `I${index}`);

function lookUp(net: Builder, inputs: Bus, instance: CellInstance): Wire {
  const table = instance.parameter("INIT");
  return table === undefined ? instance.unknown("has no INIT parameter") : tableLogic(net, inputs, table);
}

function lut(count: number, outputs: readonly string[], build: Primitive["build"]): Primitive {
  const inputs = tablePins(count);
  const parameters = [`[${2 ** count - 1}:0] INIT = 'bx`];
  return {
    inputs,
    outputs,
    parameters,
    build,
    resources: [{ kind: outputs.includes("O5") ? "dualLut" : "lut", inputs, outputs }],
  };
}

function simple(
  inputs: string[],
  outputs: string[],
  output: (net: Builder, inputs: Bus) => Wire,
  kind?: Resource["kind"],
): Primitive {
  return {
    inputs,
    outputs,
    build: (net, wires) => outputs.map(() => output(net, wires)),
    resources: kind ? [{ kind, inputs, outputs }] : [],
  };
}

/** Older families have each cell also with a local output `LO` (`_L`), and with both (`_D`). */
const withLocalOutputs = (name: string, make: (outputs: string[]) => Primitive): [string, Primitive][] => [
  [name, make(["O"])],
  [`${name}_L`, make(["LO"])],
  [`${name}_D`, make(["LO", "O"])],
];

/** `other` is the second way into the chain: `CYINIT` beside `CI`, or `CI_TOP` for the upper half. */
function carryChain(stages: 4 | 8, other: "CYINIT" | "CI_TOP"): Primitive {
  const [data, selects, carries, sums] = ["DI", "S", "CO", "O"].map((name) => bus(name, stages));
  const build: Primitive["build"] = (net, [first, second, ...rest], instance) => {
    const isSplit = other === "CI_TOP" && instance.parameter("CARRY_TYPE") === bytesOfText("DUAL_CY4");
    let carry = other === "CYINIT" ? net.or(first, second) : first;
    const outputs: Wire[] = [];
    for (const stage of range(stages)) {
      if (isSplit && stage === 4) carry = second;
      outputs[stages + stage] = net.xor(rest[stages + stage], carry);
      outputs[stage] = carry = net.mux(rest[stages + stage], carry, rest[stage]);
    }
    return outputs;
  };
  return {
    inputs: ["CI", other, ...data, ...selects],
    outputs: [...carries, ...sums],
    parameters: other === "CI_TOP" ? ['CARRY_TYPE = "SINGLE_CY8"'] : [],
    pulls: { CI: ZERO, [other]: ZERO },
    build,
    resources: range(stages).map((stage) => ({
      kind: "carry",
      inputs: [carries[stage - 1] ?? "CI", data[stage], selects[stage], ...(stage === stages - 4 ? [other] : [])],
      outputs: [carries[stage], sums[stage]],
    })),
  };
}

/** By default, a flip-flop that can only be set starts at 1. */
export const startsAtOne = (pins: readonly string[]): boolean => !pins.includes("R") && /S|PRE/.test(pins.join());

function flipFlop(pins: readonly string[], isFalling: boolean): Primitive {
  const inputs = ["C", ...pins];
  const build: Primitive["build"] = (net, wires, instance) => {
    const level = (pin: string, absent = ZERO): Wire =>
      inputs.includes(pin)
        ? net.xor(wires[inputs.indexOf(pin)], instance.parameter(`IS_${pin}_INVERTED`) ? ONE : ZERO)
        : absent;
    const [reset, set] = [net.or(level("R"), level("CLR")), net.or(level("S"), level("PRE"))];
    return [
      instance.flipFlop({
        next: (held) => net.mux(reset, ZERO, net.mux(set, ONE, net.mux(level("CE", ONE), level("D"), held))),
        clock: net.xor(level("C"), isFalling ? ONE : ZERO),
        clear: net.or(level("CLR"), level("PRE")),
        initial: instance.parameter("INIT") ? 1 : 0,
      }),
    ];
  };
  return {
    inputs,
    outputs: ["Q"],
    parameters: [
      `[0:0] INIT = ${Number(startsAtOne(pins))}`,
      ...inputs.filter((pin) => pin !== "CE").map((pin) => `[0:0] IS_${pin}_INVERTED = 0`),
    ],
    pulls: { CE: ONE, R: ZERO, S: ZERO, CLR: ZERO, PRE: ZERO },
    build,
    resources: [{ kind: "flipFlop", inputs, outputs: ["Q"] }],
  };
}

function allPrimitives(): [string, Primitive][] {
  const buffer = {
    ...simple(["I"], ["O"], (_, [input]) => input),
    parameters: PAD_PARAMETERS.map((name) => `${name} = 0`),
  };
  return [
    ...range(1, 7).flatMap((count) =>
      withLocalOutputs(`LUT${count}`, (outputs) =>
        lut(count, outputs, (net, inputs, instance) => outputs.map(() => lookUp(net, inputs, instance))),
      ),
    ),
    [
      "LUT6_2",
      lut(6, ["O5", "O6"], (net, inputs, instance) =>
        [5, 6].map((count) => lookUp(net, inputs.slice(0, count), instance)),
      ),
    ],
    ["CARRY4", carryChain(4, "CYINIT")],
    ["CARRY8", carryChain(8, "CI_TOP")],
    ...withLocalOutputs("MUXCY", (outputs) =>
      simple(["CI", "DI", "S"], outputs, (net, [carry, data, select]) => net.mux(select, carry, data), "carry"),
    ),
    ...withLocalOutputs("XORCY", (outputs) =>
      simple(["CI", "LI"], outputs, (net, inputs) => net.xor(...inputs), "gate"),
    ),
    ...range(5, 10).flatMap((level) =>
      withLocalOutputs(`MUXF${level}`, (outputs) =>
        simple(["I0", "I1", "S"], outputs, (net, [low, high, select]) => net.mux(select, high, low), "gate"),
      ),
    ),
    ["MULT_AND", simple(["I0", "I1"], ["LO"], (net, inputs) => net.and(...inputs), "gate")],
    ...Object.entries(FLIP_FLOP_PINS).flatMap(([name, pins]): [string, Primitive][] => [
      [name, flipFlop(pins, false)],
      [`${name}_1`, flipFlop(pins, true)],
    ]),
    ...["BUF", "IBUF", "OBUF", "IBUFG", "BUFG", "BUFGP", "BUFH"].map((name): [string, Primitive] => [name, buffer]),
    ["INV", simple(["I"], ["O"], (net, [input]) => net.not(input))],
    ["GND", simple([], ["G"], () => ZERO)],
    ["VCC", simple([], ["P"], () => ONE)],
  ];
}

let primitives: ReadonlyMap<string, Primitive> | undefined;

export function xilinxPrimitives(): ReadonlyMap<string, Primitive> {
  const caveat = {
    text: "the modules that are named like Xilinx primitives, and that no file defines, are taken as those",
  };
  return (primitives ??= new Map(
    allPrimitives().map(([name, cell]) => [name, { ...cell, outputsFirst: true, caveat }]),
  ));
}

/** Whether a user's own module may well have this name too. */
export const isCommonName = (primitive: string): boolean => /^(BUF|INV|GND|VCC|FD)$/.test(primitive);
