// The built-in cells against the models that Yosys ships, simulated by Icarus.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runCycles } from "../../src/circuit/cycles.js";
import { portsOfPins } from "../../src/formats/cells/cell.js";
import { xilinxPrimitives } from "../../src/formats/cells/xilinx.js";
import { yosysGates } from "../../src/formats/cells/yosys-gates.js";
import { range } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";
import { parse } from "../formats/helpers.js";
import { scratchFolder } from "../support/cli.js";
import { runTool } from "../support/system.js";

const MODELLED = /^(LUT\d|LUT6_2|CARRY\d|MUXF\d|MUXCY|XORCY|MULT_AND|FD[RSCP]E(_1)?|FDRSE|[IO]BUF|BUFG|INV|GND|VCC)$/;
const isFalling = (name) => /^FD.*_1$|DFF\w*?_N/.test(name);

/** One module with each cell on random bits of `x`. Asynchronous resets are idle, and all clocks have one edge. */
function sampler(cells, random) {
  let width = 0;
  const instances = cells.map(([name, { inputs, outputs, parameters = [] }], index) => {
    const source = ({ name: pin, width: bits = 1 }) => {
      if (pin === "C" && outputs[0] === "Q") return isFalling(name) ? "~clk" : "clk";
      if (pin === "CLR" || pin === "PRE") return "clear";
      if (pin === "R" && name.startsWith("$_DFF")) return /_[NP]N/.test(name) ? "~clear" : "clear";
      return `{${range(bits).map(() => `x[${random.below(24)}]`)}}`;
    };
    const target = ({ width: bits = 1 }) => `y[${(width += bits) - 1}:${width - bits}]`;
    const pins = [
      ...portsOfPins(inputs).map((port) => `.${port.name}(${source(port)})`),
      ...portsOfPins(outputs).map((port) => `.${port.name}(${target(port)})`),
    ];
    const setting = name.startsWith("LUT")
      ? `#(.INIT(64'd${random.bits(2 ** inputs.length)}))`
      : parameters[0]?.startsWith("CARRY_TYPE") && index % 2
        ? '#(.CARRY_TYPE("DUAL_CY4"))'
        : "";
    return `\\${name} ${setting} u${index} (${pins.join(", ")});`;
  });
  return `module m (input clk, clear, input [23:0] x, output [${width - 1}:0] y);\n${instances.join("\n")}\nendmodule`;
}

test.each([
  [
    "Xilinx's",
    "xilinx/cells_sim.v",
    [...xilinxPrimitives()].filter(([name]) => MODELLED.test(name)).flatMap((cell) => [cell, cell]),
  ],
  ["Yosys's", "simcells.v", yosysGates()],
])("%s cells behave as their models do", { timeout: 280_000 }, async (_, models, cells) => {
  const random = new Random(5);
  const source = sampler(cells, random);
  const rows = range(300).map(() => [random.bits(24)]);
  const steps = rows.map(([x]) => `x = ${x}; #1 $display("%b", m.y); clk = 1; #1 clk = 0; #1;`);
  const folder = scratchFolder();
  const bench = `module tb; reg clk = 0, clear = 0; reg [23:0] x; m m (clk, clear, x, );
    initial begin #1 clear = 1; #1 clear = 0; ${steps.join("\n")} end endmodule`;
  writeFileSync(join(folder, "tb.v"), `${source}\n${bench}`);
  const icarus = (command, args) => runTool({ command, debianPackage: "iverilog" }, args, { cwd: folder });
  icarus("iverilog", ["-g2012", "-s", "tb", "tb.v", `/usr/share/yosys/${models}`]);
  const expected = icarus("vvp", ["a.out"]).trim().split("\n");

  const circuit = await parse("m.v", source);
  const actual = [...runCycles(circuit, rows)].map(([y]) => y.toString(2).padStart(expected[0].length, "0"));
  // By then every flip-flop without an initial value has been loaded.
  expect(actual.slice(40)).toEqual(expected.slice(40));
});
