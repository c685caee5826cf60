import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { design, evaluate } from "../../src/index.ts";
import { errors, formula, negated, relativeErrorShare, stages } from "../../src/reproduce/measures.ts";
import { FITS } from "../../src/reproduce/fitted.ts";
import { formatLike, parseFigure, parseFigures } from "../../src/reproduce/printed.ts";
import { rankCorrelation } from "../../src/reproduce/rank-correlation.ts";
import { reproduce } from "../../src/reproduce/reproduce.ts";
import { figureTasks, rankTasks } from "../../src/reproduce/rows.ts";
import { TOPICS } from "../../src/reproduce/topics/index.ts";
import { Workbench } from "../../src/reproduce/workbench.ts";
import { range, sum } from "../../src/support/arrays.ts";
import { inexact, inexactJson } from "../support/cli.js";

async function run(tasks, bench = new Workbench({ threads: 1 })) {
  const rows = [];
  for (const task of tasks) rows.push(await task(bench));
  return rows;
}

const rowsOf = (table, bench) => run(figureTasks("topic", { source: "a paper", ...table }), bench);
const verdictsOf = async (table) => (await rowsOf(table)).map(({ agrees }) => agrees);
const linesOf = (spec, figures) => figures.map((figure) => `${spec} ${figure}`).join("\n");

describe("printed figures", () => {
  test.each([
    ["84.50%", 0.845, 1e-4],
    ["-78.2e-4", -0.00782, 1e-5],
    ["2.1e2", 210, 10],
    ["1.00", 1, 0.01],
    ["116", 116, 1],
    ["-31/128", -31 / 128, 0],
  ])("%s is %d, to a unit of %d", (text, value, unit) => expect(parseFigure(text)).toEqual({ value, unit }));

  test.each([
    ["84.50%", 0.844986, "84.4986%"],
    ["1.92e-5", 1.93456e-5, "1.9346e-5"],
    ["64/256", 66 / 256, "66/256"],
    ["96", 95.625, "95.63"],
    ["38", 38, "38"],
  ])("beside %s, %d reads %s", (printed, value, text) => expect(formatLike(printed, value)).toBe(text));

  test("a line with a figure missing, or with a slip in one, is refused", () => {
    expect(() => parseFigures("mul/udm 1", ["er", "med"])).toThrow("a figure for each of er,med");
    expect(() => parseFigures("mul/udm 1,5", ["er"])).toThrow("not a printed figure");
  });

  test.each(TOPICS)("the tables of $name can be read, and each footnote has its text", ({ tables, rankings }) => {
    for (const { figures, columns, footnotes = {}, notComparable, note } of [...(tables ?? []), ...(rankings ?? [])]) {
      const printed = parseFigures(figures, Object.keys(columns));
      expect(printed.filter(({ footnote }) => footnote && !footnotes[footnote])).toEqual([]);
      if (notComparable) expect(note).toBeTruthy();
    }
  });
});

test.each(FITS)("some figure was fitted by: $what", ({ source, design, metric = /./ }) => {
  const tables = TOPICS.flatMap(({ tables = [] }) => tables).filter((table) => source.test(table.source));
  const figures = tables.flatMap(({ figures, columns }) => parseFigures(figures, Object.keys(columns)));
  expect(figures.some((figure) => design.test(figure.design) && metric.test(figure.metric))).toBe(true);
});

