import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { design, evaluate } from "../build/dist/index.js";
import { applyNetwork, networkMeasures, parseModel } from "../build/dist/networks.js";
import { GraphBuilder, npyFile, sizeOf } from "../test/support/onnx.js";
import { BIN } from "../test/support/processes.js";
import { figure, goal, printTable } from "./harness.js";

export const title = "ResNet-8 on a multiplier's table";

const SPEC = "mul/truncated:width=8,rows=baugh-wooley,drop=3";
const SAMPLES = 1024;
const RIVAL_SAMPLES = 128;
const ROUNDS = 3;
const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

let state = 1;
const randomByte = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 24;
/** Bell-shaped, with a standard deviation of 37, as trained weights are. */
const randomWeight = () => (randomByte() + randomByte() + randomByte() + randomByte() - 510) >> 2;

/** The layers of MLPerf Tiny's ResNet-8, with random weights, and scales that spread the activations over their range. */
function resnet8() {
  const graph = new GraphBuilder([3, 32, 32]);
  const layers = [];
  const weights = (shape) =>
    graph.weights(
      shape,
      Array.from({ length: sizeOf(shape) }, randomWeight),
      1.4 / 37 / Math.sqrt(sizeOf(shape.slice(1))),
    );
  const convolve = (input, from, to, side, kernel, stride) => {
    layers.push([side * side, from * kernel * kernel, to]);
    const attributes = { strides: [stride, stride], auto_pad: "SAME_UPPER" };
    return graph.node("Conv", [input, weights([to, from, kernel, kernel])], attributes);
  };
  // The quantiser drops a ReLU, whose work a zero point of −128 does.
  const [rectified, signed] = [(x) => graph.rounded(x, 2, -128), (x) => graph.rounded(x, 4)];
  let x = rectified(convolve(graph.rounded("x", 1, -128), 3, 16, 32, 3, 1));
  for (const [from, to, side] of [
    [16, 16, 32],
    [16, 32, 16],
    [32, 64, 8],
  ]) {
    const stride = to / from;
    const main = signed(convolve(rectified(convolve(x, from, to, side, 3, stride)), to, to, side, 3, 1));
    x = rectified(graph.node("Add", [stride === 1 ? x : signed(convolve(x, from, to, side, 1, stride)), main]));
  }
  x = graph.node("Flatten", [rectified(graph.node("AveragePool", [x], { kernel_shape: [8, 8], strides: [8, 8] }))]);
  layers.push([1, 64, 10]);
  x = graph.node("Softmax", [signed(graph.node("Gemm", [x, weights([10, 64])], { transB: 1 }))]);
  return { file: graph.file(graph.rounded(x, 1 / 256, -128)), layers };
}

/** The rival only sums the products, of windows that are gathered beforehand. It does so in three orders of the loops. */
const rivalSource = (layers, table) => `
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
static const ENTRY table[65536] = {${table}};
static const int layers[][3] = {${layers.map((layer) => `{${layer}}`)}};
static uint8_t weights[1 << 16], windows[1 << 18];
static int32_t sums[1 << 14];

static void by_taps(int positions, int taps, int channels) {
  for (int p = 0; p < positions; p++) for (int c = 0; c < channels; c++) {
    int32_t sum = 0;
    for (int t = 0; t < taps; t++) sum += table[weights[c * taps + t] << 8 | windows[p * taps + t]];
    sums[p * channels + c] = sum;
  }
}
static void by_positions(int positions, int taps, int channels) {
  for (int c = 0; c < channels; c++) for (int t = 0; t < taps; t++) {
    const ENTRY *row = table + (weights[c * taps + t] << 8);
    for (int p = 0; p < positions; p++) sums[c * positions + p] += row[windows[t * positions + p]];
  }
}
static void by_channels(int positions, int taps, int channels) {
  for (int p = 0; p < positions; p++) for (int t = 0; t < taps; t++) {
    const ENTRY *row = table + (windows[p * taps + t] << 8);
    for (int c = 0; c < channels; c++) sums[p * channels + c] += row[weights[t * channels + c]];
  }
}
int main(void) {
  for (size_t at = 0; at < sizeof weights; at++) weights[at] = (rand() % 256 + rand() % 256 + rand() % 256 + rand() % 256) / 4;
  for (size_t at = 0; at < sizeof windows; at++) windows[at] = rand() % 2 ? 0 : rand() % 96;
  void (*orders[])(int, int, int) = {by_taps, by_positions, by_channels};
  for (int order = 0; order < 3; order++) {
    clock_t start = clock();
    uint32_t check = 0;
    for (int sample = 0; sample < ${RIVAL_SAMPLES}; sample++) for (int l = 0; l < ${layers.length}; l++) {
      int outputs = layers[l][0] * layers[l][2];
      memset(sums, 0, 4 * outputs);
      orders[order](layers[l][0], layers[l][1], layers[l][2]);
      for (int at = 0; at < outputs; at++) check += sums[at];
      windows[sample] = check;
    }
    printf("%g\\n", (double)(clock() - start) / CLOCKS_PER_SEC / ${RIVAL_SAMPLES});
  }
}`;

