import { describe, expect, test } from "vitest";
import { design } from "../../src/catalog/index.js";
import { baughWooleyProducts, andProducts, buildCircuit, dadda } from "../../src/blocks/index.js";
import { evaluate } from "../../src/circuit/evaluate.js";
import { exportCircuit } from "../../src/formats/write.js";
import { expectFunction, expectRefusal, parse, signature } from "./helpers.js";

/** (a AND NOT 1) · b, which tells its operands apart. */
const model = (a, b) => (a & ~1) * b + 0;

function lopsided(widths, signed) {
  const inputs = widths.map((width, at) => ({ name: "ab"[at], width, signed }));
  return buildCircuit({ name: "lopsided", inputs, operation: { kind: "mul" } }, (net, a, b) =>
    (signed ? baughWooleyProducts : andProducts)(net, a.with(0, net.zero), b).reduce(dadda).add(),
  );
}

const [UNSIGNED, SIGNED] = [false, true].map((signed) => lopsided([8, 8], signed));
const byte = (index) => (index << 24) >> 24;
const expectEntries = (entries, entry) =>
  expect([...entries].findIndex((value, at) => value !== entry(at >> 8, at & 255) + 0)).toBe(-1);
const words = (circuit, options) => new Uint16Array(exportCircuit(circuit, "tfapprox", options).buffer);
const lut = (circuit) =>
  JSON.parse(
    exportCircuit(circuit, "adapt")
      .split("= ")
      .at(-1)
      .replace(/[{}]/g, (brace) => "[]"[+(brace === "}")])
      .replace(";", ""),
  ).flat();

function npy(fields, data) {
  const header = `{${fields}}\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\0${String.fromCharCode(header.length)}\0${header}`, "latin1"),
    Buffer.from(data.buffer),
  ]);
}

describe("TFApprox's table", () => {
  test("has the first operand as its row, unless swapped, and says so", () => {
    const notes = [];
    expectEntries(words(UNSIGNED), model);
    expectEntries(words(UNSIGNED, { swap: true, onNote: (note) => notes.push(note) }), (row, column) =>
      model(column, row),
    );
    expect(notes).toEqual(["the result is at table[b][a]"]);
  });

  /** A dot product as TFApprox's reference kernel takes it, for tensors whose least values are `lows`. */
  function convolve(table, pairs, [xScale, wScale], [xLow, wLow]) {
    const entry = ([x, w]) => table[256 * Math.round((x - xLow) / xScale) + Math.round((w - wLow) / wScale)];
    return pairs.reduce(
      (total, [x, w]) => total + entry([x, w]) * xScale * wScale + wLow * x + xLow * w - xLow * wLow,
      0,
    );
  }

  test("gives a signed circuit's dot product in TFApprox's arithmetic", () => {
    const codes = [
      [-77, 31],
      [15, -101],
      [-3, -9],
      [127, 127],
      [0, 55],
    ];
    const pairs = codes.map(([a, b]) => [a / 64, b / 128]);
    const expected = codes.reduce((total, [a, b]) => total + model(a, b), 0) / (64 * 128);
    expect(convolve(words(SIGNED), pairs, [1 / 64, 1 / 128], [-2, -1])).toBe(expected);
  });

  test("says how many entries of a signed circuit it clips", () => {
    const notes = [];
    words(SIGNED, { onNote: (note) => notes.push(note) });
    // An odd index a has the error 128 − b, so a · b + error is never negative.
    expect(notes.join()).not.toMatch(/clipped/);
    const rounded = buildCircuit({ inputs: [..."ab"].map((name) => ({ name, width: 8, signed: true })) }, (net, a, b) =>
      baughWooleyProducts(net, a, b).reduce(dadda).add().with(0, net.zero).with(1, net.zero),
    );
    const entries = words(rounded, { onNote: (note) => notes.push(note) });
    expectEntries(entries, (a, b) => a * b - ((a * b) % 4));
    words({ ...SIGNED, outputs: [{ ...SIGNED.outputs[0], wires: [0, 0] }] }, { onNote: (note) => notes.push(note) });
    // A result of 0 leaves 128 · (a + b − 128), which is negative for 128 · 129 / 2 pairs.
    expect(notes.filter((note) => /clipped/.test(note))).toEqual([expect.stringMatching(/^8,256 .* by up to 16,384$/)]);
  });

  test("is read back as a signed circuit on request", async () =>
    expectFunction(await parse("t.bin", exportCircuit(SIGNED, "tfapprox"), { op: "mul", signed: true }), model));

  test("with the offsets of version 0.1 is still read", async () => {
    const old = new Uint16Array(65536).map((_, at) => model((at >> 8) - 128, (at & 255) - 128) + 32768);
    expectFunction(await parse("t.bin", new Uint8Array(old.buffer)), model);
  });

  test("takes narrow operands", () => {
    expect(words(lopsided([6, 3], false))[256 * 63 + 7]).toBe(62 * 7);
    expect(words(lopsided([4, 4], true))[256 * (128 - 8) + (128 + 7)]).toBe(120 * 135);
  });
});