describe("agreement", () => {
  // Its error rate is 1 − 0.75^4 = 0.68359375.
  const LOA = "add/loa:width=8,k=4";

  test("it reaches one unit of the last printed digit, so a trailing zero counts", async () => {
    const figures = linesOf(LOA, ["0.68", "0.69", "0.67", "0.680", "68.36%", "175/256", "174/256"]);
    expect(await verdictsOf({ columns: errors("er"), figures })).toEqual([true, true, false, false, true, true, false]);
  });

  test("a paper's sample adds three standard errors", async () => {
    // 3·√(p(1 − p) / 10,000) = 0.013952
    const figures = linesOf(LOA, ["0.6976", "0.6977", "0.6696", "0.6695"]);
    expect(await verdictsOf({ samples: 10_000, columns: errors("er"), figures })).toEqual([true, false, true, false]);
  });

  test("a count must be equal", async () => {
    const figures = linesOf("mul/dadda:width=8", ["3", "4", "5"]);
    expect(await verdictsOf({ columns: { stages }, figures })).toEqual([false, true, false]);
  });

  test("a figure whose set-up is lost has no verdict", async () => {
    expect(await verdictsOf({ notComparable: true, columns: errors("er"), figures: `${LOA} 0.68` })).toEqual([null]);
  });

  test("a worst case that was sampled is open, unless it already exceeds the paper's", async () => {
    const table = {
      columns: errors("wce"),
      figures: linesOf("add/trua:width=16,k=2", ["7", "6", "4"]),
      options: { method: "sample" },
    };
    expect(await verdictsOf(table)).toEqual([null, null, false]);
  });

  test("each figure says what its agreement is worth", async () => {
    const basisOf = async (table) =>
      (await rowsOf({ columns: errors("er"), figures: `${LOA} 0.68`, ...table }))[0].basis;
    expect(await basisOf({})).toBe("netlist");
    expect(await basisOf({ quotedBy: "a survey" })).toBe("second-hand");
    expect(await basisOf({ source: "Seo 2020, abstract", quotedBy: "a survey" })).toBe("fitted");
    expect(await basisOf({ columns: { k: formula(() => 4) } })).toBe("arithmetic");
  });

  test("a sampled figure says so, and the interval of a negated one is turned too", async () => {
    // Clearing two low bits of each operand loses 3 on average.
    const table = { columns: { me: negated(errors("bias").bias) }, figures: "add/trua:width=16,k=2 3.00000" };
    const [row] = await rowsOf(table, new Workbench({ quick: true, threads: 1 }));
    expect(row).toMatchObject({ method: "sampled", agrees: true });
    expect(row.interval[0]).toBeLessThan(row.computed);
    expect(row.interval[1]).toBeGreaterThan(row.computed);
    expect(row.tolerance).toBeLessThan(0.02);
  });
});

describe("against a plain loop over a 6-bit multiplier", () => {
  const SPEC = "mul/awtm-block:width=6";
  const circuit = design(SPEC);
  const pairs = range(64 * 64).map((index) => [index >> 6, index & 63]);
  const misses = pairs.map(([a, b]) => Number(evaluate(circuit, [BigInt(a), BigInt(b)])) - a * b);
  const relative = pairs.flatMap(([a, b], index) => (a * b ? [Math.abs(misses[index]) / (a * b)] : []));
  const mean = (values) => sum(values) / values.length;
  const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);
  const squares = misses.map((miss) => miss ** 2);
  const slope = (f, x) => Math.abs(f(x + 0.001) - f(x - 0.001)) / 0.002;
  const bias = mean(misses);
  const bench = new Workbench({ threads: 1 });

  test.each([
    ["med", deviation(misses.map(Math.abs))],
    ["nmed", deviation(misses.map(Math.abs)) / 63 ** 2],
    ["bias", deviation(misses)],
    ["nbias", deviation(misses) / 63 ** 2],
    ["mred", deviation(relative)],
    ["noeb", deviation(squares) * slope((mse) => Math.log2(1 + Math.sqrt(mse)), mean(squares))],
    ["stddev", deviation(misses.map((miss) => (miss - bias) ** 2)) * slope(Math.sqrt, deviation(misses) ** 2)],
  ])("the standard error of %s is right to a tenth", async (metric, spread) => {
    const [{ tolerance }] = await rowsOf({ samples: 9, columns: errors(metric), figures: `${SPEC} 1/1` }, bench);
    expect(Math.abs(tolerance / spread - 1)).toBeLessThan(0.1);
  });

  test("a band of relative errors holds its lower end and not its upper", async () => {
    const [{ computed }] = await rowsOf({ columns: { band: relativeErrorShare(0.25, 0.5) }, figures: `${SPEC} 0` });
    expect(relative).toEqual(expect.arrayContaining([0.25, 0.5]));
    expect(computed).toBeCloseTo(relative.filter((red) => red >= 0.25 && red < 0.5).length / relative.length, 12);
  });
});

test("a design is analysed once for all the rows that it can serve", async () => {
  const [bench, circuit] = [new Workbench(), design("mul/udm:width=4")];
  const first = await bench.analyze(circuit, { metrics: ["er", "med"] });
  expect(await bench.analyze(circuit, { metrics: ["med"] })).toBe(first);
  expect(await bench.analyze(circuit, { metrics: ["mred"] })).not.toBe(first);
  expect(await bench.analyze(circuit, { metrics: ["med"], zero: "zero" })).not.toBe(first);
});