/** The least CPU seconds a sample, over the orders and over tables of 16 and of 32 bits. */
function rivalSeconds(folder, layers, circuit) {
  const table = Array.from({ length: 65536 }, (_, at) =>
    evaluate(circuit, [BigInt((at & 255) - 128), BigInt((at >> 8) - 128)]),
  );
  const [source, program] = ["rival.c", "rival"].map((name) => join(folder, name));
  writeFileSync(source, rivalSource(layers, table));
  const times = ["int16_t", "int32_t"].flatMap((entry) => {
    execFileSync("gcc", ["-O3", "-march=native", `-DENTRY=${entry}`, source, "-o", program]);
    return execFileSync(program, { encoding: "utf8" }).trim().split("\n").map(Number);
  });
  return Math.min(...times);
}

/** The least CPU seconds a sample, with those of V8's own threads. */
async function cpuSeconds(task) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = process.cpuUsage();
    await task();
    const { user, system } = process.cpuUsage(start);
    times.push((user + system) / 1e6 / SAMPLES);
  }
  return Math.min(...times);
}

function peakMegabytes(folder, file, pixels) {
  const [model, data] = ["model.onnx", "data.npy"].map((name) => join(folder, name));
  writeFileSync(model, file.content);
  writeFileSync(data, npyFile(pixels, [SAMPLES, 3, 32, 32]));
  const flags = ["--model", model, "--data", data, "--mul", SPEC, "--threads", "1"];
  const { stderr } = spawnSync(process.execPath, ["--import", PRINT_PEAK, BIN, "apply", "network", ...flags], {
    encoding: "utf8",
  });
  return Number(stderr.split("\n").at(-2)) / 1024;
}

export async function run() {
  const { file, layers } = resnet8();
  const model = await parseModel(file);
  const pixels = Uint8Array.from({ length: SAMPLES * 3072 }, randomByte);
  const data = { samples: Array.from({ length: SAMPLES }, (_, at) => pixels.subarray(at * 3072, (at + 1) * 3072)) };
  const { changed } = await networkMeasures(model, data, { threads: 1 });
  const one = await cpuSeconds(() => changed.measure(design(SPEC)));
  const whole = await cpuSeconds(() => applyNetwork(model, data, { mul: SPEC, threads: 1 }));
  const folder = mkdtempSync(join(tmpdir(), "inexact-"));
  try {
    const rival = rivalSeconds(folder, layers, design(SPEC));
    const rows = [
      ["The C loop: the sums of products alone", rival],
      ["inexact: the whole network", one],
      ["inexact: also the exact run, and each layer's error and energy", whole],
    ];
    printTable(
      ["One thread", "ms a sample", "C over this"],
      rows.map(([name, seconds]) => [name, figure(1000 * seconds), figure(rival / seconds)]),
    );
    goal("A run of the network against the C loop", rival / one, { least: 2, unit: " times" });
    goal("Peak memory of the command", peakMegabytes(folder, file, pixels), { most: 300, unit: " MB" });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
