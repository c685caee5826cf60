import { describe, expect, test } from "vitest";
import { fpgaCost } from "../../src/analysis/cost/index.js";
import { protect } from "../../src/analysis/faults/index.js";
import { expectFunction, expectRefusal, parse } from "./helpers.js";

/** An adder of 8 bits on two slices, whose tables give the propagate and generate signals. */
const ADDER = `module adder (input [7:0] a, b, output [8:0] s);
  wire [7:0] p, g, c; wire unconnected;
  for (genvar i = 0; i < 8; i = i + 1) LUT6_2 #(64'h66666666_88888888) half (g[i], p[i], a[i], b[i], 0, 0, 0, 1);
  CARRY4 low (.CI(unconnected), .CYINIT(1'b0), .DI(g[3:0]), .S(p[3:0]), .O(s[3:0]), .CO(c[3:0]));
  CARRY4 high (.CI(c[3]), .CYINIT(), .DI(g[7:4]), .S(p[7:4]), .O(s[7:4]), .CO(c[7:4]));
  OBUF #(.IOSTANDARD("LVCMOS33")) pad (.I(c[7]), .O(s[8]));
endmodule`;

const module = (body) => `module m (input [1:0] a, b, output y); ${body} endmodule`;

describe("built-in cells", { timeout: 280_000 }, () => {
  test("an adder on Xilinx primitives adds, and is counted as written", async () => {
    const circuit = await parse("adder.v", ADDER);
    expectFunction(circuit, (a, b) => a + b);
    expect(fpgaCost(circuit)).toMatchObject({
      method: "written",
      luts: 8,
      dualOutputLuts: 8,
      depth: 1,
      carryChains: [8],
      primitives: { LUT6_2: 8, CARRY4: 2, OBUF: 1 },
    });
    expect(fpgaCost(circuit, { lutInputs: 4 })).not.toHaveProperty("primitives");
    expect(fpgaCost(protect(circuit, "tmr"))).not.toHaveProperty("primitives");
  });

  test("tables that a mapper would merge stay apart, and the logic between them is estimated", async () => {
    const circuit = await parse(
      "m.v",
      module("wire t; LUT2 u (t, a[0], a[1]); defparam u.INIT = 4'h8; LUT2 #(.INIT(4'h6)) v (y, t | b[0], b[1]);"),
    );
    expectFunction(circuit, (a, b) => (Number(a === 3) | (b & 1)) ^ (b >> 1));
    expect(fpgaCost(circuit)).toMatchObject({ method: "estimate", luts: 3, depth: 3 });
  });

  test("a table may leave open the inputs that it ignores, and no others", async () => {
    const table = (init) => module(`LUT3 #(8'h${init}) u (.O(y), .I0(a[0]), .I2(b[0]));`);
    expectFunction(await parse("m.v", table("A0")), (a, b) => a & b & 1);
    await expectRefusal(parse("m.v", table("80")), /nothing drives u\.I1/);
    await expectRefusal(parse("m.v", module('(* INIT = "8" *) LUT2 u (y, a[0], b[0]);')), /LUT2 has no INIT/);
  });

  test("a file's own module goes before the primitive of its name", async () => {
    const source = `${module("INV u (a[0], y);")} module INV (input i, output o); assign o = ~i; endmodule`;
    expectFunction(await parse("m.v", source), (a) => ~a & 1);
  });

  test("taps and fills need no definition", async () => {
    const body = "FILL f (); tap t (.VPWR(1'b1), .VGND(1'b0)); \\$_ANDNOT_ g (.A(a[0]), .B(b[0]), .Y(y));";
    expectFunction(await parse("m.v", module(body)), (a, b) => a & ~b & 1);
  });

  test("BLIF may use Yosys's gates", async () => {
    const circuit = await parse("m.blif", ".model m\n.inputs a b\n.outputs y\n.subckt $_ORNOT_ A=a B=b Y=y\n.end\n");
    expectFunction(circuit, (a, b) => a | (1 - b));
  });
});