describe("AdaPT's table", () => {
  test("is indexed by two's complement bytes", () =>
    expectEntries(lut(SIGNED), (row, column) => model(byte(row), byte(column))));

  test("takes an unsigned multiplier by sign and magnitude", () =>
    expectEntries(lut(UNSIGNED), (row, column) => Math.sign(byte(row)) * model(Math.abs(byte(row)), byte(column))));
});

test("torch-approx's table takes an unsigned multiplier by sign and magnitude, in 32-bit words", () => {
  const bytes = exportCircuit(UNSIGNED, "torchapprox");
  expect(Buffer.from(bytes.subarray(10, 80)).toString()).toMatch(/'<i4'.*\(256, 256\)/);
  const entry = (row, column) => Math.sign(byte(row)) * model(Math.abs(byte(row)), byte(column));
  expectEntries(new Int32Array(bytes.buffer, 10 + bytes[8]), entry);
});

test("a NumPy array has an axis for each operand, and its data at a multiple of 64 bytes", () => {
  const bytes = exportCircuit(lopsided([3, 8], true), "npy");
  const start = 10 + bytes[8];
  expect(start % 64).toBe(0);
  expect(Buffer.from(bytes.subarray(10, start)).toString()).toMatch(
    /^\{'descr': '<i4', 'fortran_order': False, 'shape': \(8, 256\), \} *\n$/,
  );
  expectEntries(new Int32Array(bytes.buffer, start), (row, column) => model((row << 29) >> 29, byte(column)));
});

test.each([
  ["t.bin", "tfapprox", UNSIGNED],
  ["t.npy", "torchapprox", SIGNED],
  ["t.h", "adapt", SIGNED],
  ["t.npy", "npy", lopsided([5, 4], true)],
  ["t.npy", "npy", design("add/loa:width=5,k=2")],
])("%s is read back as the same circuit (%#)", async (name, format, circuit) => {
  const back = await parse(name, exportCircuit(circuit, format), { needsOperation: true });
  expect([back.operation.kind, back.inputs[0].signed]).toEqual([circuit.operation.kind, circuit.inputs[0].signed]);
  expect(signature(back)).toEqual(signature(circuit));
});

test.each([
  ["'descr': '|u1', 'fortran_order': True, 'shape': (2, 4)", Uint8Array.of(0, 10, 1, 11, 2, 12, 3, 13)],
  [
    "'descr': '>i2', 'fortran_order': False, 'shape': (2, 4)",
    Uint8Array.from([0, 1, 2, 3, 10, 11, 12, 13].flatMap((low) => [0, low])),
  ],
  ["'descr': '<f8', 'fortran_order': False, 'shape': (2, 4)", Float64Array.of(0, 1, 2, 3, 10, 11, 12, 13)],
])("an array with %s is read", async (fields, data) =>
  expectFunction(await parse("t.npy", npy(fields, data)), (a, b) => 10 * a + b),
);

test("a table whose entries are all small still has room for the exact result", async () => {
  const circuit = await parse(
    "t.h",
    "int t[4][4] = {0, 0, 0, 0, 0, 1, 2, 3, /* row 2 */ 0, 2, 4, 6, 0, 0x3, 6u, 07};",
    { op: "mul" },
  );
  expect([circuit.outputs[0].wires.length, evaluate(circuit, [3, 3])]).toEqual([4, 7n]);
});

test.each([
  ["t.bin", new Uint8Array(100), "has 131,072 bytes; this has 100"],
  ["t.h", "int16_t lut[256][256] = {{1, 2", "cut off"],
  ["t.h", "int16_t lut[2][2] = {1, 2, 3};", "should have 4 entries, and has 3"],
  ["t.h", "int16_t lut[2][2] = {1, 2,\nN, 4};", 't.h:2: an entry must be an integer; got "N"'],
  ["t.npy", npy("'descr': '<i4', 'shape': (4, 4)", new Int32Array(15)), "cut off"],
  ["t.npy", npy("'descr': '<i4', 'shape': (3, 4)", new Int32Array(12)), "must be a power of two"],
  ["t.npy", npy("'descr': '<f4', 'shape': (2,)", Float32Array.of(0, 0.5)), "entry 1 must be an integer"],
  ["t.npy", npy("'descr': '|O', 'shape': (2,)", new Uint8Array(16)), "must hold integers"],
  ["t.npy", npy("'descr': '<i4', 'shape': (65536, 65536)", new Uint8Array(4)), "past the limit"],
])("a bad %s is refused (%#)", (name, content, message) => expectRefusal(parse(name, content), message));

test("a table that would be too large is refused with its size", () => {
  expect(() => exportCircuit(lopsided([16, 16], false), "npy")).toThrow("4,294,967,296 entries, 16,384 MiB");
  expect(() => exportCircuit(lopsided([9, 8], false), "tfapprox")).toThrow("2^17 entries");
});
