import { checkLimit } from "../../formats/limits.js";
import { quote } from "../../formats/source.js";
import { InexactError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { gridOf, largestMagnitude, mapGrid, type Grid } from "../grid.js";

/** A fully connected layer. Its outputs are `scale` · `weights` · inputs + `bias`. */
export interface Layer {
  /** A row for each output. */
  readonly weights: readonly (readonly number[])[];
  readonly bias?: readonly number[];
  readonly scale?: number;
  /** The output that becomes 255. By default, the largest that exact arithmetic meets. */
  readonly range?: number;
}

/** Layers with a ReLU between them. The first takes pixels from 0 to 1, and the last gives a score for each class. */
export interface Network {
  readonly layers: readonly Layer[];
}

/** A layer whose weights are integers from −127 to 127, each worth `unit`. */
export interface QuantisedLayer {
  readonly weights: Grid;
  readonly unit: number;
  readonly bias: readonly number[];
  readonly range?: number;
}

const WEIGHT_PEAK = 127;
const MOST_WEIGHTS = 2 ** 22;
const MOST_CLASSES = 256;

const isNumbers = (list: unknown, length: number): boolean =>
  Array.isArray(list) && list.length === length && list.every(Number.isFinite);

/** These only describe. Any other field might change what the network computes, so it cannot be passed over. */
const REMARKS = ["name", "description", "comment"];

function checkFields(subject: string, value: object | null, fields: readonly string[]): void {
  const given = typeof value === "object" && !Array.isArray(value) ? Object.keys(value ?? {}) : [];
  const unknown = given.find((name) => !fields.includes(name) && !REMARKS.includes(name));
  if (unknown === undefined) return;
  const problem = `${subject} has a field ${quote(unknown)}, and only ${fields.join(", ")} can be read`;
  throw new InexactError("format", problem + didYouMean(unknown, fields), { names: [unknown] });
}

export function quantise(network: Network): QuantisedLayer[] {
  if (!(network?.layers?.length > 0 && typeof network.layers.map === "function"))
    throw new InexactError("format", 'a network is { "layers": [{ "weights": [[…], …], "bias": […] }, …] }');
  checkFields("the network", network, ["layers"]);
  const layers = network.layers.map((layer: Layer | null, index) => {
    const { weights = [], bias, scale = 1, range } = layer ?? {};
    checkFields(`layer ${index + 1} of the network`, layer, ["weights", "bias", "scale", "range"]);
    const check = (holds: boolean, rule: string): void => {
      if (!holds) throw new InexactError("format", `layer ${index + 1} of the network: ${rule}`);
    };
    check(
      Array.isArray(weights) && Array.isArray(weights[0]) && weights[0].length > 0,
      "its weights must be a row of numbers for each output",
    );
    const inputs = (network.layers[index - 1]?.weights ?? weights[0]).length;
    check(
      weights.every((row) => isNumbers(row, inputs)),
      `each row of its weights must have ${inputs} numbers, one for each input`,
    );
    check(
      bias === undefined || isNumbers(bias, weights.length),
      `its bias must have ${weights.length} numbers, one for each row of weights`,
    );
    check(
      [scale, range ?? 1].every((value) => Number.isFinite(value) && value > 0),
      "its scale and its range must be positive numbers",
    );
    checkLimit(`layer ${index + 1} of the network`, inputs * weights.length, MOST_WEIGHTS, "weights");
    const grid = gridOf(weights);
    const step = (largestMagnitude(grid.values) || 1) / WEIGHT_PEAK;
    return {
      weights: mapGrid(grid, (weight) => Math.round(weight / step)),
      unit: step * scale,
      bias: bias ?? weights.map(() => 0),
      range,
    };
  });
  checkLimit("the network", layers.at(-1)!.weights.height, MOST_CLASSES, "classes");
  return layers;
}
