import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { design } from "../../src/catalog/index.js";
import { buildCircuit, instantiate, operandShapes } from "../../src/circuit/circuit.js";
import { evaluateOutputs } from "../../src/circuit/evaluate.js";
import { parseCircuit, parseDeclared } from "../../src/formats/read.js";
import { exportCircuit } from "../../src/formats/write.js";
import { chunks, range } from "../../src/support/arrays.js";
import { wrap } from "../../src/support/integers.js";
import { Random } from "../../src/support/random.js";
import { everyFamily, signature, yosys } from "../formats/helpers.js";
import { scratchFolder } from "../support/cli.js";
import { runTool } from "../support/system.js";

const GCC = { command: "gcc", debianPackage: "gcc" };
const ICARUS = { command: "iverilog", debianPackage: "iverilog" };
const VVP = { command: "vvp", debianPackage: "iverilog" };
const YOSYS = { command: "yosys", debianPackage: "yosys" };

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return { cwd };
}

function simulate(files) {
  const folder = folderWith(files);
  runTool(ICARUS, ["-g2012", "-o", "simulation", ...Object.keys(files)], folder);
  return runTool(VVP, ["-n", "simulation"], folder);
}

/** The circuit with names that are keywords, or that would end a comment or a statement. */
function withAwkwardNames(circuit) {
  const inputs = operandShapes(circuit).map((shape, at) => ({ ...shape, name: ["signed", "n9); exit(1"][at] }));
  return buildCircuit({ name: "*/ div\\\n#error", inputs }, (net, ...operands) => instantiate(net, circuit, operands));
}

const cases = (circuits) => circuits.map((circuit) => [circuit.name, circuit]);
const SIGNED = design("mul/dadda:width=8,signed=1");
const CIRCUITS = [...everyFamily({ small: true }), SIGNED, design("add/loa:width=100,k=30"), withAwkwardNames(SIGNED)];

describe("exported Verilog", () => {
  test.each(cases(CIRCUITS))("of %j passes its testbench under Icarus", (_, circuit) => {
    const [module, testbench] = ["verilog", "testbench"].map((format) =>
      exportCircuit(circuit, format, { vectors: 200 }),
    );
    expect(simulate({ "module.v": module, "testbench.v": testbench })).toMatch(/^PASS: \d+ vectors/);
  });

  test("fails the testbench of another circuit", () => {
    const [exact, rough] = ["add/rca:width=4", "add/loa:width=4,k=1"].map((spec) => design(spec));
    const files = {
      "m.v": exportCircuit(rough, "verilog", { name: "m" }),
      "tb.v": exportCircuit(exact, "testbench", { name: "m" }),
    };
    expect(() => simulate(files)).toThrow("FAIL: 64 of 256 vectors");
  });

  test.each(cases(CIRCUITS))("of %j is read back as the same circuit", async (_, circuit) => {
    const back = await parseDeclared([{ name: "c.v", content: exportCircuit(circuit, "verilog") }], { yosys });
    expect(signature(back)).toEqual(signature(circuit));
  });
});

test.each(chunks(CIRCUITS, 30).map((circuits, at) => [at, circuits]))(
  "exported C compiles cleanly and gives the netlist's results (part %i)",
  (_, circuits) => {
    const random = new Random(3);
    const wordsOf = (value, { wires }) =>
      range(Math.ceil(wires.length / 64)).map((word) => BigInt.asUintN(64, value >> BigInt(64 * word)));
    const typeOf = ({ signed, wires }) => (signed && wires.length <= 64 ? "int64_t" : "uint64_t");
    const expected = [];
    const calls = circuits.flatMap((circuit, index) =>
      range(20).map(() => {
        const { inputs } = circuit;
        const isBuilt = (_, at) => !circuit.outputs[at].probe;
        const outputs = circuit.outputs.filter(isBuilt);
        const operands = inputs.map(({ wires, signed }) => wrap(random.bits(wires.length), wires.length, signed));
        expected.push(
          ...evaluateOutputs(circuit, operands)
            .filter(isBuilt)
            .flatMap((value, at) => wordsOf(value, outputs[at])),
        );
        const given = inputs.map((port, at) => {
          const words = wordsOf(operands[at], port).map((word) => `${word}u`);
          return words.length > 1 ? `(uint64_t[]){${words}}` : `(${typeOf(port)})${words}`;
        });
        const returns = outputs[0].wires.length <= 64;
        const stored = outputs.map((_, at) => `o${at}`).slice(returns ? 1 : 0);
        const variables = outputs.map((port, at) => `${typeOf(port)} o${at}[${wordsOf(0n, port).length}];`);
        const prints = outputs.flatMap((port, at) =>
          wordsOf(0n, port).map((_, word) => `printf("%llu\\n", (unsigned long long)o${at}[${word}]);`),
        );
        return `{ ${variables.join(" ")} ${returns ? "o0[0] =" : ""} f${index}(${[...given, ...stored]}); ${prints.join(" ")} }`;
      }),
    );
    const functions = circuits.map((circuit, index) => exportCircuit(circuit, "c", { name: `f${index}` }));
    const folder = folderWith({
      "main.c": `${functions.join("")}#include <stdio.h>\nint main(void) {\n${calls.join("\n")}\n}\n`,
    });
    runTool(
      GCC,
      ["-std=c99", "-Wall", "-Wextra", "-Wconversion", "-pedantic", "-Werror", "-o", "main", "main.c"],
      folder,
    );
    expect(runTool({ command: "./main" }, [], folder).trim().split("\n").map(BigInt)).toEqual(expected);
  },
);

