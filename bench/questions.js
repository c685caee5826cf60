import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { design } from "../build/dist/index.js";
import { figure, geometricMean, goal, printTable } from "./harness.js";
import { bitSlicedC, wholeSeconds } from "./rivals.js";

export const title = "Other questions about 2^32 inputs, on one thread, against one plain sweep in bit-sliced C";

/** The first one's error splits into small tables. The second must be swept input by input. */
const MULTIPLIERS = ["mul/sdlc:width=16,depth=2", "mul/esposito:width=16,steps=2,trunc=0"];
const ADDERS = ["add/loa:width=16,k=8", "add/aca:width=16,k=4"];

const QUESTIONS = {
  Histogram: { histogram: true },
  "By magnitude": { byMagnitude: true },
  "Within 1%": { within: [0.01] },
  "Bit errors": { bitErrors: true },
  "Normal operands": { distribution: { "*": { mean: 32768, sd: 8192 } } },
  "Operands from 1 up": { distribution: { "*": { min: 1, max: 65535 } } },
  "The zero rule `one`": { zero: "one" },
  "Against another design": {
    against: "mul/bam:width=16,vbl=16,hbl=0",
    metrics: ["er", "med", "bias", "mse", "wce"],
  },
};

const SCRIPT = fileURLToPath(new URL("one-question.js", import.meta.url));
const ask = (spec, options) => JSON.parse(execFileSync(process.execPath, [SCRIPT, spec, JSON.stringify(options)]));

export async function run() {
  const subjects = [
    ...MULTIPLIERS.map((spec) => [spec, QUESTIONS]),
    ...ADDERS.map((spec) => [spec, { "All metrics": {} }]),
  ];
  const answers = [];
  for (const [spec, questions] of subjects) {
    const native = await wholeSeconds(bitSlicedC, design(spec), 2048);
    for (const [question, options] of Object.entries(questions))
      answers.push({ spec, question, native, ...ask(spec, options) });
  }
  const ratios = answers.map(({ native, seconds }) => native / seconds);
  printTable(
    ["Circuit", "Question", "Measured, s", "Expected, s", "Bit-sliced C, s", "Ratio", "Peak, MB"],
    [
      ...answers.map(({ spec, question, seconds, expected, native, megabytes }) => [
        `\`${spec}\``,
        question,
        ...[seconds, expected, native, native / seconds, megabytes].map(figure),
      ]),
      ["Geometric mean", "", "", "", "", figure(geometricMean(ratios)), ""],
      ["Worst", "", "", "", "", figure(Math.min(...ratios)), ""],
    ],
  );

  const misses = answers.map(({ seconds, expected }) => Math.max(seconds / expected, expected / seconds));
  goal("Against bit-sliced C, geometric mean", geometricMean(ratios), { least: 4, unit: " times" });
  goal("Against bit-sliced C, least", Math.min(...ratios), { least: 1, unit: " times" });
  goal("The expected time is off by at most", Math.max(...misses), { most: 2, unit: " times" });
  goal("Peak memory", Math.max(...answers.map(({ megabytes }) => megabytes)), { most: 150, unit: " MB" });
}
