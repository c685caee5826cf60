// What each construct means, by the standard. A construct is read so, or refused by name.
import { describe, expect, test } from "vitest";
import { parseCircuit, parseDeclared } from "../../src/formats/read.js";
import { expectFunction, expectRefusal, parse, parseWithNotes, yosys } from "./helpers.js";

const top = (body, ports = "") => `module m(${ports}input [3:0] a, b, output logic [7:0] y);\n${body}\nendmodule\n`;
const clocked = (body) => top(body, "input clk, ");
const read = (...texts) =>
  parseDeclared(
    texts.map((content, at) => ({ name: at === 0 ? "m.sv" : `other${at}.sv`, content })),
    { yosys, top: "m", timeLimit: 280 },
  );
const signed = (word) => (word ^ 8) - 8;
const WIDE = "module wide #(parameter W = 8) (input [W-1:0] x, output [7:0] y); assign y = x; endmodule\n";

test.each([
  [
    "an explicit import before a wildcard, and a local name before both",
    `package p; localparam K = 1, J = 2; endpackage package q; localparam K = 3, J = 4; endpackage
     ${top("import p::*; import q::K; localparam J = 5; assign y = K * a + J * b;")}`,
    (a, b) => 3 * a + 5 * b,
  ],
  [
    "a function outside all modules, whose names a module has too",
    `localparam K = 2; function automatic [7:0] f(input [3:0] x); return K * x; endfunction
     ${top("localparam K = 3; assign y = f(a) + K * b;")}`,
    (a, b) => 2 * a + 3 * b,
  ],
  [
    "a constant array in a package",
    `package p; localparam logic signed [3:0] T [4] = '{1, -2, 3, -4}; endpackage
     ${top("import p::*; assign y = T[a[1:0]] + p::T[1];")}`,
    (a) => [1, -2, 3, -4][a & 3] - 2,
  ],
  [
    "an array from a list without an apostrophe",
    top("localparam [3:0] T [2] = {1, 2}; assign y = T[a[0]];"),
    (a) => 1 + (a & 1),
  ],
  [
    "an array from a repeated word",
    top("logic [3:0] t [2]; assign t = '{2{a}}; assign y = t[0] + t[1];"),
    (a) => 2 * a,
  ],
  [
    "a type that is an array",
    `typedef logic signed [3:0] pair [2]; module s(input pair v, output [7:0] y); assign y = v[0] * v[1]; endmodule
     ${top("pair v; assign v[0] = a; assign v[1] = b; s u(v, y);")}`,
    (a, b) => signed(a) * signed(b),
  ],
  [
    "a slice of an array",
    top("logic signed [3:0] t [4], u [2]; assign t = '{a, b, b, a}; assign u = t[2:3]; assign y = u[0] - u[1];"),
    (a, b) => signed(b) - signed(a),
  ],
  [
    "signed members of a struct",
    top("struct packed {logic signed [3:0] p, q;} s; assign s = {a, b}; assign y = s.p * s.q;"),
    (a, b) => signed(a) * signed(b),
  ],
  [
    "a signed packed array, whose words are unsigned",
    top("logic signed [1:0][3:0] t; assign t = {a, b}; assign y = t[1] + t[0];"),
    (a, b) => a + b,
  ],
  [
    "a signed enum",
    top("typedef enum logic signed [3:0] {M = -2, P = 1} e; assign y = $signed(a) * M;"),
    (a) => -2 * signed(a),
  ],
  ["a cast to a type", top("typedef logic signed [3:0] s4; assign y = s4'(a + b);"), (a, b) => signed((a + b) & 15)],
  ["a constant in a cast", top("assign y = 8'(-4'sd6 >> 1) + int'(2.6) + a;"), (a) => 125 + 3 + a],
  [
    "bits of a signed member",
    top("struct packed {logic signed [3:0] p, q;} s; assign s = {a, b}; assign y = s.p[3:1];"),
    (a) => a >> 1,
  ],
  [
    "a number in a cast that is halved",
    top("wire [3:0] t = (a + 4'(1)) >> 1; assign y = t;"),
    (a) => ((a + 1) & 15) >> 1,
  ],
  ["wider casts that are halved", top("localparam W = 5; assign y = {(W'(a) + W'(b)) >> 1};"), (a, b) => (a + b) >> 1],
  [
    "a cast that cuts bits off, in a sum",
    top("assign y = a[0] ? 2'(a * b >> 1) + b : {4'd0, 2'(a)};"),
    (a, b) => (a & 1 ? (((a * b) >> 1) & 3) + b : a & 3),
  ],
  ["a cast to a size", top("assign y = 5'(a + b) + 6'($signed(a));"), (a, b) => a + b + (signed(a) & 63)],
  ["a sum that is halved on a wider pin", WIDE + top("wide #(5) u((a + b) >> 1, y);"), (a, b) => (a + b) >> 1],
  ["a sum in braces on a wider pin", WIDE + top("wide u({a + b}, y);"), (a, b) => (a + b) & 15],
  [
    "a module that is named like a keyword",
    (WIDE + top("wide u(a + b, y);")).replaceAll("wide", "cell"),
    (a, b) => a + b,
  ],
  [
    "an inverse on a wider pin of a built-in cell",
    top("CARRY4 c(.CO(), .O(y[3:0]), .CI(1'b0), .CYINIT(1'b0), .DI(4'd0), .S(~a[1:0])); assign y[7:4] = 0;"),
    (a) => 15 - (a & 3),
  ],
  [
    "a call after the colon of a choice",
    `package p; function automatic [7:0] f(input signed [7:0] x); return x; endfunction endpackage
     ${top("import p::*; logic signed [3:0] t [2]; assign t = '{a, b}; assign y = b[0] ? 0 : f(t[0]);")}`,
    (a, b) => (b & 1 ? 0 : signed(a)),
  ],
  [
    "a name in a generate block that hides an array",
    top("logic signed [3:0] t [2]; assign t = '{a, b}; if (1) begin : g wire [3:0] t = a; assign y = t[1]; end"),
    (a) => (a >> 1) & 1,
  ],
  [
    "a signed word as the output of a task",
    top(
      "logic signed [3:0] t [2]; task automatic set(output [3:0] o, input [7:0] i); o = i[7:4]; endtask always_comb begin t = '{a, b}; set(t[1], t[0]); y = t[1]; end",
    ),
    (a) => -(a >> 3),
  ],
  [
    "a signed word that is compared where it might be assigned",
    top("logic signed [3:0] t [2]; always_comb begin t = '{a, b}; if (t[0] <= t[1]) y = 1; else y = t[0] <= 0; end"),
    (a, b) => Number(signed(a) <= signed(b) || signed(a) <= 0),
  ],
  ["an inverse on a wider pin", WIDE + top("wide u(.x(~a), .y);"), (a) => ~a],
  ["a sum on the pin of a second instance", WIDE + top("wire [7:0] t; wide u(a, t),\nv(a + b\n, y);"), (a, b) => a + b],
  [
    "a signed word of a plain array on a wider pin",
    WIDE + top("wire signed [3:0] t [0:1]; assign t[1] = a; wide u(t[1], y);"),
    (a) => signed(a),
  ],
  [
    "a parameter of its own in a plain list",
    `module s #(parameter signed [3:0] K = 0, parameter J = 0) (input signed [3:0] x, output [7:0] y); assign y = x * K + J; endmodule
     ${top("s #(4'd15, -3'sd1) u(a, y);")}`,
    (a) => -signed(a) - 1,
  ],
  [
    "an automatic variable without a value",
    top(
      "function automatic int f(input [3:0] x); int n; for (int i = 0; i < 4; i++) n += x[i]; return n; endfunction assign y = f(a);",
    ),
    (a) => (a & 1) + ((a >> 1) & 1) + ((a >> 2) & 1) + (a >> 3),
  ],
  [
    "a static variable that is never changed",
    top("function [7:0] f(input [3:0] x); int k = 3; f = k * x; endfunction assign y = f(a);"),
    (a) => 3 * a,
  ],
  [
    "a static variable that is set before it is read",
    top("always_comb begin int t = 1; t = a; y = t + b; end"),
    (a, b) => a + b,
  ],
  [
    "a break from all dimensions of a foreach",
    top(
      "logic [1:0][3:0] t; always_comb begin t = {a, b}; y = 0; foreach (t[i, j]) begin if (t[i][j]) break; y += 1; end end",
    ),
    (a, b) => Math.clz32((a << 4) | b) - 24,
  ],
  [
    "foreach over an array that counts down",
    top(
      "logic [3:0] t [2:1], u [2]; always_comb begin t[2] = a; t[1] = b; u[0] = 1; u[1] = 0; y = 0; foreach (t[i]) y = 2 * y + t[i]; foreach (u[i]) y = 2 * y + u[i]; end",
    ),
    (a, b) => 4 * (2 * a + b) + 2,
  ],
  [
    "a count of turns that wraps",
    top("always_comb begin y = 0; repeat (a[1:0] + b[1:0]) y += 1; end"),
    (a, b) => (a + b) & 3,
  ],
  [
    "a power with a variable exponent in a loop's condition",
    top("integer n; always @* begin for (n = 0; 2 ** n < a; n = n + 1); y = 2 ** n; end"),
    (a) => 2 ** Math.ceil(Math.log2(a || 1)),
  ],
  [
    "a loop that sets its counter and breaks",
    top("integer i; always_comb begin for (i = 0; i < 9; i++) if (i == a) begin i = b; break; end y = i; end"),
    (a, b) => (a < 9 ? b : 9),
  ],
  ["a wildcard that extends to the left", top("assign y = {a, 32'd0, b} ==? 'b?1;"), (_, b) => b & 1],
  [
    "a signed wildcard",
    top("wire signed [7:0] t = $signed(a); assign y = t ==? 4'sb1??1;"),
    (a) => Number((a & 9) === 9),
  ],
  [
    "a set at the width of its widest member",
    top("assign y = a + b inside {4'd1, 5'd20};"),
    (a, b) => Number(a + b === 1 || a + b === 20),
  ],
  [
    "a chain with an xnor in it",
    top(`assign y = a[0]${" ^~ a[1] & b[0]".repeat(101)} ;`),
    (a, b) => 254 + ((a ^ ~((a >> 1) & b)) & 1),
  ],
  [
    "a unique case that matches nothing",
    top("always_comb begin y = b; unique case (a) 1: y = 0; endcase end"),
    (a, b) => (a === 1 ? 0 : b),
  ],
  [
    "a task named like an assertion",
    top("task cover(input [3:0] x); y = x; endtask always @(a) begin y = 0; cover(a); end").replace("logic", "reg"),
    (a) => a,
  ],
  [
    "text that synthesis skips",
    top("// synopsys translate_off\ninitial forever #1 $stop;\n// synopsys translate_on\nassign y = a;"),
    (a) => a,
  ],
  [
    "a macro that stands for a module's header",
    `\`define HEAD(name) module name(input [3:0] a, b, output [7:0] y);\n\`HEAD(m) assign y = a; endmodule`,
    (a) => a,
  ],
  ["an attribute before an unused module", `${top("assign y = a;")}(* keep_hierarchy *)\n${WIDE}`, (a) => a],
])("Verilog with %s is read rightly", async (_, text, model) => {
  expectFunction(await read(text), (a, b) => model(a, b) & 255);
});