test("AdaPT's header compiles, and is indexed by the operands' bytes", () => {
  const main =
    '#include <stdio.h>\n#include "lut.h"\nint main(void) { printf("%d", lut[(uint8_t)-128][(uint8_t)3]); }\n';
  const folder = folderWith({ "lut.h": exportCircuit(withAwkwardNames(SIGNED), "adapt"), "main.c": main });
  runTool(GCC, ["-Wall", "-Werror", "-o", "main", "main.c"], folder);
  expect(runTool({ command: "./main" }, [], folder)).toBe("-384");
});

test.each([
  ["c.blif", "blif", "read_blif -wideports", "write_aiger -symbols", "back.aig"],
  ["c.aig", "aiger", "read_aiger -wideports", "write_blif", "back.blif"],
])("Yosys reads our %s, and we read what it writes", async (name, format, read, write, back) => {
  const circuit = design("mul/drum:width=8,k=4");
  const folder = folderWith({ [name]: exportCircuit(circuit, format) });
  const content = runTool(YOSYS, ["-q", "-p", `${read} ${name}; techmap; aigmap; opt_clean; ${write}`], {
    ...folder,
    encoding: "buffer",
  });
  // Yosys orders the ports its own way, so they are found by name.
  expect(signature(await parseCircuit({ name: back, content }, { op: "mul" }))).toEqual(signature(circuit));
});

test("every operator gives what Icarus does, for any widths and signs", async () => {
  const random = new Random(11);
  const pick = (items) => items[random.below(items.length)];
  const LEAVES = [
    "a",
    "b",
    "c",
    "$signed(a)",
    "$unsigned(b)",
    "b[1:0]",
    "c[0]",
    "3'sd5",
    "2'd2",
    "{b, a[0]}",
    "{2{c[1]}}",
  ];
  const expression = (depth) => {
    if (depth === 0) return pick(LEAVES);
    const [x, y, z] = range(3).map(() => expression(random.below(depth)));
    const binary = "+ + - * & | ^ ~^ << >> >>> <<< < <= > >= == != === && ||"
      .split(" ")
      .map((operator) => `${x} ${operator} ${y}`);
    const unary = "- ~ ! & | ^ ~^ ~& ~|".split(" ").map((operator) => `${operator}${x}`);
    const others = [
      `${x} / ${pick(["odd", "$unsigned(odd)"])}`,
      `${x} % odd`,
      `${x} ** a[1:0]`,
      `${x} ? ${y} : ${z}`,
      `${x} + ${y} + a[0]`,
    ];
    return `(${pick([...binary, ...unary, ...others, ...others])})`;
  };
  const selects = [
    "wide[a +: 3]",
    "wide[c + 5]",
    "up[c + 5 -: 2]",
    "odd ** c",
    "words[a[0]] + c",
    "words[1][2 +: 2] * words[0][a[1] + 1]",
  ];
  const expressions = [...range(400).map(() => expression(3)), ...selects];
  const widths = expressions.map(() => 1 + random.below(9));
  const module = `module m(input [2:0] a, input signed [3:0] b, input signed [2:0] c, ${widths.map((width, at) => `output [${width - 1}:0] y${at}`)});
    wire signed [2:0] odd = {c[2:1], 1'b1};
    wire [9:0] wide = {a, b, c};
    wire [0:9] up = wide;
    wire signed [1:4] words [0:1];
    pair p(b, words);
    ${expressions.map((text, at) => `assign y${at} = ${text};`).join("\n")}
  endmodule
  module pair(input [3:0] x, output signed [1:4] both [0:1]); assign both[0] = x; assign both[1] = ~x; endmodule`;
  const circuit = await parseDeclared([{ name: "m.sv", content: module }], { yosys });
  // Icarus has no array ports.
  const plain = module
    .replace("pair p(b, words);", "assign words[0] = b; assign words[1] = ~b;")
    .replace(/module pair.*/, "");
  expect(simulate({ "m.sv": plain, "tb.v": exportCircuit(circuit, "testbench") })).toMatch(/^PASS: 1024 vectors/);
});
