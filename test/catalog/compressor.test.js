import { describe, expect, test } from "vitest";
import { exportCircuit, parseCircuit } from "../../src/formats/index.js";
import { analyze, catalog, compare, design, designWith } from "../../src/index.js";
import { range, sum } from "../../src/support/arrays.js";
import { expectBehaviour, resultsOf, sampledInputs } from "../support/behaviour.js";
import { lookUp, productBits, productColumns, signConstant, totalOf } from "./models/bits.js";

const spec = (settings) => `mul/compressor:width=8,${settings}`;
const read = (content, options) => parseCircuit({ name: "mine.v", content }, options);

function expectSame(circuit, other) {
  const rows = sampledInputs(circuit);
  expect(resultsOf(circuit, rows), circuit.name).toEqual(resultsOf(other, rows));
}

/** The tree that the card of Strollo's paper tabulates. `order` gives the bits of a named cell to its pins. */
function halfApproximate(table, order) {
  return (a, b) => {
    const columns = productColumns(8, productBits(8, BigInt.asUintN(8, a), BigInt.asUintN(8, b), true));
    let error = 0;
    const counted = (column, bits, value) => ((error += (value - sum(bits)) * 2 ** column), [value & 1, value >> 1]);
    const cell = (name, column, bits) => counted(column, bits, lookUp(table, order(name, bits)));
    const half = (bits) => counted(0, bits, sum(bits));
    const [, , , c3, c4, c5, c6, c7] = columns;
    const [G, A, B, H] = [
      half(c4.slice(0, 2)),
      cell("A", 5, c5.slice(0, 4)),
      cell("B", 6, c6.slice(0, 4)),
      half(c6.slice(4, 6)),
    ];
    const [C, D] = [cell("C", 7, c7.slice(0, 4)), cell("D", 7, c7.slice(4))];
    const second = [
      c3,
      [G[0], ...c4.slice(2)],
      [A[0], G[1], ...c5.slice(4)],
      [B[0], H[0], A[1], c6[6]],
      [C[0], D[0], B[1], H[1]],
    ];
    second.forEach((bits, index) => cell(index + 3, index + 3, bits));
    return a * b + BigInt(error);
  };
}

describe("pins by probability", () => {
  test("find the wiring of least error for Strollo's cell", () => {
    const exchanged = { C: 0, 4: 0, 5: 0, 6: 0, 7: 1 };
    const order = (name, bits) => bits.with(exchanged[name] ?? 3, bits[3]).with(3, bits[exchanged[name] ?? 3]);
    expectBehaviour("mul/strollo:signed=1", halfApproximate("0112 1222 1223 2333", order));
    expectSame(design("mul/strollo:width=12"), design("mul/compressor:width=12,cell=strollo2,pins=probability"));
  });

  test("leave a symmetric cell's gates alone", () =>
    expect(design(spec("cell=yang1,signed=1,pins=probability")).netlist).toEqual(
      design(spec("cell=yang1,signed=1")).netlist,
    ));

  test("make the order in which a table lists its pins all but immaterial", async () => {
    const errors = [];
    for (const table of ["0112_1223_1223_3333", "0113_1223_1223_2333"])
      errors.push((await analyze(design(spec(`cell=${table},signed=1,pins=probability`)), { threads: 1 })).metrics.med);
    expect(errors[0] / errors[1]).toBeCloseTo(1, 1);
  });
});

test("takes every 4:2 cell of the catalogue, by its id too", () => {
  const ids = catalog().filter(({ id, title }) => id.startsWith("cell/") && /4:2/.test(title));
  expect(ids.length).toBeGreaterThan(20);
  for (const { id } of ids)
    expect(Object.keys(design(spec(`cell=${id}`)).structure.cells).join()).toContain(id.slice(5));
});

test("the added parameters are in a name only where they are set", () => {
  const old = "mul/compressor:width=8,cell=momeni2,columns=8,stage=0,order=sums,signed=0,adder=rca";
  expect(design(spec("pins=order,truncate=0,upto=16")).name).toBe(old);
  expect(design(spec("constant=mean,truncate=4")).name).toBe(`${old},truncate=4,constant=mean`);
});

test.each([0, 1])("truncates, and adds a constant or the mean of what is lost (signed=%i)", (signed) => {
  const kept = (a, b, cut) =>
    totalOf(
      productColumns(5, productBits(5, BigInt.asUintN(5, a), BigInt.asUintN(5, b), signed)).map((bits, c) =>
        c < cut ? [] : bits,
      ),
    );
  for (const cut of [2, 5, 6]) {
    const lost = range(1024)
      .map((row) => [BigInt(row >> 5), BigInt(row & 31)])
      .map(([a, b]) => Number(kept(a, b, 0) - kept(a, b, cut)));
    for (const [constant, value] of [
      ["mean", Math.round(sum(lost) / 1024)],
      [6, 6],
    ])
      expectBehaviour(
        `mul/compressor:width=5,cell=exact42,signed=${signed},truncate=${cut},constant=${constant}`,
        (a, b) =>
          (signed ? BigInt.asIntN : BigInt.asUintN)(10, kept(a, b, cut) + signConstant(5, signed) + BigInt(value)),
      );
  }
});

