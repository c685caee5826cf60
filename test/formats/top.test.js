import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readCircuit } from "../../src/node/index.js";
import { scratchFolder } from "../support/cli.js";
import { expectFunction, expectRefusal } from "./helpers.js";

const unit = (name, body = "assign p = a * b;") =>
  `module ${name} (input [2:0] a, b, output [5:0] p); ${body} endmodule\n`;
const cut = (mask) => `module cut (x, y); input [2:0] x; output [2:0] y; assign y = x & ${mask}; endmodule\n`;
const USES_CUT = "wire [2:0] t; cut u (a, t); assign p = t * b;";

/** Writes the files, and reads those that are `given`, or else their folder. */
function read(files, given) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return readCircuit(given?.map((name) => join(folder, name)) ?? folder, { yosysTimeout: 280 });
}

describe("the top module", { timeout: 280_000 }, () => {
  test("is the one that the first file is named after, which says nothing in a folder", async () => {
    const files = { "one.v": unit("one"), "two.v": unit("two") };
    expect((await read(files, ["two.v", "one.v"])).name).toBe("two");
    await expectRefusal(read(files), /several modules could be the top: one, two/);
  });

  test.each([
    ["a multiplexer", "module pick (input s, input [2:0] u, v, output [2:0] o); assign o = s ? u : v; endmodule"],
    ["a module of one operand", cut(1)],
  ])("is not %s that is left over", async (_, other) =>
    expect((await read({ "all.v": `${other}\n${unit("mine")}` })).name).toBe("mine"),
  );

  test("is asked for where the signs disagree", () =>
    expectRefusal(read({ "all.v": unit("rough_mul") + unit("tree", USES_CUT) + cut(7) }), /rough_mul, tree/));
});

describe("a missing module", { timeout: 280_000 }, () => {
  const top = unit("top", "inner u (a, b, p);");

  test("is found beside the file, and so is what that needs", async () => {
    const files = {
      "top.v": top,
      "parts.v": unit("inner", USES_CUT),
      "cut.v": cut(6),
      "old.v": cut(4),
      "junk.v": "module",
    };
    expectFunction(await read(files, ["top.v"]), (a, b) => (a & 6) * b);
  });

  test("is not chosen among files that define it differently", () =>
    expectRefusal(
      read({ "top.v": unit("top", USES_CUT), "v1.v": cut(6), "v2.v": cut(4) }, ["top.v"]),
      /differently: .*v1.v, .*v2.v/,
    ));
});
