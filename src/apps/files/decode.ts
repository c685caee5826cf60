// The readers of signals, kernels and networks. Each loads its library when it is first needed.
import { bytesOf, checkSource, malformed, printable, textOf, type SourceFile } from "../../formats/source.js";
import { checkChoice, checkObject, checkOptionNames } from "../../support/checks.js";
import type { Network } from "../network/model.js";
import type { Signal } from "../signal/signal.js";
import { blamingFile, startsWith } from "./bytes.js";
import type { SignalOptions } from "./signal-sheet.js";

/** Reads a WAV file, or a sheet with the samples in one column or one row. */
export async function decodeSignal(file: SourceFile, options: SignalOptions = {}): Promise<Signal> {
  checkSource(file);
  checkOptionNames(options, ["column", "onNote"]);
  const bytes = bytesOf(file);
  if (!["RIFF", "RIFX", "RF64"].some((magic) => startsWith(bytes, magic)))
    return (await import("./signal-sheet.js")).parseSignal(file, options);
  const { decodeWav } = await import("./wav.js");
  const channel = options.column === undefined ? undefined : Number(options.column);
  return blamingFile(file.name, "WAV", () => decodeWav(file.name, bytes, channel, options.onNote));
}

export const SIGNAL_FORMATS = ["csv", "wav"] as const;

/** A signal as a file: a column of numbers, or WAV of 32-bit floats. */
export async function encodeSignal(
  signal: Signal,
  format: (typeof SIGNAL_FORMATS)[number] = "wav",
): Promise<Uint8Array> {
  checkObject("a signal", "{ samples }", signal, "samples");
  if (checkChoice("format", format, SIGNAL_FORMATS) === "wav") return (await import("./wav.js")).encodeWav(signal);
  return new TextEncoder().encode(`value\n${Array.from(signal.samples).join("\n")}\n`);
}

/** Reads rows of weights: a sheet, or a matrix in brackets as JSON, NumPy or MATLAB print it. `1/9` is a number. */
export async function decodeKernel(file: SourceFile): Promise<number[][]> {
  checkSource(file);
  return (await import("./kernel-sheet.js")).parseKernel(file);
}

export function decodeNetwork(file: SourceFile): Network {
  const text = textOf(file);
  let network: Network;
  try {
    network = JSON.parse(text) as Network;
  } catch (cause) {
    throw malformed(file.name, `a network's weights must be JSON: ${printable((cause as Error).message)}`);
  }
  const repeated = repeatedField(text);
  if (repeated !== undefined) throw malformed(file.name, `the field ${printable(repeated)} comes twice in one object`);
  return network;
}

/** `JSON.parse` keeps only the last of two fields with one name. */
function repeatedField(json: string): string | undefined {
  const open: Set<string>[] = [];
  for (const [token, name, colon] of json.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    else if (colon && open.at(-1)!.has(name)) return name;
    else if (colon) open.at(-1)!.add(name);
  }
  return undefined;
}
