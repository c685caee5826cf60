import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Gate } from "../../src/circuit/netlist.js";
import { readCircuit } from "../../src/node/read-circuit.js";
import { scratchFolder } from "../support/cli.js";
import { expectFunction, expectRefusal, parse, parseWithNotes } from "./helpers.js";
import { VERILOG_ADDERS } from "./verilog-adders.js";

const sum = (a, b) => a + b;
const adder = (body, name = "m") => `module ${name}(input [3:0] a, b, output [4:0] y);\n${body}\nendmodule\n`;
const count = ({ netlist }, gate) => netlist.gates.filter((kind) => kind === gate).length;

test.each(Object.entries(VERILOG_ADDERS))("Verilog with %s is read", async (_, text) => {
  expectFunction(await parse("m.sv", text, { op: "add" }), sum);
});

test.each([
  ["UTF-16 and Windows line ends", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["a code page and old Mac line ends", (text) => Buffer.from(text.replaceAll("\n", "\r"), "latin1")],
  ["the quotes and blanks of a slide", (text) => text.replace("'", "’").replaceAll(" ", "\u00a0")],
])("Verilog in %s is read", async (_, encode) => {
  expectFunction(await parse("m.v", encode(adder("// Größe\0\nassign y = a + b + 1'b0;"))), sum);
});

test("Yosys also runs in this thread, as it does in a browser", async () => {
  expectFunction(await parse("m.v", adder("assign y = a + b;"), { yosys: undefined }), sum);
});

test("the gates are those of the file, and a sum with a carry is one row of full adders", async () => {
  const circuit = await parse(
    "m.v",
    "module m(input [3:0] a, b, input cin, output [4:0] y); assign y = (a | b) + (a & b) + cin; endmodule",
  );
  expect([Gate.Or, Gate.And, Gate.FullSum, Gate.HalfSum, Gate.Xor].map((gate) => count(circuit, gate))).toEqual([
    4, 4, 4, 0, 0,
  ]);
});

test("a product has the adders of a Dadda tree", async () => {
  const circuit = await parse("m.v", "module m(input [7:0] a, b, output [15:0] y); assign y = a * b; endmodule");
  // N² partial products, N² − 2N full adders and N half adders with the final ripple adder.
  expect([Gate.And, Gate.FullSum, Gate.HalfSum].map((gate) => count(circuit, gate))).toEqual([64, 48, 8]);
});

test("parameters and macros can be set", async () => {
  const text = `module m #(parameter N = 8, K = 0, MODE = "exact") (input [N-1:0] a, b, output [N:0] y);
    \`ifdef BIASED assign y = MODE == "or" && K < 0 ? a | b | \`BIASED : a + b; \`endif endmodule`;
  const options = { op: "add", param: { N: 3, K: "-1", MODE: "or" }, define: { BIASED: "2" } };
  expectFunction(await parse("m.v", text, options), (a, b) => a | b | 2);
  await expectRefusal(
    parse("m.v", text, { param: { n: 3 } }),
    'm has no parameter "n" (it has N, K, MODE). Did you mean "N"?',
  );
});

test("a folder is read with its includes, whatever its paths", async () => {
  const folder = join(scratchFolder(), "my design; v2");
  mkdirSync(join(folder, "sub dir"), { recursive: true });
  writeFileSync(join(folder, "a top.v"), `\`include "sub dir\\part.v"\n${adder("part p(a, b, y);")}`);
  writeFileSync(join(folder, "sub dir", "part.v"), adder('`include "../body.inc"', "part"));
  writeFileSync(
    join(folder, "body.inc"),
    'reg [3:0] k [0:0]; initial $readmemh("k.hex", k); assign y = (a `OP b) | k[0];',
  );
  writeFileSync(join(folder, "k.hex"), "a\n");
  writeFileSync(join(folder, "z macros.vh"), "`define OP +\n");
  expectFunction(await readCircuit(folder, { op: "add", yosysTimeout: 280 }), (a, b) => (a + b) | 10);
});

test("in a folder, a macro may come late, a testbench may be beyond Yosys, and the top's own cells win", async () => {
  const folder = scratchFolder();
  const files = {
    "a.v": adder("assign y = a `OP b;", "early"),
    "b.v": adder("assign y = 0;", "part"),
    "m.v": `\`include "op.vh"\n${adder("part p(a, b, y);")}${adder("early e(a, b, y);", "part")}`,
    "op.vh": "`define OP +\n",
    "tb.sv": '`include "uvm_macros.svh"\nimport uvm_pkg::*;\ninterface bus; event e; endinterface module tb; endmodule',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  expectFunction(await readCircuit(folder, { op: "add", yosysTimeout: 280 }), sum);
});

test("an output without a value is left out once the result is named", async () => {
  const text = "module m(input [3:0] a, b, output [4:0] y, debug); assign y = a + b; endmodule";
  await expectRefusal(parse("m.v", text), "nothing drives debug[0]");
  await expectRefusal(parse("m.v", text, { result: ["debug[3:0]"] }), "nothing drives debug[0]");
  expectFunction(await parse("m.v", text, { result: ["y"] }), sum);
});

describe("the top module", () => {
  const TWO = adder("assign y = a + b;", "exact") + adder("assign y = a | b;", "rough");

  test("is asked for when there are several", () =>
    expectRefusal(parse("two.v", TWO), "exact, rough. Choose one with --top"));
  test("must exist", () => expectRefusal(parse("two.v", TWO, { top: "ruogh" }), 'Did you mean "rough"?'));
  test("can be named", async () => expectFunction(await parse("two.v", TWO, { top: "rough" }), (a, b) => a | b));
  test("is the one that the file is named after, with a note", async () => {
    expect((await parseWithNotes("exact.v", TWO)).notes).toContain("took exact as the top module, not rough");
  });
});

describe("a mapped netlist", () => {
  const CELLS = {
    "AND2X1 ABY": (a, b) => a & b,
    "OR2X1 ABY": (a, b) => a | b,
    "XOR2X1 ABY": (a, b) => a ^ b,
    "XNOR2X1 ABY": (a, b) => 1 ^ a ^ b,
    "NAND2X1 ABY": (a, b) => 1 - (a & b),
    "NAND3X1 ABCY": (a, b, c) => 1 - (a & b & c),
    "NOR2X1 ABY": (a, b) => 1 - (a | b),
    "NOR3X1 ABCY": (a, b, c) => 1 - (a | b | c),
    "OAI21X1 ABCY": (a, b, c) => 1 - ((a | b) & c),
    "MUX2X1 ABSY": (a, b, s) => (s ? b : a),
    "INVX1 AY": (a) => 1 - a,
    "BUFX2 AY": (a) => a,
  };
  const mapped = (body) => `module m(input [2:0] x, output [15:0] y); ${body} endmodule`;
  const bits = (x) => [x & 1, (x >> 1) & 1, x >> 2];

  test("may use the built-in cells", async () => {
    const gates = Object.keys(CELLS).map((cell, at) => {
      const [name, pins] = cell.split(" ");
      return `${name} u${at} (${[...pins].map((pin, bit) => `.${pin}(${pin === "Y" ? `y[${at}]` : `x[${bit}]`})`)});`;
    });
    const adders =
      "HAX1 h(.A(x[0]), .B(x[1]), .YS(y[12]), .YC(y[13])); FAX1 f(.A(x[0]), .B(x[1]), .C(x[2]), .YS(y[14]), .YC(y[15]));";
    const { circuit, notes } = await parseWithNotes("m.v", mapped(gates.join("\n") + adders), { operands: ["x"] });
    expectFunction(circuit, (x) => {
      const [a, b, c] = bits(x);
      return Object.values(CELLS).reduce(
        (word, cell, at) => word + (cell(a, b, c) << at),
        ((a + b) << 12) + ((a + b + c) << 14),
      );
    });
    expect(notes).toContain("MUX2X1 is taken as S ? B : A");
  });

  const MUX = mapped("MUX2X1 u(.A(x[0]), .B(x[1]), .S(x[2]), .Y(y[0])); assign y[15:1] = 0;");
  const LIBRARY = `library (demo) { /* two cells */ time_unit : "1ns"
    cell (MUX2X1) { pin (A, B, S) { direction : input; } pin (Y) { direction : output; function : "(!((S A) + (S' B)))"; } }
    cell ("DFF") { ff (IQ, IQN) { next_state : "D"; } pin (D) { direction : input; } pin (Q) { direction : output; function : "IQ"; } } }`;
  const liberty = { name: "demo.lib", content: LIBRARY };

  test.each([
    [
      "its own definition of a cell",
      `${MUX} module MUX2X1(input A, B, S, output Y); assign Y = ~(S ? A : B); endmodule`,
      {},
    ],
    ["a Liberty library", MUX, { liberty }],
  ])("follows %s", async (_, text, options) => {
    expectFunction(await parse("m.v", text, { operands: ["x"], ...options }), (x) => 1 - bits(x)[x >> 2 ? 0 : 1]);
  });

  test("is refused if a cell has state", () =>
    expectRefusal(
      parse("m.v", mapped("DFF u(.D(x[0]), .Q(y[0])); assign y[15:1] = 0;"), { liberty }),
      "m.v:1: the cell DFF has state",
    ));
});

test.each(
  [
    [adder("ghost g(a, b, y);"), "m.v:2: the module ghost is not defined"],
    [adder("assign y = a + b;\nassign y[2] = 1'b0;"), /^m.v:\d: y\[2\] has two drivers/],
    [adder("assign y = 1; assign y = 0;"), "y[0] has two drivers"],
    [adder("assign y = a + b; assign a[1] = b[0];"), "the input a[1] has a second driver"],
    [adder("wire [4:1] t;\nassign y = a + t;"), "m.v:2: nothing drives t[1]"],
    [adder("assign y[3:0] = a + b;"), "m.v:1: nothing drives y[4]"],
    [adder("part p(.a(a), .y(y));") + adder("assign y = a + b;", "part"), "nothing drives p.b[0]"],
    [adder("assign y = {1'bx, a};"), "y takes the value x"],
    [
      "module m(input [31:0] a, b, output y);\nassign y = a == 123456789 && b == 7 ? 1'bx : ^a; endmodule",
      /m.v:2: .* x .* when a=123456789, b=7/,
    ],
    [adder("assign y = a[b];"), "an index is out of range (the output y has no value when"],
    [adder("wire p, q;\nassign p = a[0] & q, q = p | b[0], y = p;"), "a combinational loop runs through p, q"],
    [adder("reg [4:0] t; assign y = t;\nalways @* if (a) t = a + b;"), /m.v:3: t is a latch.* when a=0/],
    [adder("reg [4:0] t; assign y = t;\nalways @(posedge a[0]) t <= b;"), "m.v:3: t has a clock of its own"],
    [
      adder("reg [4:0] t; reg c; integer i; assign y = t;\nalways @* for (i = 0; i <= 5 * a; ++i) {c, t} = b;"),
      /m.v:3: this loop goes on past the limit of 72 turns .* when a=15/,
    ],
    [adder("assign y = a +;"), /^m.v:2: syntax error.*"assign y = a \+;"/],
    [adder('`include "gone.vh"'), /include file gone.vh/],
    [adder("assign y = a;") + adder("assign y = b;"), "m.v:4: the module m is defined differently at m.v:1"],
    [adder("assign y = a + b;").slice(0, 50), "m.v:1: the file ends before the endmodule of m"],
    ["// nothing\n", "there is no Verilog module"],
    ["", "m.v: the file is empty"],
  ].map(([text, message]) => [message, text]),
)("bad Verilog is refused with: %s", (message, text) => expectRefusal(parse("m.v", text), message));

test("a hierarchy that doubles at each level is refused before it is built", () => {
  const levels = Array.from(
    { length: 40 },
    (_, n) => `module l${n + 1}(input a, output y); l${n} u(a, t), v(t, y); endmodule`,
  );
  return expectRefusal(
    parse("m.v", `module l0(input a, output y); assign y = ~a; endmodule ${levels.join("\n")}`),
    "past the limit",
  );
});

test("a loop that never ends meets the time limit", () => {
  const text = adder("reg t; integer i; always @* for (i = 0; i < 1; i = i) t = a; assign y = t;");
  return expectRefusal(parse("m.v", text, { timeLimit: 0.3 }), "reading the Verilog is past its limit");
});
