import type { Circuit } from "../circuit/circuit.js";
import { bitNames, headerLines } from "../formats/naming.js";
import { KEYWORDS } from "../formats/verilog/keywords.js";
import { clockedBlock, declaration, verilogNames } from "../formats/verilog/write.js";
import { range } from "../support/arrays.js";
import { checkFlags, checkOptionNames } from "../support/checks.js";
import { InexactError } from "../support/errors.js";
import { cycleOf } from "./cycle.js";
import { implement, libraryOf, type MappingOptions } from "./implement.js";
import { FIRST_INPUT, type Net } from "./mapped.js";

/** A name from a library, escaped where Verilog needs that. */
const escaped = (name: string): string =>
  /^[a-z_]\w*$/i.test(name) && !KEYWORDS.includes(name) ? name : `\\${name.replace(/[^!-~]/g, "_")} `;

/**
 * The netlist that `cost` prices with the same options, as Verilog in the cells of a Liberty library.
 * Registers stay an `always` block.
 */
export async function mappedVerilog(circuit: Circuit, options: MappingOptions): Promise<string> {
  checkOptionNames(options, ["asDrawn", "liberty"]);
  checkFlags({ asDrawn: options.asDrawn });
  const cycle = cycleOf(circuit);
  if (!options.liberty) throw new InexactError("option", "a mapped netlist needs a Liberty library for its cells");
  const library = await libraryOf(options);
  const mapped = implement(cycle, library, options);
  const { module, inputs, outputs, clocking, namer } = verilogNames(circuit);
  const [wire, instance] = [namer.prefix("n"), namer.prefix("u")];
  const [given, results] = [["1'b0", "1'b1", ...bitNames(inputs)], bitNames(outputs)];
  const nameOf = (net: Net): string => given[net] ?? `${wire}${net}`;
  const registers = cycle.registers.map(({ initial }, at) => ({
    value: given.length + at,
    next: mapped.outputs[results.length + at],
    initial,
  }));

  const ports = [
    ...(clocking ? [`input ${clocking.clock}`, `input ${clocking.reset}`] : []),
    ...inputs.map((port) => declaration("input", { ...port, signed: false })),
    ...outputs.map((port) => declaration("output", { ...port, signed: false })),
  ];
  const names = [
    ...(clocking ? [clocking.clock, clocking.reset] : []),
    ...[...inputs, ...outputs].map(({ name }) => name),
  ];
  const cells = mapped.instances.map(({ cell, ...nets }, index) => {
    const all = [...nets.inputs, ...nets.outputs];
    const pins = [...cell.pins, ...cell.outputs].map(({ name }, pin) => `.${escaped(name)}(${nameOf(all[pin])})`);
    return `${escaped(cell.name)} ${instance}${index} (${pins.join(", ")});`;
  });
  // Timing analysers read little of Verilog, so the ports are declared in the oldest style, and without signs.
  const body = [
    ...ports.map((port) => `${port};`),
    ...range(given.length, mapped.nets).map(
      (net) => `${net < FIRST_INPUT + mapped.inputBits ? "reg" : "wire"} ${nameOf(net)};`,
    ),
    ...cells,
    ...results.map((name, bit) => `assign ${name} = ${nameOf(mapped.outputs[bit])};`),
    ...(clocking ? clockedBlock(clocking, registers, nameOf) : []),
  ];
  return [
    ...headerLines(circuit, `Mapped to: ${library.name}`).map((line) => `// ${line}`),
    `module ${module} (${names.join(", ")});`,
    ...body.map((line) => `  ${line}`),
    "endmodule\n",
  ].join("\n");
}
