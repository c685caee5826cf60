import type { Circuit, Port } from "../../circuit/circuit.js";
import { hardwareOf, isClocked } from "../../circuit/hardware.js";
import type { Hardware, Instance } from "../../circuit/model.js";
import { coneOf, faninsOf, Gate, ZERO, type Register } from "../../circuit/netlist.js";
import { zip } from "../../support/arrays.js";
import { bitNames, headerLines, Namer, shortName } from "../naming.js";
import { KEYWORDS } from "./keywords.js";

/** The names under which a circuit appears in Verilog. */
export interface VerilogNames {
  readonly module: string;
  readonly inputs: readonly Port[];
  readonly outputs: readonly Port[];
  /** Present if the circuit has registers. */
  readonly clocking?: { readonly clock: string; readonly reset: string };
  readonly namer: Namer;
}

export function verilogNames(circuit: Circuit, name = shortName(circuit)): VerilogNames {
  const namer = new Namer(KEYWORDS);
  const [inputs, outputs] = [circuit.inputs, hardwareOf(circuit).outputs].map((ports) => namer.ports(ports));
  const clocking = isClocked(circuit) ? { clock: namer.claim("clk"), reset: namer.claim("rst") } : undefined;
  return { module: new Namer(KEYWORDS).claim(name), inputs, outputs, clocking, namer };
}

export function declaration(kind: string, { name, signed, wires }: Port): string {
  return `${kind}${signed ? " signed" : ""}${wires.length > 1 ? ` [${wires.length - 1}:0]` : ""} ${name}`;
}

const EXPRESSIONS: Record<number, (inputs: string[]) => string> = {
  [Gate.Not]: ([x]) => `~${x}`,
  [Gate.And]: ([x, y]) => `${x} & ${y}`,
  [Gate.Or]: ([x, y]) => `${x} | ${y}`,
  [Gate.Xor]: ([x, y]) => `${x} ^ ${y}`,
  [Gate.Mux]: ([select, ifOne, ifZero]) => `${select} ? ${ifOne} : ${ifZero}`,
};

const ADDERS = [
  { suffix: "half_adder", pins: ["a", "b"], sum: Gate.HalfSum, carry: Gate.HalfCarry },
  { suffix: "full_adder", pins: ["a", "b", "c"], sum: Gate.FullSum, carry: Gate.FullCarry },
];

/** Synthesis tools see no further than the boundary of such a module, so they cannot merge or cancel what it feeds. */
const keepModule = (module: string): string[] => [
  "",
  '(* keep_hierarchy = "yes", dont_touch = "true" *)',
  `module ${module}_keep (input wire a, output wire y);`,
  "  assign y = a;",
  "endmodule",
];

export function clockedBlock(
  { clock, reset }: NonNullable<VerilogNames["clocking"]>,
  registers: readonly Register[],
  nameOf: (node: number) => string,
): string[] {
  return [
    `always @(posedge ${clock}) begin`,
    ...registers.map(
      ({ value, next, initial }) => `  ${nameOf(value)} <= ${reset} ? ${nameOf(initial)} : ${nameOf(next)};`,
    ),
    "end",
  ];
}

/** The name of each kept cell's module. */
function keptModules(top: string, instances: readonly Instance[]): Map<Circuit, string> {
  const namer = new Namer([...ADDERS.map(({ suffix }) => `${top}_${suffix}`), `${top}_keep`]);
  const modules = new Set(instances.map(({ module }) => module));
  return new Map([...modules].map((module) => [module, namer.claim(`${top}_${module.name}`)]));
}

/** Marks the gates that are still needed when instances drive their own outputs. */
function outsideInstances({ netlist, outputs, registers, instances = [] }: Hardware): Uint8Array {
  const driven = instances.flatMap(({ outputs }) => outputs);
  const fanins = netlist.fanins.slice();
  for (const wire of driven) fanins[3 * wire] = ZERO;
  const roots = [
    ...outputs.flatMap(({ wires }) => wires),
    ...registers.map(({ next }) => next),
    ...instances.flatMap(({ pins }) => pins),
  ];
  const needed = coneOf({ ...netlist, fanins }, roots);
  for (const wire of driven) needed[wire] = 0;
  return needed;
}

/**
 * A structural Verilog-2001 module: a line for each gate, and an instance for each half or full adder. Registers load on
 * the rising edge of `clk`, and take their initial values on one at which `rst` is 1.
 */
