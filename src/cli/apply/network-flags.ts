// The flags that give a network and its data, for `apply network` and for the commands that rank by it.
import { existsSync } from "node:fs";
import { InvalidArgumentError, Option } from "commander";
import type { QualityMeasure } from "../../apps/ranking.js";
import type { Circuit } from "../../circuit/circuit.js";
import type { DataSet, Model, NetworkOptions } from "../../networks/index.js";
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { isSpec } from "../circuits/circuit-argument.js";
import { integerFlag, listFlag, numberFlag } from "../flags/flag-values.js";
import { printNote } from "../output/output.js";
import { loadFor } from "./roles.js";

export interface NetworkFiles {
  readonly model?: string;
  readonly data?: string;
  readonly labels?: string;
}

export const networkFileFlags = (): Option[] => [
  new Option("--model <file>", "an ONNX model, quantised to 8 bits"),
  new Option(
    "--data <path>",
    "its samples: a .npy or an IDX file, or a folder of images with a subfolder for each class",
  ),
];

export async function readNetwork({ model, data, labels }: NetworkFiles): Promise<[Model, DataSet]> {
  if (model === undefined || data === undefined)
    throw new InexactError("option", "a network needs --model FILE and --data FILE");
  const [{ readModel }, { readDataSet }] = await Promise.all([
    import("../../node/networks/read-model.js"),
    import("../../node/networks/read-data-set.js"),
  ]);
  return [await readModel(model), await readDataSet(data, { labels, onNote: printNote })];
}

/** From texts such as `conv1=mul/r4abm:width=8,p=5`, `3=exact` and `*down*=a.v+b.v`. */
export async function layersIn(
  texts: readonly string[],
  load: (names: string[]) => Promise<Circuit>,
): Promise<NetworkOptions["layers"]> {
  const layers = new Map<string, Circuit | string>();
  const circuits = new Map<string, Circuit | string>([["exact", "exact"]]);
  for (const text of texts) {
    const [, name, circuit] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (circuit === undefined || /^\w+\/[\w-]+:\w+$/.test(name))
      throw new InexactError("option", `give a layer its multiplier as NAME=CIRCUIT; got "${text}"`);
    if (layers.has(name)) throw new InexactError("option", `the layer ${name} is given two multipliers`);
    if (!circuits.has(circuit))
      circuits.set(circuit, await load(existsSync(circuit) || isSpec(circuit) ? [circuit] : circuit.split("+")));
    layers.set(name, circuits.get(circuit)!);
  }
  return Object.fromEntries(layers);
}

/** What `--app-set` takes for a network, beside `layer`. */
const SETTINGS = {
  swap: (text = "1") => ["1", "true"].includes(checkChoice("swap", text, ["0", "1", "false", "true"])),
  count: (text = "") => integerFlag(text),
  mean: (text = "") => listFlag(numberFlag)(text),
  std: (text = "") => listFlag(numberFlag)(text),
};

/** The measures of `compare` and `explore` for `--model`. */
export async function networkRanking(
  flags: NetworkFiles & Pick<NetworkOptions, "threads" | "backend"> & { readonly appSet?: readonly string[] },
): Promise<Record<string, QualityMeasure>> {
  const settings: Record<string, unknown> = {};
  const layerTexts: string[] = [];
  for (const item of flags.appSet ?? []) {
    const [, given, text] = /^([^=]*)(?:=(.*))?$/s.exec(item)!;
    const name = checkChoice("a name in --app-set", given, ["layer", "swap", "count", "mean", "std"] as const);
    if (name in settings) throw new InexactError("option", `--app-set gives ${name} twice`);
    try {
      if (name === "layer") layerTexts.push(text ?? "");
      else settings[name] = SETTINGS[name](text);
    } catch (error) {
      throw error instanceof InvalidArgumentError
        ? new InexactError("option", `--app-set ${item} is invalid. ${error.message}`)
        : error;
    }
  }
  const [model, data] = await readNetwork(flags);
  const layers = await layersIn(layerTexts, (names) => loadFor("mul", names, {}));
  const { networkMeasures } = await import("../../networks/ranking.js");
  return networkMeasures(model, data, {
    ...settings,
    layers,
    threads: flags.threads,
    backend: flags.backend,
    onNote: printNote,
  });
}
