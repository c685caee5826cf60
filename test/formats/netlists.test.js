import { describe, expect, test } from "vitest";
import { buildCircuit, instantiate, operandShapes } from "../../src/circuit/circuit.js";
import { parseDeclared } from "../../src/formats/read.js";
import { exportCircuit } from "../../src/formats/write.js";
import { range } from "../../src/support/arrays.js";
import { everyFamily, expectFunction, expectRefusal, parse, parseWithNotes, signature, yosys } from "./helpers.js";

const roundTrip = (circuit, name, format, options) =>
  parseDeclared([{ name, content: exportCircuit(circuit, format, options) }], { yosys });

describe("a round trip", () => {
  const circuits = everyFamily({ small: true });

  test.each([
    ["c.blif", "blif"],
    ["c.aig", "aiger"],
    ["c.aag", "aiger", { ascii: true }],
    ["c.cgp", "cgp"],
  ])("through %s keeps every family", async (name, format, options) => {
    for (const circuit of circuits)
      expect(signature(await roundTrip(circuit, name, format, options)), circuit.name).toEqual(signature(circuit));
  });

  // The system tests take every family through Verilog, which is slow to read.
  test("through Verilog keeps the very gates, under names that would be code", async () => {
    const inner = circuits.find(({ name }) => name.startsWith("mul/drum"));
    const inputs = operandShapes(inner).map((shape, at) => ({ ...shape, name: ["input", "n40); $finish; //"][at] }));
    const circuit = buildCircuit({ name: '*/ module\n`include "x"', inputs }, (net, ...operands) =>
      instantiate(net, inner, operands),
    );
    const back = await roundTrip(circuit, "c.v", "verilog");
    expect(signature(back)).toEqual(signature(circuit));
    expect(back.netlist.gates.toSorted()).toEqual(circuit.netlist.gates.toSorted());
  });
});

describe("BLIF", () => {
  test("has hierarchy, don't-cares, off-sets, constants, continuations and padded indices", async () => {
    const text = `# a half adder first
      .model ha\r
      .inputs x y
      .outputs s c
      .names x y s  # the off-set
      00 0
      11 0
      .names one x y c
      111 1
      .names one
      1
      .end
      .model top
      .inputs b[001] a[000] \\
        a[001] b[000]
      .outputs s[000] s[001] s[002]
      .default_input_arrival 0 0
      .names k c2 zero s[002]
      1-- 1
      -1- 1
      --1 1
      .names zero
      .subckt ha x=a[000] y=b[000] s=s[000] c=c0
      .gate HAX1 A=a[001] B=b[001] YS=p YC=k
      .subckt ha x=p y=c0 s=s[001] c=c2
      .exdc
      .names a[000] s[000]
      1 1
      .end`;
    expectFunction(await parse("top.blif", text, { op: "add" }), (a, b) => a + b);
  });

  const model = (body) => `.model m\n.inputs a b\n.outputs y\n${body}\n.end\n`;

  test("may be deeper than the call stack, and in reverse order", async () => {
    const chain = range(20_000).map((step) => `.names n${step + 1} b n${step}\n01 1\n10 1`);
    expectFunction(await parse("m.blif", model(`.conn n0 y\n${chain.join("\n")}\n.conn a n20000`)), (a) => a);
  });

  test("without .end is read with a note", async () => {
    expect((await parseWithNotes("m.blif", model(".names a b y\n11 1").replace(".end", ""))).notes).toContain(
      "has no .end",
    );
  });

  test.each(
    [
      [model(".names a t y\n11 1"), "m.blif:4: nothing drives t"],
      [model(".names a y\n1 1\n.names b y\n1 1"), "m.blif:6: y has two drivers; the other is at m.blif:4"],
      [model(".names a t y\n11 1\n.names y t\n0 1"), "m.blif:4: a combinational loop runs through y, t"],
      [model(".latch a y ah b 0"), "m.blif:4: y is a latch"],
      [model(".names $undef\n.conn $undef y"), "an x reaches an output"],
      [model(".subckt ghost p=a"), "m.blif:4: the model ghost is not defined"],
      [model(".gate INVX1 A=a Z=y"), "INVX1 has no port Z"],
      [model(".subckt m a=a b=b y=y"), "m contains itself"],
      [model(".names a b y\n1 1"), 'm.blif:5: a row for "y" needs 2'],
      [model(".names a b y\n11 1\n00 0"), "end in both 0 and 1"],
      [model(".names a b y").replace(".end", ""), "m.blif:4: the file is cut off"],
      [model(".start_kiss"), "is not supported"],
      ["# nothing", "there is no BLIF model"],
      [
        range(300)
          .map((n) => `.model m${n}\n.subckt m${n + 1}\n.end`)
          .join("\n"),
        "past the limit of 256 levels",
      ],
    ].map(([text, message]) => [message, text]),
  )("is refused with: %s", (message, text) => expectRefusal(parse("m.blif", text), message));
});