export function writeVerilog(circuit: Circuit, name?: string): string {
  const { netlist, registers, latency, instances = [] } = hardwareOf(circuit);
  const { module, inputs, outputs, clocking, namer } = verilogNames(circuit, name);
  const [wirePrefix, cellPrefix] = [namer.prefix("n"), namer.prefix("u")];
  const leaves = ["1'b0", "1'b1", ...bitNames(inputs)];
  const nameOf = (node: number): string => leaves[node] ?? `${wirePrefix}${node}`;

  const body = registers.map(({ value }) => `reg ${nameOf(value)};`);
  const used = new Set<(typeof ADDERS)[number]>();
  const kept = keptModules(module, instances);
  const instanceOf = new Map(instances.map((instance) => [instance.outputs[0], instance]));
  const isWritten = outsideInstances(hardwareOf(circuit));
  for (let node = leaves.length + registers.length; node < netlist.gates.length; node++) {
    const placed = instanceOf.get(node);
    if (placed) {
      const { module, inputs, outputs } = verilogNames(placed.module, kept.get(placed.module));
      const pins = zip([...inputs, ...outputs], [...placed.pins, ...placed.outputs]).map(
        ([{ name }, wire]) => `.${name}(${nameOf(wire)})`,
      );
      body.push(
        `wire ${placed.outputs.map(nameOf).join(", ")};`,
        `${module} ${cellPrefix}${node} (${pins.join(", ")});`,
      );
    }
    if (!isWritten[node]) continue;
    const gate = netlist.gates[node];
    const fanins = faninsOf(netlist, node).map(nameOf);
    if (gate === Gate.Keep) {
      body.push(
        `wire ${nameOf(node)};`,
        `(* keep *) ${module}_keep ${cellPrefix}${node} (.a(${fanins[0]}), .y(${nameOf(node)}));`,
      );
      continue;
    }
    const adder = ADDERS.find(({ sum, carry }) => gate === sum || gate === carry);
    if (!adder) {
      body.push(`wire ${nameOf(node)} = ${EXPRESSIONS[gate](fanins)};`);
      continue;
    }
    used.add(adder);
    // The builder makes a cell's carry right after its sum; either is gone if nothing reads it.
    const hasTwin =
      gate === adder.sum &&
      netlist.gates[node + 1] === adder.carry &&
      faninsOf(netlist, node + 1)
        .map(nameOf)
        .join() === fanins.join();
    const instance = `${module}_${adder.suffix} ${cellPrefix}${node}`;
    const sum = gate === adder.sum ? nameOf(node) : "";
    const carry = hasTwin ? nameOf(++node) : gate === adder.carry ? nameOf(node) : "";
    const pins = [...adder.pins.map((pin, index) => `.${pin}(${fanins[index]})`), `.sum(${sum})`, `.carry(${carry})`];
    body.push(`wire ${[sum, carry].filter(Boolean).join(", ")};`, `${instance} (${pins.join(", ")});`);
  }
  const always = clocking ? clockedBlock(clocking, registers, nameOf) : [];
  const results = outputs.flatMap(({ wires }) => wires);
  const assignments = bitNames(outputs).map((bit, index) => `assign ${bit} = ${nameOf(results[index])};`);
  const ports = [
    ...Object.values(clocking ?? {}).map((name) => `input wire ${name}`),
    ...inputs.map((port) => declaration("input wire", port)),
    ...outputs.map((port) => declaration("output wire", port)),
  ];

  const cells = [...used].map(({ suffix, pins }) => [
    "",
    `module ${module}_${suffix} (${pins.map((pin) => `input wire ${pin}`).join(", ")}, output wire sum, output wire carry);`,
    `  assign {carry, sum} = ${pins.map((pin) => `{1'b0, ${pin}}`).join(" + ")};`,
    "endmodule",
  ]);
  return [
    ...headerLines(
      circuit,
      ...(clocking ? [`Latency in clock edges: ${latency}. The reset is synchronous and active high.`] : []),
    ).map((line) => `// ${line}`),
    `module ${module} (`,
    ports.map((port) => `  ${port}`).join(",\n"),
    ");",
    ...[...body, ...always, ...assignments].map((line) => `  ${line}`),
    "endmodule",
    ...cells.flat(),
    ...(netlist.gates.some((gate, node) => gate === Gate.Keep && isWritten[node]) ? keepModule(module) : []),
    ...[...kept].flatMap(([cell, name]) => [
      "",
      writeVerilog(cell, name)
        .replace(/^\/\/.*\n/gm, "")
        .trimEnd(),
    ]),
    "",
  ].join("\n");
}
