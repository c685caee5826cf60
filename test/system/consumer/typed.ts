// Compiled under strict settings, and never run: ordinary uses of the package need no cast.
import { analyze, compare, createAnalyzer, design, errorMap, evaluate, evaluateBatch, explore } from "inexact";
import { InexactError, type AnalyzeOptions, type Circuit, type Report } from "inexact";
import { apply, qualityMeasures } from "inexact/apps";
import { andProducts, buildCircuit, compressorTree, tableCell, type Cell } from "inexact/blocks";
import { errorMapChart, histogramChart, paretoChart } from "inexact/charts";
import { cost } from "inexact/cost";
import { faults, protect } from "inexact/faults";
import { analyzeFloat } from "inexact/float";
import { exportCircuit, parseCircuit } from "inexact/formats";
import { latency } from "inexact/latency";
import { readCircuit, readTrace } from "inexact/node";
import { mergeShards, sweep } from "inexact/scale";

const circuit: Circuit = design("mul/sdlc:width=8");
evaluate(circuit, [183n, 237]) satisfies bigint;
evaluateBatch(circuit, [[1, 2], 3], { into: new Uint32Array(2) }) satisfies Uint32Array;

const report: Report = await analyze(circuit, { threads: 1, distribution: { a: { mean: 128, sd: 20 } } });
const narrow = await analyze(circuit, { metrics: ["er"], histogram: true });
// @ts-expect-error A metric that was not asked for is not there.
narrow.metrics.mred;
(await analyze(circuit, { metrics: "all" })).metrics.hamming satisfies number | undefined;
const options: AnalyzeOptions = { method: "sample", inputs: readTrace("trace.csv", report.operands) };
await analyze(circuit, options);
createAnalyzer({ metrics: ["wce"] }).analyze(circuit).metrics.wce satisfies number;

await analyze((a, b) => (a & ~3) * b, { op: "mul", width: 8 });
await analyze((a: bigint, b: bigint) => a * b, { op: "mul", width: 8, bigint: true });
await analyze(circuit, { against: (a, b) => a * b });

const cell: Cell = tableCell("0112 1223 1223 2333");
const inputs = ["a", "b"].map((name) => ({ name, width: 8 }));
const own = buildCircuit({ inputs, operation: { kind: "mul" } }, (net, a, b) =>
  andProducts(net, a, b).reduce(compressorTree(cell)).add(),
);

exportCircuit(own, "verilog") satisfies string;
exportCircuit(own, "npy") satisfies Uint8Array;
await parseCircuit({ name: "m.aig", content: exportCircuit(own, "aiger") }, { op: "mul" });

histogramChart(narrow) satisfies string;
errorMapChart(await errorMap(own), { metric: "mred" });
paretoChart(await compare([own, "mul/udm:width=8", await readCircuit("m.v")], { metrics: ["mred"] }));
paretoChart(await explore("mul/*:width=8", { measures: await qualityMeasures("blur"), where: "psnr>=40" }));

(await cost(own)).area satisfies number;
(await faults(protect(own, "tmr"))).core.flip.er satisfies number;
(await latency(own)).slow.share satisfies number;
(await analyzeFloat(own)).errors?.real.mred satisfies number | undefined;
(await apply("sharpen", { mul: own })).report.psnr satisfies number | undefined;
(await sweep(own, { checkpoint: "own.json" })) satisfies Report;
mergeShards([]) satisfies Report;

export const isBadSpec = (error: unknown): boolean => error instanceof InexactError && error.code === "spec";