describe("AIGER", () => {
  // A half adder: the gate 6 is the carry, and 10 = NOT 6 AND NOT 8 is the sum.
  const NAMES = "i0 x\ni1 y\no0 s\no1 c\nc\nany text\n";
  const ASCII = `aag 5 2 0 2 3\n2\n4\n10\n6\n10 9 7\n6 4 2\n8 5 3\n${NAMES}`;
  const BINARY = `aig 5 2 0 2 3\n10\n6\n\x02\x02\x03\x02\x01\x02${NAMES}`;

  test.each([
    ["ASCII, with its gates out of order", "h.aag", ASCII],
    ["binary", "h.aig", BINARY],
    ["a file with no extension", "half", BINARY],
  ])("is read as %s", async (_, name, text) => expectFunction(await parse(name, Buffer.from(text)), (x, y) => x + y));

  test.each(
    [
      [BINARY.slice(0, 22), "cut off"],
      [BINARY.slice(0, 30), "cut off in its table of names"],
      [ASCII.slice(0, 30), "cut off"],
      [ASCII.replace("8 5 3", "8 5 13"), "h.aig:8: the literal 13 is outside 0 to 11"],
      [ASCII.replace("8 5 3", "8 5 10"), "a combinational loop"],
      [ASCII.replace("8 5 3", "6 5 3"), "the literal 6 has two drivers"],
      ["aag 2 1 1 1 0\n2\n4 2\n4\n", "1 latch"],
      ["aig 999999999 2 0 1 999999997\n", "past the limit"],
    ].map(([text, message]) => [message, text]),
  )("is refused with: %s", (message, text) => expectRefusal(parse("h.aig", Buffer.from(text)), message));
});

describe("a CGP chromosome", () => {
  const nodes = range(10)
    .map((code) => `([${code + 4}]2,3,${code})`)
    .join("");
  const ALL = `{2,12,1,10,2,1,0}${nodes}(${range(4, 14)},0,1)`;

  test("has ten functions and two constants", async () => {
    expectFunction(await parse("c.cgp", ALL, { widths: [1, 1] }), (a, b) =>
      [a, ~a, a & b, a | b, a ^ b, ~(a & b), ~(a | b), ~(a ^ b), 1, 0, 0, 1].reduce(
        (word, bit, at) => word + ((bit & 1) << at),
        0,
      ),
    );
  });

  test.each(
    [
      [ALL.slice(0, -3), "cut off"],
      [ALL.replace(",9)", ",12)"), 'node 13 has the function "12"'],
      [ALL.replace("[4]2", "[4]44"), "nothing drives node 44"],
      [ALL.replace("[4]", "[2]"), "node 2 has the number of an input"],
      [ALL.replace(",0,1)", ")"), "promises 12 outputs, and there are 10"],
    ].map(([text, message]) => [message, text]),
  )("is refused with: %s", (message, text) => expectRefusal(parse("c.cgp", text), message));
});

test("a file of no known format is refused", () =>
  expectRefusal(parse("notes.md", "Dear all"), "this is not Verilog, VHDL"));