test("places a cell for each region", () => {
  const placed = design(spec("cell=akbari4,columns=6,upper=yang1,upto=10")).structure.trees[0].steps.flatMap(
    ({ cells }) => cells,
  );
  const columnsOf = (cell) =>
    [...new Set(placed.filter(({ name }) => name === cell).map(({ column }) => column))].sort((x, y) => x - y);
  expect([columnsOf("akbari4"), columnsOf("yang1"), columnsOf("exact42")[0]]).toEqual([[3, 4, 5], [6, 7, 8, 9], 10]);
});

describe("a cell from a file", () => {
  const FILES = {
    akbari4: [
      "module m(input a, b, c, d, output Carry, Sum); assign Sum = (a ^ b) | (c ^ d); assign Carry = a & b | c & d; endmodule",
      "module m(input [3:0] x, output [1:0] y); assign y[0] = (x[0] ^ x[1]) | (x[2] ^ x[3]); assign y[1] = x[0] & x[1] | x[2] & x[3]; endmodule",
      "module m(input a, b, c, d, output s, cout); assign s = (a ^ b) | (c ^ d); assign cout = a & b | c & d; endmodule",
    ],
    esposito4: [
      "module m(input a, b, c, d, output w1, w2); assign w1 = c & d | a | b; assign w2 = a & b | c | d; endmodule",
    ],
    momeni1: [
      "module m(input a, b, c, d, Cin, output Cout, S, C); assign S = (~(a ^ b) | ~(c ^ d)) & ~Cin; assign C = Cin; assign Cout = (a | b) & (c | d); endmodule",
    ],
  };

  test.each(Object.entries(FILES).flatMap(([name, texts]) => texts.map((text) => [name, text])))(
    "is placed as %s is",
    async (name, text) => {
      const cells = { "mine.v": await read(text, { cell: true }) };
      expectSame(designWith(spec("cell=mine.v,columns=10"), { cells }), design(spec(`cell=${name},columns=10`)));
    },
  );

  test("joins a comparison", async () => {
    const cells = { "../mine.v": await read(FILES.akbari4[0]) };
    const { circuits } = await compare("mul/compressor:width=6,cell=../mine.v,akbari4", { cells, threads: 1 });
    expect(circuits.map(({ label }) => label)).toEqual(
      ["../mine.v", "akbari4"].map((cell) => `mul/compressor:width=6,cell=${cell}`),
    );
    expect(circuits[0].values.nmed).toBe(circuits[1].values.nmed);
  });

  test("is refused by name where it is missing or is no cell", async () => {
    expect(() => design(spec("cell=mine.v"))).toThrow("the cell mine.v is a file");
    expect(() => design(spec("cell=yang4"))).toThrow(/got "yang4". Did you mean "yang1"/);
    expect(() => designWith(spec("cell=mine.v"), { cells: { "mine.v": design("add/rca") } })).toThrow(
      /cell: add\/rca.* is not a cell/,
    );
    const unclear = "module m(input a, b, c, d, output p, q); assign p = a; assign q = d; endmodule";
    await expect(read(unclear, { cell: true })).rejects.toThrow("name its outputs sum and carry");
    const two = [FILES.akbari4[0], FILES.akbari4[1].replace("module m", "module other")].join("\n");
    await expect(read(two, { cell: true })).rejects.toMatchObject({ kind: "unclear-top", names: ["m", "other"] });
  });
});

describe("kept cells", () => {
  // With pins that pass through or are ignored, a constant output, a chain of couts, and an adder inside.
  test.each(["yang1", "akbari1", "akbari2", "sabetzadeh", "momeni1", "strollo2", "esposito4"])(
    "%s computes the same, in Verilog too",
    async (cell) => {
      const text = `mul/compressor:width=6,cell=${cell},pins=probability,signed=${["1", "ones"][cell.length % 2]}`;
      const kept = designWith(text, { keepCells: true });
      expectSame(kept, design(text));
      expectSame(await read(exportCircuit(kept, "verilog"), { op: "mul", signed: true }), design(text));
    },
  );

  test("are instances of one module, which can be replaced", async () => {
    const verilog = exportCircuit(designWith(spec("cell=sabetzadeh"), { keepCells: true }), "verilog");
    expect(verilog.match(/^ {2}mul_compressor_sabetzadeh u/gm)).toHaveLength(9);
    const body = "assign sum = (x1 ^ x2) | (x3 ^ x4); assign carry = x1 & x2 | x3 & x4;";
    const replaced = verilog.replace(
      /(module mul_compressor_sabetzadeh \([^;]*;)[^]*?endmodule/,
      `$1 ${body} endmodule`,
    );
    expectSame(await read(replaced, { op: "mul" }), design(spec("cell=akbari4")));
  });
});
