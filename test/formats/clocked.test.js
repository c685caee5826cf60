import { describe, expect, test } from "vitest";
import { faults, protect } from "../../src/analysis/faults/index.js";
import { latency } from "../../src/analysis/latency/index.js";
import { exportCircuit, parseCircuit } from "../../src/formats/index.js";
import { analyze, design, evaluate, runCycles } from "../../src/index.js";
import { range } from "../../src/support/arrays.js";

const read = (content, options, name = "design.v") => parseCircuit({ name, content }, options);
const results = (circuit, rows) => [...runCycles(circuit, rows)].map(([result]) => Number(result));
const module = (ports, body) => `module top (input clk, input [3:0] a, b, ${ports});\n${body}\nendmodule`;

describe("a clocked design in Verilog", { timeout: 120_000 }, () => {
  test("is a pipeline once its enable is held, whatever its other outputs", async () => {
    const source = module(
      "input rst_n, en, output reg done, output reg [7:0] p",
      `reg [3:0] x, y; reg [7:0] product; reg busy;
       always @(posedge clk or negedge rst_n)
         if (!rst_n) begin x <= 0; y <= 0; p <= 0; busy <= 0; done <= 0; end
         else if (en) begin x <= a; y <= b; product = x * y; p <= product & 8'hfe; busy <= 1; done <= busy; end`,
    );
    const circuit = await read(source, { set: { en: 1 }, needsOperation: true });
    expect(circuit.hardware).toMatchObject({ latency: 2, hasMemory: false });
    expect((await analyze(circuit)).metrics).toMatchObject({ er: 1 / 4, wce: 1 });
  });

  test("takes its initial values from its reset, and is read at a given latency", async () => {
    const source = module(
      "input reset, output reg [7:0] total",
      "always @(negedge clk) total <= reset ? 8'd9 : total + a * b;",
    );
    const circuit = await read(source, { latency: 3 });
    expect(
      results(
        circuit,
        range(1, 5).map((a) => [a, 10]),
      ),
    ).toEqual([9, 19, 39, 69]);
    expect(evaluate(circuit, [2, 5])).toBe(39n);
  });

  const shiftAndAdd = (last) =>
    module(
      "input rst, output reg [7:0] p",
      `reg [2:0] n;
       always @(posedge clk)
         if (rst) begin p <= 0; n <= 0; end
         else if (n != ${last}) begin if (b[n]) p <= p + (a << n); n <= n + 1; end`,
    );

  test("may have no value in states that it never reaches", async () => {
    const notes = [];
    const circuit = await read(shiftAndAdd(4), { op: "mul", latency: 6, onNote: (note) => notes.push(note) });
    expect((await analyze(circuit)).metrics.er).toBe(0);
    expect(notes.join()).toContain("only in states that random runs from reset never reach");
    await expect(read(shiftAndAdd(5), { op: "mul", latency: 6 })).rejects.toThrow(
      /out of range.*\(p\S* has no value when/,
    );
  });

  test("speculates under its own port names", async () => {
    const source = module(
      "output [4:0] sum_spec, output stall, output reg [4:0] sum",
      "assign sum_spec = a ^ b; assign stall = |(a[2:0] & b[2:0]); always @(posedge clk) sum <= a + b;",
    );
    const { silentMiss, slow } = await latency(await read(source, { needsOperation: true }));
    // The flag forgets the top bit: 27 patterns of the three low ones make no carry.
    expect([slow.count, silentMiss.count]).toEqual([256n - 4n * 27n, 27n]);
  });

  test.each([
    ["always @(posedge clk) q[3:0] <= a; always @(posedge a[0]) q[7:4] <= b;", "has a clock of its own"],
    ["always @(posedge clk or posedge b[0]) if (b[0]) q <= 0; else q <= a;", "is cleared asynchronously"],
    ["always @(posedge clk) q <= a + clk;", "which logic reads too"],
  ])("is refused for %s", async (body, message) => {
    await expect(read(module("output reg [7:0] q", body))).rejects.toThrow(message);
  });

  test.each(["mac/vls:width=4,type=1b", "mul/iolb:width=2,protect=all"])(
    "comes back from the export of %s",
    async (spec) => {
      const circuit = design(spec);
      const rows = range(40).map((step) => [step % 4, ((step * step + 1) % 3) + 1]);
      expect(results(await read(exportCircuit(circuit, "verilog")), rows)).toEqual(results(circuit, rows));
    },
  );

  test("keeps its redundancy through export and import", async () => {
    const tripled = protect(design("mul/array:width=3"), "tmr");
    const [sent, received] = [tripled, await read(exportCircuit(tripled, "verilog"))];
    expect((await faults(received)).every).toEqual((await faults(sent)).every);
  });

  test("may multiply floating-point numbers", async () => {
    const circuit = await read(exportCircuit(design("fpmul/exact:width=16"), "verilog"), { float: "binary16" });
    expect(circuit.float).toEqual({ exponentBits: 5, fractionBits: 10 });
    expect(evaluate(circuit, [0x3e00, 0x4000])).toBe(0x4200n);
  });
});

test("a latch of BLIF is a register", async () => {
  const source = ".model toggle\n.inputs t\n.outputs q\n.latch d q 1\n.names t q d\n10 1\n01 1\n.end\n";
  expect(results(await read(source, {}, "toggle.blif"), [[1], [0], [1], [1]])).toEqual([1, 0, 0, 1]);
});
