import { malformed, quote, textOf, type SourceFile } from "../source.js";

/** A `.names`: rows of 0, 1 and `-` on which the output has the value `value`. */
export interface Cover {
  readonly place: string;
  readonly inputs: readonly string[];
  readonly output: string;
  readonly cubes: string[];
  value?: string;
}

/** A `.subckt` or a `.gate`. */
export interface Instance {
  readonly place: string;
  readonly type: string;
  readonly pins: readonly (readonly [pin: string, signal: string])[];
}

export interface Model {
  readonly name: string;
  readonly place: string;
  readonly inputs: string[];
  readonly outputs: string[];
  readonly covers: Cover[];
  readonly instances: Instance[];
  /** The words of each `.latch`: input, output, then perhaps a type and a clock, then perhaps an initial value. */
  readonly latches: { readonly place: string; readonly words: readonly string[] }[];
  isEnded?: boolean;
  isBlackBox?: boolean;
}

/** Timing, area and annotations. */
const IGNORED =
  /^\.(default_|(max_)?input_|output_|wire|(area|delay|clock|clock_event|cycle|attr|param|cname|search|and_gate_delay)$)/;

export function parseBlif(file: SourceFile, unnamed: string): Model[] {
  const models: Model[] = [];
  let model: Model | undefined;
  let cover: Cover | undefined;
  let inDontCares = false;
  for (const { place, words } of statements(file)) {
    const [keyword, ...rest] = words;
    // The network after `.exdc` tells an optimiser which inputs it may get wrong. It is no part of the circuit.
    if (inDontCares && keyword !== ".end" && keyword !== ".model") continue;
    if (!keyword.startsWith(".")) {
      if (!cover) throw malformed(place, `expected a BLIF command such as .names; got ${quote(keyword)}`);
      addCube(cover, words, place);
      continue;
    }
    [cover, inDontCares] = [undefined, keyword === ".exdc"];
    if (inDontCares || IGNORED.test(keyword) || (keyword === ".end" && !model)) continue;
    if (!model || keyword === ".model") {
      const name = (keyword === ".model" && rest.join(" ")) || unnamed;
      if (model) model.isEnded = true;
      models.push((model = { name, place, inputs: [], outputs: [], covers: [], instances: [], latches: [] }));
    }
    const needs = (count: number): void => {
      if (rest.length < count) throw malformed(place, `${keyword} lacks a name`);
    };
    switch (keyword) {
      case ".model":
        break;
      case ".inputs":
      case ".outputs":
        for (const name of rest) model[keyword === ".inputs" ? "inputs" : "outputs"].push(name);
        break;
      case ".names":
        needs(1);
        model.covers.push((cover = { place, inputs: rest.slice(0, -1), output: rest[rest.length - 1], cubes: [] }));
        break;
      case ".conn":
      case ".barbuf":
        needs(2);
        model.covers.push({ place, inputs: [rest[0]], output: rest[1], cubes: ["1"], value: "1" });
        break;
      case ".subckt":
      case ".gate":
        needs(1);
        model.instances.push({ place, type: rest[0], pins: pinsOf(rest.slice(1), place) });
        break;
      case ".latch":
        needs(2);
        model.latches.push({ place, words: rest });
        break;
      case ".blackbox":
        model.isBlackBox = true;
        break;
      case ".end":
        model.isEnded = true;
        model = undefined;
        break;
      default:
        throw malformed(place, `the BLIF command ${quote(keyword)} is not supported`);
    }
  }
  return models;
}

/** The lines without their comments, each joined with its continuations. */
function* statements(file: SourceFile): Generator<{ place: string; words: string[] }> {
  let parts: string[] = [];
  let number = 0;
  for (const line of `${textOf(file)}\n`.split("\n")) {
    number++;
    const text = line.replace(/(?:^|\s)#.*/s, "").trim();
    parts.push(text.endsWith("\\") ? text.slice(0, -1) : text);
    if (text.endsWith("\\")) continue;
    const words = parts.join(" ").match(/\S+/g);
    if (words) yield { place: `${file.name}:${number - parts.length + 1}`, words };
    parts = [];
  }
}

function addCube(cover: Cover, words: readonly string[], place: string): void {
  const [cube, value] = [words.slice(0, -1).join(""), words[words.length - 1]];
  if (cube.length !== cover.inputs.length || !/^[01-]*$/.test(cube) || !/^[01]$/.test(value)) {
    const rule = `a row for ${quote(cover.output)} needs ${cover.inputs.length} of 0, 1 or -, then 0 or 1`;
    throw malformed(place, `${rule}; got ${quote(words.join(" "))}`);
  }
  if (value !== (cover.value ??= value))
    throw malformed(place, `the rows for ${quote(cover.output)} end in both 0 and 1`);
  cover.cubes.push(cube);
}

function pinsOf(words: readonly string[], place: string): Instance["pins"] {
  return words
    .join(" ")
    .replace(/ ?= ?/g, "=")
    .split(" ")
    .filter(Boolean)
    .map((word) => {
      const at = word.indexOf("=");
      if (at < 1 || at === word.length - 1)
        throw malformed(place, `write a connection as pin=signal; got ${quote(word)}`);
      return [word.slice(0, at), word.slice(at + 1)];
    });
}