describe("rank correlation", () => {
  test("it is 1 − 6Σd²/(n³ − n) without ties, and takes mean ranks with them", () => {
    expect(rankCorrelation([1, 20, 30, 400, 5000], [2, 1, 4, 3, 5])).toBeCloseTo(1 - (6 * 4) / 120, 12);
    expect(rankCorrelation([3, 2, 1], [1, 10, 100])).toBe(-1);
    // Ranks 1, 2.5, 2.5, 4 against 1, 2, 3, 4.
    expect(rankCorrelation([1, 7, 7, 9], [1, 2, 3, 4])).toBeCloseTo(4.5 / Math.sqrt(4.5 * 5), 12);
  });

  test("a hardware table is held against the cost of each of its designs", async () => {
    const figures = "add/rca:width=4 1 9\nadd/rca:width=8 2 -\nadd/rca:width=16 3 7";
    const rows = await run(rankTasks("topic", { columns: { size: "area", speed: "delay" }, figures }));
    expect(rows.map(({ metric, computed, points }) => [metric, computed, points.length])).toEqual([
      ["size", 1, 3],
      ["speed", -1, 2],
    ]);
  });
});

describe("the papers", () => {
  const isCheap = ({ samples, figures, notComparable }) => !samples && !notComparable && !/width=(16|32)/.test(figures);

  test.each([
    "esposito-compressors",
    "guo-fpga",
    "jiang-booth8",
    "krishna-sign-focused",
    "ma-compressor-trees",
    "qiqieh-sdlc",
    "suresh-vedic-dadda",
    "venkatachalam-altered-pp",
  ])("in the small tables of %s, each figure agrees or has a note that says why not", async (name) => {
    const tables = TOPICS.find((topic) => topic.name === name).tables.filter(isCheap);
    const rows = await run(tables.flatMap((table) => figureTasks(name, table)));
    expect(rows.some(({ agrees }) => agrees)).toBe(true);
    expect(rows.filter(({ agrees, note }) => !agrees && !note)).toEqual([]);
  });

  test("of Waters's counts, only the three gate totals that the paper's own table contradicts disagree", async () => {
    const { tables } = TOPICS.find(({ name }) => name === "exact-trees");
    const rows = await run(tables.flatMap((table) => figureTasks("exact-trees", table)));
    const wrong = rows.filter(({ agrees, method }) => method === "count" && !agrees);
    expect(wrong.map(({ published, computed }) => [published, computed])).toEqual([
      [4801, 9 * 488 + 4 * 100],
      [36388, 9 * 3850 + 4 * 430],
      [8263, 9 * 907 + 4 * 23],
    ]);
  });

  test("a run stops when it is told to", async () => {
    await expect(reproduce(["guo-fpga"], { signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
  });
});

describe("the command", () => {
  const TOPIC = "suresh-vedic-dadda";

  test("its JSON is an array of rows, from which the page is made", () => {
    const rows = inexactJson("reproduce", TOPIC);
    expect(rows[0]).toMatchObject({
      design: "cell/momeni1",
      metric: "er",
      published: 0.375,
      computed: 0.375,
      source: "Suresh 2017, Section I.B",
      agrees: true,
    });
    const page = execFileSync(process.execPath, ["scripts/reproduction-page.js"], { input: JSON.stringify(rows) });
    const words = String(page).replace(/ +/g, " ");
    expect(words).toContain(`| Suresh 2017 | \`${TOPIC}\` | 7 | 0 | 11 | 0 | 9 | 0 |`);
    expect(words).toContain("| Fig. 18, on 255 × 10 | `mul/suresh:width=8,design=2` | `output` | 2526 | 2542 |");
  });

  test("--disagreements prints those rows with their causes, and the whole tally", () => {
    const { status, stdout } = inexact("reproduce", TOPIC, "--disagreements");
    expect(status).toBe(0);
    expect(stdout).toMatch(/design=2 +output on 255 × 10 +2526 +2542 +count +NO +\[1\]/);
    expect(stdout).toContain("[1] No wiring");
    expect(stdout).not.toMatch(/ yes\b/);
    expect(stdout).toMatch(/suresh-vedic-dadda +7 +0 +11 +0 +9 +0/);
  });

  test("a wrong topic is refused before any work, with the nearest name", () => {
    const { status, stdout, stderr } = inexact("reproduce", "jiang-multipliers", "guo-fpg");
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/the topic must be one of .*got "guo-fpg".*guo-fpga/);
  });
});
