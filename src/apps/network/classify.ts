import { formatInteger } from "../../support/format.js";
import { application } from "../application.js";
import { datapathsFor, magnitudeBits, multiplierOf, type Datapath } from "../arithmetic/datapath.js";
import { multiplyMatrices } from "../arithmetic/matrix-product.js";
import { bothSides } from "../arithmetic/unit.js";
import { clamp, extent, fill, mapGrid, rowsOf, type Grid } from "../grid.js";
import { mean } from "../quality.js";
import { drawnDigits } from "../samples/drawn-digits.js";
import { atMost, integer, swap } from "../settings.js";
import { checkDigits, SYNTHETIC_NOTE } from "./digits.js";
import { quantise, type Network, type QuantisedLayer } from "./model.js";

const PEAK = 255;
const SAMPLE_DIGITS = 1000;

export const classify = application({
  name: "mnist",
  title: "Classify digits with an 8-bit network",
  roles: ["mul", "add"],
  data: ["digits", "weights"],
  outputs: ["classes"],
  measures: ["accuracy", "agreement"],
  settings: {
    count: integer("digits to classify (default: all that are given, or 1,000 drawn ones)", 1, 100_000),
    dataBits: integer("bits that an activation is shifted to (default: the multiplier's width, less any sign)", 1, 24),
    weightBits: integer("bits that a weight is shifted to, with its sign (default: the multiplier's width)", 2, 24),
    swap: swap("activation × weight"),
  },
  async run(bench, data, { swap = false, ...given }) {
    const multiplier = multiplierOf(bench, { least: 4, most: 20, usual: 8 }, !swap);
    const dataBits = atMost("dataBits", given.dataBits, magnitudeBits(multiplier.data));
    const weightBits = atMost(
      "weightBits",
      given.weightBits ?? multiplier.weight.width,
      magnitudeBits(multiplier.weight) + 1,
    );
    const layers = quantise(data.weights ?? (JSON.parse((await import("#embedded/weights")).default) as Network));
    const digits = data.digits ?? drawnDigits(given.count ?? SAMPLE_DIGITS);
    if (!data.digits) bench.notes.push(SYNTHETIC_NOTE);
    checkDigits(digits, layers[0].weights.width, layers.at(-1)!.weights.height);
    const count = atMost("count", given.count, digits.labels.length);

    const [dataGain, weightGain] = [2 ** (dataBits - 8), 2 ** (weightBits - 8)];
    const operands = {
      levels: fill(PEAK + 1, (byte) => Math.floor(byte * dataGain)),
      weightOf: (weight: number) => Math.trunc(weight * weightGain),
    };
    const neurons = layers.flatMap(({ weights }) => rowsOf(mapGrid(weights, operands.weightOf)));
    const datapaths = datapathsFor(bench, multiplier, neurons, extent(operands.levels));
    const forward = (
      { weights, unit, bias }: QuantisedLayer,
      bytes: Uint8Array,
      range: number,
      datapath: Datapath,
    ): Grid => {
      const worth = (unit * range) / PEAK / (dataGain * weightGain);
      return mapGrid(
        multiplyMatrices(bytes, weights, operands, datapath),
        (sum, at) => sum * worth + bias[at % bias.length],
      );
    };

    let activations = bothSides(() => digits.pixels.subarray(0, count * layers[0].weights.width));
    let range = 1;
    for (const layer of layers.slice(0, -1)) {
      const sums = bothSides((side) => forward(layer, activations[side], range, datapaths[side]).values);
      range = layer.range ?? (Math.max(extent(sums.exact).max, 0) || 1);
      activations = bothSides(
        (side) => new Uint8Array(sums[side].map((sum) => clamp(Math.round((sum * PEAK) / range), 0, PEAK))),
      );
    }
    const classes = bothSides((side) =>
      Uint8Array.from(rowsOf(forward(layers.at(-1)!, activations[side], range, datapaths[side])), (scores) =>
        scores.indexOf(extent(scores).max),
      ),
    );

    const shareEqual = (found: Uint8Array, wanted: Uint8Array): number =>
      mean(found.map((label, at) => Number(label === wanted[at])));
    return {
      input: `${formatInteger(count)} digits of ${digits.name ?? "your own"}`,
      settings: { count, dataBits, weightBits, swap },
      quality: {
        accuracy: shareEqual(classes.approximate, digits.labels),
        agreement: shareEqual(classes.approximate, classes.exact),
      },
      exact: { accuracy: shareEqual(classes.exact, digits.labels) },
      classes,
    };
  },
});
