import { describe, expect, test } from "vitest";
import { analyze } from "../../src/index.js";
import { expectFunction, expectRefusal, parse, parseWithNotes } from "./helpers.js";

const NEEDS = { needsOperation: true };
const product = (a, b) => a * b;

/** Adds a row in each cycle while `rest` has ones, so its time depends on b. It clears `p` once it has been done. */
const serial = (ports, start, status) => `module m (input clk, rst, input [3:0] a, b, output reg [7:0] p, ${ports});
  reg [7:0] row; reg [3:0] rest; reg running, over;
  always @(posedge clk)
    if (rst) {p, row, rest, running, over} <= 0;
    else if (${start}) begin p <= 0; row <= a; rest <= b; running <= 1; end
    else if (over) begin over <= 0; p <= 0; end
    else if (running) begin
      if (rest[0]) p <= p + row;
      row <= row << 1; rest <= rest >> 1;
      if (rest < 2) begin running <= 0; over <= 1; end
    end
  ${status}
endmodule`;

describe("control inputs", { timeout: 280_000 }, () => {
  test.each([
    ["en", "en", "en=1"],
    ["valid_in", "valid_in", "valid_in=1"],
    ["ce_n", "!ce_n", "ce_n=0"],
    ["enable", "!enable", "enable=0"],
  ])("%s is held where the design computes", async (name, condition, setting) => {
    const source = `module m (input clk, ${name}, input [3:0] a, b, output reg [7:0] p);
      always @(posedge clk) if (${condition}) p <= a * b; endmodule`;
    const { circuit, notes } = await parseWithNotes("m.v", source, NEEDS);
    expectFunction(circuit, product);
    expect(notes).toContain(`held ${setting}`);
    expect(circuit.hardware.hasMemory).toBe(false);
  });

  test("an enable stays a port where no operation is needed, and a mode is never guessed", async () => {
    const source = (name) =>
      `module m (input ${name}, input [3:0] a, b, output [7:0] p); assign p = ${name} ? a * b : a; endmodule`;
    expect((await parse("m.v", source("en"))).inputs).toHaveLength(3);
    await expectRefusal(parse("m.v", source("approx_en"), NEEDS), /--set approx_en=/);
  });

  test.each([
    ["a pulse on done", "input start, output done", "start", "assign done = over;", {}],
    ["a ready that is high at rest", "input go, output ready", "go", "assign ready = !running;", {}],
    ["busy", "input load, output busy", "load", "assign busy = running;", {}],
    ["valid as the start", "input in_valid, output out_valid", "in_valid", "assign out_valid = over;", {}],
    ["a start that is a level", "input start, output done", "start && !running && !over", "assign done = over;", {}],
    ["names given", "input kick, output toil", "kick", "assign toil = running;", { start: "kick", done: "!toil" }],
  ])("each result is read when it is done: %s", async (_, ports, start, status, options) => {
    const { circuit, notes } = await parseWithNotes("m.v", serial(ports, start, status), { ...NEEDS, ...options });
    expectFunction(circuit, product);
    expect(notes).toMatch(/after at most 5 clock edges/);
  });

  test("a design without a done is read once it is at rest", async () => {
    const source = `module m (input clk, start, input [3:0] a, b, output reg [7:0] p); reg [3:0] left;
      always @(posedge clk) if (start) begin p <= 0; left <= b; end else if (left) begin p <= p + a; left <= left - 1; end
      endmodule`;
    expectFunction(await parse("m.v", source, NEEDS), product);
  });

  test("a done that one input never raises is refused", () =>
    expectRefusal(
      parse("m.v", serial("input start, output done", "start", "assign done = over && {a, b} != 8'h9c;"), NEEDS),
      /done does not become 1 for every input.*--latency/,
    ));
});

describe("operations and signs", { timeout: 280_000 }, () => {
  test.each([
    ["", 12, false],
    ["signed", 11, true],
  ])("a %s squarer is recognised and measured", async (sign, bits, isSigned) => {
    const source = `module m (input ${sign} [5:0] x, output [${bits - 1}:0] y); assign y = (x * x) >> 2 << 2; endmodule`;
    const circuit = await parse("m.v", source, NEEDS);
    expect([circuit.operation.kind, circuit.inputs[0].signed]).toEqual(["square", isSigned]);
    // An odd square is 1 modulo 4, and an even one 0.
    for (const options of [{}, { backend: "js" }, { method: "symbolic", metrics: ["er", "bias", "wce"] }])
      expect((await analyze(circuit, options)).metrics).toMatchObject({ er: 0.5, bias: -0.5, wce: 1 });
  });

  test.each([NEEDS, { op: "mul", signedOperands: ["y"] }])("unsigned by signed, with %o", async (options) => {
    const source = "module m (input [3:0] x, y, output [7:0] p); assign p = $signed({1'b0, x}) * $signed(y); endmodule";
    const circuit = await parse("m.v", source, options);
    expectFunction(circuit, (x, y) => x * y + 0);
    expect(circuit.inputs.map(({ signed }) => signed)).toEqual([false, true]);
    expect((await analyze(circuit)).metrics.er).toBe(0);
    await expectRefusal(parse("m.v", source, { signedOperands: ["b"] }), /no input "b" for --signed-operands/);
  });

  test.each([
    [16, "3c00", "binary16"],
    [8, "38", "e4m3"],
  ])("a floating-point multiplier of %i bits is told of --float", (bits, one, format) => {
    const source = `module m (input [${bits - 1}:0] a, b, output [${bits - 1}:0] p); assign p = a + b - 'h${one}; endmodule`;
    return expectRefusal(parse("m.v", source, NEEDS), `--float ${format}`);
  });

  test("a multiplier that is far off, and still rises with the product, is recognised", async () => {
    const source = "module m (input [3:0] a, b, output [8:0] p); assign p = 2 * a * b + 9; endmodule";
    expect((await parse("m.v", source, NEEDS)).operation.kind).toBe("mul");
  });

  test("another function is told of --against", () =>
    expectRefusal(parse("m.v", "module m (input [6:0] x, output y); assign y = ^x; endmodule", NEEDS), /--against/));
});
