// An application's data and settings, as flags.
import { existsSync } from "node:fs";
import { Option } from "commander";
import type { Data } from "../../apps/application.js";
import type { ApplicationEntry } from "../../apps/applications.js";
import { decodeKernel, decodeNetwork, decodeSignal } from "../../apps/files/decode.js";
import { decodeDigits } from "../../apps/files/idx.js";
import { decodeImage } from "../../apps/files/images.js";
import type { SettingValue } from "../../apps/settings.js";
import type { SourceFile } from "../../formats/source.js";
import { readSource } from "../../node/files.js";
import { InexactError } from "../../support/errors.js";
import { hyphenated } from "../../support/format.js";
import { pick } from "../../support/objects.js";
import { integerFlag, numberFlag } from "../flags/flag-values.js";
import { printNote } from "../output/output.js";
import type { DataFlags } from "./data-flags.js";

export const flagName = (setting: string): string => `--${hyphenated(setting)}`;

export function settingFlags({ settings }: ApplicationEntry): Option[] {
  return Object.entries(settings).map(([name, { kind, about, choices }]) => {
    if (kind === "flag") return new Option(flagName(name), about);
    if (choices) return new Option(`${flagName(name)} <choice>`, about).choices(choices);
    return new Option(`${flagName(name)} <n>`, about).argParser(kind === "integer" ? integerFlag : numberFlag);
  });
}

export function settingsIn({ settings }: ApplicationEntry, flags: object): Record<string, SettingValue> {
  return pick(flags, Object.keys(settings)) as Record<string, SettingValue>;
}

/** Reads the files that the flags name for an application. */
export async function readData({ data }: ApplicationEntry, flags: DataFlags): Promise<Data> {
  if (flags.column !== undefined && flags.signal === undefined)
    throw new InexactError("option", "--column needs --signal");
  if (flags.labels !== undefined && flags.digits === undefined)
    throw new InexactError("option", "--labels needs --digits");
  const readers: { [Kind in keyof Data]-?: (path: string) => Data[Kind] | Promise<Data[Kind]> } = {
    image: (path) => decodeImage(readSource(path)),
    second: (path) => decodeImage(readSource(path)),
    signal: (path) => decodeSignal(readSource(path), { column: flags.column, onNote: printNote }),
    kernel: (text) => decodeKernel(kernelSource(text)),
    digits: (path) => decodeDigits(readSource(path), readSource(flags.labels ?? labelsBeside(path))),
    weights: (path) => decodeNetwork(readSource(path)),
  };
  const read: Record<string, unknown> = {};
  for (const kind of data) if (flags[kind] !== undefined) read[kind] = await readers[kind](flags[kind]);
  return read;
}

function kernelSource(text: string): SourceFile {
  const isWrittenOut = /^[\d\s,;.[\]/+e−-]+$/i.test(text) && /\d/.test(text) && !existsSync(text);
  if (!isWrittenOut) return readSource(text);
  return { name: "--kernel", content: /\]\s*\//.test(text) ? text : `[${text}]` };
}

function labelsBeside(images: string): string {
  const labels = images.replace(/images([-.])idx3(?=[^/\\]*$)/, "labels$1idx1");
  if (labels !== images) return labels;
  throw new InexactError("option", `name the labels of ${images} with --labels`);
}