test("each file keeps what it declares outside its modules, and a package may come after its use", async () => {
  const circuit = await read(
    `localparam K = 2; ${top("wire [7:0] t; s u(b, t); assign y = K * a + t + p::J;")}`,
    "localparam K = 3; module s(input [3:0] x, output [7:0] y); assign y = K * x; endmodule",
    "package p; localparam J = q::J + 1; endpackage",
    "package q; localparam J = 4; endpackage package bench; class c; endclass event e; endpackage",
  );
  expectFunction(circuit, (a, b) => 2 * a + 3 * b + 5);
});

describe("state", () => {
  const FLIP_FLOP = `primitive ff(q, d, c, r, notifier); output q; reg q; input d, c, r, notifier;
    table 0 r 0 ? : ? : 0; 1 r 0 ? : ? : 1; ? f 0 ? : ? : -; * ? 0 ? : ? : -; ? ? 1 ? : ? : 0; ? ? f ? : ? : -;
    ? ? ? * : ? : x; endtable endprimitive\n`;

  test.each([
    [
      "a primitive with a reset and a notifier",
      FLIP_FLOP + top("reg n; wire [7:0] p = a * b; ff u[7:0] (y, p, clk, clear, n);", "input clk, clear, "),
      1,
    ],
    ["a static variable", clocked("always @(posedge clk) begin : s reg [7:0] p = 0; y <= p; p = a * b; end"), 2],
    ["a cast that cuts bits off", clocked("always @(posedge clk) if (1) y <= 8'(16'(a) * b) + 8'd0;"), 1],
    ["an automatic variable", clocked("always @(posedge clk) begin automatic int p; p += a * b; y <= p; end"), 1],
  ])("is read in %s", async (_, text, latency) => {
    const circuit = await parse("m.sv", text, { op: "mul" });
    expect(circuit.hardware.latency).toBe(latency);
    expectFunction(circuit, (a, b) => a * b);
  });
});

