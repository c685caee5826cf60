import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseHistogram } from "../../src/formats/csv/histogram.js";
import { parseTrace } from "../../src/formats/csv/trace.js";
import { writeCsv } from "../../src/report/tables/csv.js";
import { readHistogram, readTrace } from "../../src/node/read-sheets.js";
import { inexact, scratchFolder } from "../support/cli.js";

const operands = (width, signed = false) => ["a", "b"].map((name) => ({ name, width, signed }));

async function collect(batches) {
  const rows = [];
  for await (const batch of batches) rows.push(...batch.map((row) => row.map(Number)));
  return rows;
}

const trace = (content, shapes = operands(16), options) =>
  collect(parseTrace({ name: "t.csv", content }, shapes, options));

async function* byteByByte(bytes) {
  for (const byte of bytes) yield Uint8Array.of(byte);
}

describe("a trace", () => {
  const ROWS = [
    [12, 1200],
    [255, 0],
    [4011, 3],
  ];
  const CLEAN = "a,b\n12,1200\n255,0\n4011,3\n";

  test.each([
    ["clean", CLEAN],
    ["no header and no last line end", "12,1200\n255,0\n4011,3"],
    ["semicolons", CLEAN.replaceAll(",", ";")],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["aligned spaces", "   a      b\n  12   1200\n 255      0\n4011      3\n"],
    ["spaces after commas", 'a, b\n12, "1200"\n255,\t0\n4011 , 3\n'],
    ["Windows line ends", CLEAN.replaceAll("\n", "\r\n")],
    ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
    ["a byte-order mark", Buffer.from(`\ufeff${CLEAN}`)],
    ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    ["big-endian UTF-16 without a mark", Buffer.from(CLEAN, "utf16le").swap16()],
    ["a Windows code page", Buffer.from(`Größen à 5 µs\n${CLEAN}`, "latin1")],
    ["a title with numbers in it", `Run 7, 2024\nRows,3\n\n${CLEAN}`],
    ["a title of two lines in one cell", `"First\nrun",\n${CLEAN}`],
    ["Excel's separator line", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["empty rows and columns", ",a,b,\n,,,\n,12,1200,\n\n,255,0,\n,4011,3,\n,,,\n"],
    ["quoted cells", '"a","b"\n"12","1,200"\n"255","0"\n"4,011","3"\n'],
    ["columns in another order", "B,A\n1200,12\n0,255\n3,4011\n"],
    ["a header in a comment", "# b a\n1200 12\n0 255\n# half way\n3 4011\n"],
    ["an index and a result beside them", ",x,y,product\n0,12,1200,1\n1,255,0,2\n2,4011,3,3\n"],
    ["a column of row numbers", "#,b,a\n1,1200,12\n2,0,255\n3,3,4011\n"],
    ["a column of text", "label,x,y\nfirst,12,1200\nsecond,255,0\nthird,4011,3\n"],
    ["headings that end in the operands' names", "tb.b[15:0],Operand A\n1200,12\n0,255\n3,4011\n"],
    ["row numbers without a heading", "      b     a\n0  1200    12\n1     0   255\n2     3  4011\n"],
    ["comments after the numbers", "12 1200 // first\n255 0 # second\n4011 3\n"],
    [
      "ModelSim's transcript, which starts at x",
      "# Loading work.tb\nrun -all\n# 0 a=x b=x\n# 5 a=12 b=1200\n#\n# 7 a=255 b=0\n# 9 a=4011 b=3\n" +
        "# ** Note: $finish : tb.v(9)\n#    Time: 9 ns  Iteration: 0  Instance: /tb\n",
    ],
    ["padding after its end", Buffer.from(`${CLEAN}\x1a${"\0".repeat(600)}`)],
    ["the end mark of C after each line", CLEAN.replaceAll("\n", "\n\0")],
    ["a repeated header", "a,b\n12,1200\na,b\n255,0\n4011,3\n"],
    ["prefixes", "0xC,0b10010110000\n8'hFF,0\n16'd4_011,+3\n"],
    ["hexadecimal as %h prints it", "000c 04b0\n00ff 0000\n0fab 0003\n"],
    [
      "binary as %b prints it",
      ROWS.map((row) => row.map((value) => value.toString(2).padStart(16, "0")).join(" ")).join("\n"),
    ],
    ["floating point", "12.0,1.2E+03\n2.550000000000000000e+02,0.0\n4011.,3.000\n"],
    ["decimal commas", "12,0;1,2E+03\n255,00;0\n4.011;3\n"],
    [
      "a simulator's log",
      "VCD info: dumpfile opened\nt=0 b= 1200 a=   12\nt=5 b=    0 a=  255\nt=9 b=    3 a= 4011\ntb.v:9: $finish called at 9\n",
    ],
  ])("reads the same with %s", async (_, content) => {
    expect(await trace(content)).toEqual(ROWS);
    expect(await trace(byteByByte(Buffer.from(content)))).toEqual(ROWS);
  });

  test("takes a signed operand as a negative number or as a bit pattern", async () => {
    expect(await trace("-128,0xFF\n−3,8'sh80\n", operands(8, true))).toEqual([
      [-128, -1],
      [-3, -128],
    ]);
    expect(await trace("ff fe\n7f 8a\n", operands(8, true))).toEqual([
      [-1, -2],
      [127, -118],
    ]);
  });

  test.each([
    [
      "f f\n3 c\n",
      [
        [15, 15],
        [3, 12],
      ],
    ],
    [
      "f,e\nd,a\n3,4\n",
      [
        [15, 14],
        [13, 10],
        [3, 4],
      ],
    ],
    [
      "e f\nf c\n",
      [
        [14, 15],
        [15, 12],
      ],
    ],
    [
      "x y\nf f\n3 4\n",
      [
        [15, 15],
        [3, 4],
      ],
    ],
    [
      "a b\na b\n3 c\na b\n",
      [
        [10, 11],
        [3, 12],
        [10, 11],
      ],
    ],
    ["b,a,acc\n3,c,1f\n", [[12, 3]]],
    [
      "ff ff\n10 11\n",
      [
        [255, 255],
        [16, 17],
      ],
    ],
  ])("keeps every row of %j in hexadecimal", async (content, rows) => {
    expect(await trace(content, operands(8), { radix: 16 })).toEqual(rows);
  });

  test("in hexadecimal is not made of its header alone", () =>
    expect(trace("a,b\n", operands(4), { radix: 16 })).rejects.toThrow("no rows under the header"));

  test("sees from later rows that a first row of letters is hexadecimal, and says when it takes one for the header", async () => {
    expect(await trace("f f\n3 c\n", operands(4))).toEqual([
      [15, 15],
      [3, 12],
    ]);
    const notes = [];
    expect(await trace("a b\n3 c\nd 1\n", operands(4), { onNote: (note) => notes.push(note) })).toHaveLength(2);
    expect(notes[0]).toContain("t.csv:1: this row is taken for the header");
  });

  test("keeps all digits of wide operands", async () => {
    const { value } = await parseTrace({ name: "t", content: "18446744073709551615,1" }, operands(64)).next();
    expect(value).toEqual([[2n ** 64n - 1n, 1n]]);
  });

  test("follows the options for its columns and base", async () => {
    expect(await trace("p,q,r\n10,11,12\n", operands(8), { columns: ["r", 1], radix: 16 })).toEqual([[18, 16]]);
  });

  test.each(
    [
      ["", "t.csv: there are no rows"],
      ["a,b\n", "no column of numbers"],
      ["a,b\n1,2\n3,65536\n", 't.csv:3: b must be from 0 to 65535; got "65536"'],
      ["1,x2\n3,4\n5,6\n", 't.csv:1: b must be an integer; got "x2"'],
      ["a,b\n#N/A,2\n3,4\n", 't.csv:2: a must be an integer; got "#N/A"'],
      ["1,2\n#DIV/0!,4\n5,6\n", "t.csv:2: a must be an integer"],
      ["1,2\n\n3,\n5,6\n", "t.csv:3: b has no value"],
      ["1,2\n3,4.5\n", 't.csv:2: b must be an integer; got "4.5"'],
      ["1,2\n3,4\n5,6\n7,1a\n", "t.csv:4: b must be an integer"],
      ["1,2\n3,4,5\n6,7\n", "t.csv:2: this row has 3 cells"],
      ["1,2,3\n", "3 columns of numbers, and the operands are a, b"],
      ["1;2\n1.000;4\n", 't.csv:2: the mark in "1.000" could be'],
      ["0010 0020\n0001 0002\n", 't.csv:1: "0010" could be decimal or hexadecimal'],
      ['1,2\n"3,4\n5,6\n', "t.csv:2: a quoted cell is never closed"],
      ["1,2\n3\x004,5\n", "t.csv:2: this line has zero bytes"],
      ["1,2\n3,4\0\0\0\n5,6\n", "t.csv:2: this line has zero bytes"],
      [Buffer.from(`1,2\n${"\0".repeat(600)}5,6\n`), "t.csv:2: this line has zero bytes"],

      ["f f\n3 4\n", "t.csv:1: this row could be a header or hexadecimal"],
      [Buffer.from("PK\x03\x04"), "save the sheet as CSV"],
      ["1".repeat(2 ** 21), "past the limit"],
    ].map(([content, message]) => [message, content]),
  )("is refused with: %s", async (message, content) => {
    await expect(
      trace(typeof content === "string" && content.length > 99 ? Buffer.from(content) : content),
    ).rejects.toThrow(message);
  });

  test("is read no further than its rows are taken, and then closed", async () => {
    let [served, closed] = [0, false];
    async function* endless() {
      try {
        for (; ; served++) yield Buffer.from("1,2\n".repeat(500));
      } finally {
        closed = true;
      }
    }
    let rows = 0;
    for await (const batch of parseTrace({ name: "t", content: endless() }, operands(8)))
      if ((rows += batch.length) >= 10_000) break;
    expect([served, closed]).toEqual([19, true]);
  });
});

describe("a histogram", () => {
  const histogram = async (content) =>
    (await parseHistogram({ name: "h.csv", content }, { name: "b", width: 8 })).map(({ value, weight }) => [
      Number(value),
      weight,
    ]);

  test.each([
    ["no header", "7,0.25\n1,0.75\n"],
    ["the counts first", "Frequency;Value\n0,75;1\n0,25;7\n"],
    ["percentages", "value\tshare\n1\t75%\n7\t25 %\n"],
    ["a value twice and an empty bin", "1 0.5\n3 0\n7 2.5E-1\n1 .25\n"],
    ["values that are weights", "weight,total\n1,0.75\n7,0.25\n"],
    ["weights beside an unknown heading", "weight,seen\n1,0.75\n7,0.25\n"],
    ["weights after their counts", "count,weight\n0.75,1\n0.25,7\n"],
    ["weights that are counts", "weight,value\n0.75,1\n0.25,7\n"],
    ["weights, and a running total", "weight,cumulative count,count\n1,0.75,0.75\n7,1,0.25\n"],
    ["counts for each operand", "value,count_a,count_b\n1,9,0.75\n7,9,0.25\n"],
    ["a column for each operand", "value,a,b\n1,9,0.75\n7,9,0.25\n"],
  ])("reads the same with %s", async (_, content) => {
    expect(await histogram(content)).toEqual([
      [1, 0.75],
      [7, 0.25],
    ]);
  });

  test.each([
    ["1,5\n2,-1\n", "h.csv:2: a count must be"],
    ["1,0\n2,0\n", "every count is 0"],
    ["1\n2\n", "a column of values and one of counts"],
    ["256,1\n", "h.csv:1: b must be from 0 to 255"],
  ])("%j is refused", (content, message) => expect(histogram(content)).rejects.toThrow(message));
});

test("files are read by path, and a missing one is named", async () => {
  const path = join(scratchFolder(), "rows.csv");
  await expect(collect(readTrace(path, operands(8)))).rejects.toThrow(`cannot read ${path}: there is no such file`);
  writeFileSync(path, "3,4\n".repeat(40_000));
  expect(await collect(readTrace(path, operands(8)))).toHaveLength(40_000);
  expect(await readHistogram(path, operands(8)[0])).toEqual([{ value: 3n, weight: 160_000 }]);
});

test("CSV output keeps numbers as numbers and formulas as text", () => {
  const records = [
    { name: "=1+1", sums: { signed: -5n }, bias: -0.5 },
    { name: 'a,"b"', "@x": [1, 2] },
  ];
  expect(writeCsv(records)).toBe(`name,sums.signed,bias,"'@x.0","'@x.1"\n"'=1+1",-5,-0.5,,\n"a,""b""",,,1,2\n`);
});

test("analyze --csv prints the report as one row", () => {
  const [header, row] = inexact("analyze", "add/loa:width=4,k=1", "--csv")
    .stdout.replace(/".*?"/g, "text")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  // With one OR bit and its carry, the sum is 1 too large when both low bits are 1.
  expect(row[header.indexOf("metrics.er")]).toBe("0.25");
});
