// Trains the network of `inexact apply mnist`, and writes its weights to standard output. The seed is fixed.
// Usage: node scripts/train-network.js FOLDER > weights.json, where FOLDER holds MNIST's four IDX files.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { apply, decodeDigits } from "../build/dist/apps.js";

const [SIDE, HIDDEN, CLASSES] = [28, 32, 10];
const [EPOCHS, FIRST_RATE, GOAL] = [20, 0.01, 0.95];

let state = 2024;
/** Park and Miller's generator. */
const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
const below = (count) => Math.floor(random() * count);

function load(set) {
  const [images, labels] = ["images-idx3", "labels-idx1"].map((kind) => join(process.argv[2], `${set}-${kind}-ubyte`));
  return decodeDigits(...[images, labels].map((name) => ({ name, content: readFileSync(name) })));
}

/** `weights` has a row for each input, so that an input of 0 can be skipped whole. */
function newLayer(inputs, outputs) {
  const row = () =>
    Float64Array.from({ length: outputs }, () => (2 * random() - 1) * Math.sqrt(6 / (inputs + outputs)));
  return { weights: Array.from({ length: inputs }, row), bias: new Float64Array(outputs) };
}

function addScaled(sums, values, factor) {
  for (let at = 0; at < sums.length; at++) sums[at] += factor * values[at];
}

function forward({ weights, bias }, inputs) {
  const sums = bias.slice();
  inputs.forEach((input, at) => input !== 0 && addScaled(sums, weights[at], input));
  return sums;
}

function descend({ weights, bias }, inputs, gradient, rate) {
  addScaled(bias, gradient, -rate);
  inputs.forEach((input, at) => input !== 0 && addScaled(weights[at], gradient, -rate * input));
}

/** A digit from 0 to 1, moved by `shift` places in raster order. Its margins are blank, so nothing wraps. */
function inputsOf({ pixels }, index, shift = 0) {
  const inputs = new Float64Array(SIDE * SIDE);
  for (let at = Math.max(0, shift); at < inputs.length + Math.min(0, shift); at++)
    inputs[at] = pixels[index * inputs.length + at - shift] / 255;
  return inputs;
}

/** Stochastic gradient descent on the cross-entropy, with each digit moved by up to a pixel. */
function train(digits) {
  const [first, second] = [newLayer(SIDE * SIDE, HIDDEN), newLayer(HIDDEN, CLASSES)];
  const steps = EPOCHS * digits.labels.length;
  for (let step = 0; step < steps; step++) {
    const index = below(digits.labels.length);
    const inputs = inputsOf(digits, index, SIDE * (below(3) - 1) + below(3) - 1);
    const hidden = forward(first, inputs).map((sum) => Math.max(sum, 0));
    const odds = forward(second, hidden).map(Math.exp);
    const total = odds.reduce((sum, value) => sum + value);
    const errors = odds.map((value, label) => value / total - Number(label === digits.labels[index]));
    const blame = hidden.map((value, unit) =>
      value > 0 ? errors.reduce((sum, error, label) => sum + error * second.weights[unit][label], 0) : 0,
    );
    const rate = FIRST_RATE * (1 - step / steps);
    descend(second, hidden, errors, rate);
    descend(first, inputs, blame, rate);
  }
  return [first, second];
}

const short = (value) => Number(value.toPrecision(5));

function quantised({ weights, bias }) {
  const scale = Math.max(...weights.map((row) => Math.max(...row.map(Math.abs)))) / 127;
  const rows = Array.from(bias, (_, output) => weights.map((row) => Math.round(row[output] / scale)));
  return { scale: short(scale), bias: Array.from(bias, short), weights: rows };
}

const training = await load("train");
const [first, second] = train(training);
const range = training.labels.reduce(
  (most, _, index) => Math.max(most, ...forward(first, inputsOf(training, index))),
  0,
);
const weights = { layers: [{ range: short(range), ...quantised(first) }, quantised(second)] };

const { report } = await apply("mnist", { weights, digits: await load("t10k") });
console.error(`accuracy on the test set, in 8 bits: ${report.accuracy}`);
if (report.accuracy < GOAL) throw new Error(`the network falls short of ${GOAL}`);
console.log(JSON.stringify(weights).replace(/(?<=[[,])(?=[[{])/g, "\n"));
