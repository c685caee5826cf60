// A reader's project: the package installed, and small files under the names that the manual gives to the reader's own.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { encode as encodePng } from "fast-png";
import jpeg from "jpeg-js";
import { afterAll, beforeAll } from "vitest";
import { BIN } from "../support/cli.js";
import { ROOT } from "./manual.js";

const multiplier = (name, mask) =>
  `module ${name}(input [7:0] a, b, output [15:0] p); assign p = a * (b & ${mask}); endmodule\n`;
const SIDE = 32;
const PHOTO = {
  width: SIDE,
  height: SIDE,
  data: Uint8Array.from({ length: 4 * SIDE * SIDE }, (_, at) => (at % 4 === 3 ? 255 : (at * 7) % 251)),
};
const digits = (part) => readFileSync(join(ROOT, `test/apps/fixtures/first-${part}-ubyte.gz`));

const network = (name) => readFileSync(join(ROOT, "test/networks/fixtures", name));

const FILES = {
  "multiplier.v": multiplier("multiplier", "8'hfe"),
  "mine.v": multiplier("mine", "8'hfc"),
  "cell.v": `module four(input x1, x2, x3, x4, output sum, carry);
    assign sum = (x1 ^ x2) | (x3 ^ x4), carry = (x1 & x2) | (x3 & x4);
  endmodule`,
  "designs/rough.v": multiplier("rough", "8'hfe"),
  "rtl/mac.v": `module mac #(parameter N = 4) (input signed [N-1:0] a, b, input mode, output signed [2*N-1:0] p);
    assign p = (a * b) & ~{{2*N-1{1'b0}}, mode};
  endmodule`,
  "adder.v": `module adder(input [7:0] a, b, output [8:0] sum, early, output valid);
    assign sum = a + b, early = a ^ b, valid = (a & b) == 0;
  endmodule`,
  "pipelined.v": `module pipelined(input clk, en, input [3:0] a, b, output reg [7:0] p);
    always @(posedge clk) if (en) p <= a * b;
  endmodule`,
  "mapped.v": `module mapped(input [1:0] a, b, output [3:0] p);
    wire x, y;
    AND2X1 g0(.A(a[0]), .B(b[0]), .Y(p[0])), g1(.A(a[1]), .B(b[0]), .Y(x)), g2(.A(a[0]), .B(b[1]), .Y(y));
    AND2X1 g3(.A(a[1]), .B(b[1]), .Y(p[2]));
    assign p[1] = x | y, p[3] = 0;
  endmodule`,
  "cells.lib": `library (cells) {
    cell (AND2X1) { pin (A, B) { direction : input; } pin (Y) { direction : output; function : "A B"; } }
  }`,
  "trace.csv": "a,b\n3,200\n17,41\n255,128\n99,7\n",
  "photo.png": encodePng(PHOTO),
  "photo.jpg": jpeg.encode(PHOTO).data,
  "model.onnx": network("dense-qdq.onnx"),
  "images.npy": network("samples.npy"),
  "labels.npy": network("dense-qdq.npy"),
  "t10k-images-idx3-ubyte.gz": digits("images-idx3"),
  "t10k-labels-idx1-ubyte.gz": digits("labels-idx1"),
};

/** A project for the tests of the current suite, with the arguments of `spawn` that run a command line in it. */
export function useWorkspace(files = {}) {
  let folder;
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "inexact-"));
    for (const [name, content] of Object.entries({ ...FILES, ...files })) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
    symlinkSync(ROOT, join(folder, "node_modules/inexact"));
    symlinkSync(BIN, join(folder, "node_modules/.bin/inexact"));
    symlinkSync(join(ROOT, "scripts"), join(folder, "scripts"));
    mkdirSync(join(folder, "docs"));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  const shell = (command) => {
    const PATH = [join(folder, "node_modules/.bin"), dirname(process.execPath), process.env.PATH].join(delimiter);
    return ["bash", ["-eo", "pipefail", "-c", command], { cwd: folder, env: { ...process.env, PATH } }];
  };
  const run = (command, input) => {
    const [program, args, options] = shell(command);
    return spawnSync(program, args, { ...options, input, encoding: "utf8", maxBuffer: 2 ** 28 });
  };
  return { shell, run };
}