const primitive = (rows) => `primitive u(q, c, d); output q; reg q; input c, d; table ${rows} endtable endprimitive\n`;
const USES_PRIMITIVE = clocked("u f(y[0], clk, a[0]); assign y[7:1] = b;");

test.each([
  [
    /m.sv:2: K is imported from both p and q/,
    `package p; localparam K = 1; endpackage package q; localparam K = 2; endpackage ${top("import p::*, q::*; assign y = K;")}`,
  ],
  ["p::K is not defined", top("assign y = p::K;")],
  [/m.sv:2: n is static/, top("function [7:0] f(input x); int n = 0; n += x; f = n; endfunction assign y = f(a[0]);")],
  ["t is static", top("always_comb begin logic [3:0] t = a; y = t; end")],
  [
    /m.sv:3: n is read before it is set, and so keeps its old value/,
    top("always_comb begin int n = 0;\nn = n + a;\ny = n; end"),
  ],
  [
    "packed array of a signed type",
    top("typedef logic signed [3:0] s4; s4 [1:0] t; assign t = {a, b}; assign y = t[0];"),
  ],
  ["the array T in a set", top("localparam [3:0] T [2] = '{1, 2}; assign y = a inside {T};")],
  ["a wildcard is only read", top("localparam P = 4'b1??0; assign y = a inside {P};")],
  ["an array is only read from", top("logic [3:0] t [2]; assign t = '{1: a, 0: b}; assign y = t[0];")],
  ["a cast that cuts bits off", top("wire [7:0] w = {a, b}; wire [3:0] t = (4'(w) + a) >> 1; assign y = t;")],
  ["a cast that cuts bits off", top("wire [7:0] w = {a, b}; assign y = a + b <= 4'(w);")],
  ["not read with defparam", WIDE + top("wide u(a + b, y); defparam u.W = 5;")],
  ["an assign in a clocked", clocked("always @(posedge clk) assign y = a;")],
  ["y is set both by an assign in a block", top("always @* begin assign y = a; y = b; end")],
  ["an assertion whose action assigns", top("always_comb begin y = 0; assert (a) else y = b; end")],
  ["a highz strength", top("assign (strong0, highz1) y = a;")],
  ["a disable is only read inside", top("always @* begin : one y = a; end always @* if (b) disable one;")],
  [/m.sv:2: do … while is not read/, top("always_comb begin y = 0; do y++; while (y < a); end")],
  [/m.sv:2: a streaming operator is not read/, top("assign y = {<<{a}};")],
  [
    "goes on past the limit of 72 turns",
    top("task up; y = y + 1; endtask always @* begin y = 0; while (y < 5 * a) up; end"),
  ],
  [
    "goes on past the limit of 72 turns",
    top(
      "function automatic int f(int n); int i; for (i = 0; i < n; i++) i += 1; return i; endfunction assign y = f(200) + a;",
    ),
  ],
  ["changes its state on more than one edge", primitive("* 0 : ? : 0; * 1 : ? : 1; ? * : ? : -;") + USES_PRIMITIVE],
  ["goes to x when c falls", primitive("r 0 : ? : 0; r 1 : ? : 1; ? * : ? : -;") + USES_PRIMITIVE],
  ["is a latch", primitive("1 0 : ? : 0; 1 1 : ? : 1; 0 ? : ? : -;") + USES_PRIMITIVE],
  [/m.sv:3: the macro `W is not defined/, top("\nassign y = `W;")],
  ["`W expands to itself", `\`define W (\`W)\n${top("assign y = `W;")}`],
  ["m.sv:1: this `ifdef has no `endif", `\`ifdef A\n${top("assign y = a;")}`],
  [/m.sv:3: syntax error: this \( is never closed/, top("\nassign y = (a;")],
  [/m.sv:4: y\[0\] has two drivers; the other is at m.sv:2$/, top("assign y = a;\n\nassign y[0] = 1'b1;")],
  [
    /m.sv:4: t has two drivers; the other is at m.sv:3$/,
    top("wire t; assign y = t;\nand (t, a[0], b[0]);\nbuf (t, a[1]);"),
  ],
  [
    /m.sv:[34]: t has two drivers; the other is at m.sv:[34]$/,
    top("wire t; assign y = t;\nassign t = a[0];\nassign t = ~t;"),
  ],
  ["several always blocks set it", top("for (genvar i = 0; i < 4; i++) always @* if (a == i) y = i;")],
])("Verilog is refused with: %s", (message, text) => expectRefusal(read(text), message));

test("a fault in an included file has that file's line, and one after it the includer's", async () => {
  const files = (part, rest) => [
    { name: "m.v", content: top(`\`include "part.vh"\n${rest}`) },
    { name: "part.vh", content: `// two\n// lines\n${part}\n` },
  ];
  await expectRefusal(parseCircuit(files("wire t = ;", ""), { yosys }), /^part.vh:3: syntax error/);
  await expectRefusal(parseCircuit(files("wire t;", "assign y = ;"), { yosys }), /^m.v:3: syntax error/);
});

test("a macro that is given and has no effect gets a note", async () => {
  const { notes } = await parseWithNotes("m.sv", `\`define K 1\n${top("assign y = a * b * `K;")}`, {
    define: { K: "2", J: "1" },
  });
  expect(notes).toContain("the macro K of --define is overruled by the `define at m.sv:1");
  expect(notes).toContain("the macro J of --define is not used");
});

test("the time limit also ends what comes before Yosys", () => {
  const doubling = Array.from({ length: 60 }, (_, n) => `\`define M${n + 1} \`M${n} \`M${n}\n`).join("");
  const text = `\`define M0\n${doubling}${top("`M60")}`;
  return expectRefusal(parse("m.v", text, { timeLimit: 0.05 }), "reading the Verilog is past its limit of 0.05 s");
});
