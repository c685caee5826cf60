/** Yosys's own text form of a design. Unlike its JSON, it keeps the direction of each assignment. */
import { bytesOfText } from "../cells/cell.js";

export interface RtlWire {
  readonly name: string;
  readonly width: number;
  /** The lowest index, and whether the indices ascend from the most significant bit. */
  readonly offset: number;
  readonly ascending: boolean;
  readonly signed: boolean;
  readonly direction?: "input" | "output" | "inout";
  readonly position: number;
  readonly attributes: Attributes;
}

/** Some bits of a wire, or constant digits such as `01x`, least significant first. */
export type Chunk = { readonly wire: RtlWire; readonly low: number; readonly width: number } | string;

/** Least significant chunk first. */
export type Signal = readonly Chunk[];

export interface RtlCell {
  readonly type: string;
  readonly name: string;
  readonly attributes: Attributes;
  readonly parameters: Map<string, string>;
  readonly pins: Map<string, Signal>;
}

export interface RtlModule {
  readonly name: string;
  readonly attributes: Attributes;
  readonly parameters: Map<string, string>;
  readonly wires: Map<string, RtlWire>;
  readonly cells: RtlCell[];
  readonly assignments: [target: Signal, value: Signal][];
}

type Attributes = Readonly<Record<string, string | undefined>>;

/** Names that the user wrote start with a backslash, and Yosys's own with a dollar sign. */
export const isWritten = (name: string): boolean => name.startsWith("\\");
export const plain = (name: string): string => (isWritten(name) ? name.slice(1) : name);

export const widthOf = (signal: Signal): number =>
  signal.reduce((width, chunk) => width + (typeof chunk === "string" ? chunk.length : chunk.width), 0);

/** Of what is on a pin: Yosys gives every signed expression there a wire of its own. */
export const isSigned = ([chunk, ...others]: Signal): boolean =>
  others.length === 0 && typeof chunk === "object" && chunk.wire.signed && chunk.width === chunk.wire.width;

export function parseRtlil(text: string): Map<string, RtlModule> {
  const modules = new Map<string, RtlModule>();
  let module!: RtlModule;
  let cell: RtlCell | undefined;
  let attributes: Record<string, string> = {};
  for (const [line] of text.matchAll(/\S.*/g)) {
    const [keyword, ...words] = line.split(" ");
    const last = words[words.length - 1];
    if (keyword === "attribute") {
      attributes[plain(words[0])] = words.slice(1).join(" ");
      continue;
    }
    if (keyword === "module") {
      module = { name: last, attributes, parameters: new Map(), wires: new Map(), cells: [], assignments: [] };
      modules.set(last, module);
    } else if (keyword === "wire") {
      module.wires.set(last, parseWire(words, attributes));
    } else if (keyword === "cell") {
      cell = { type: words[0], name: last, attributes, parameters: new Map(), pins: new Map() };
      module.cells.push(cell);
    } else if (keyword === "parameter") {
      const at = words.findIndex(isWritten);
      (cell ?? module).parameters.set(
        plain(words[at] ?? words[words.length - 2]),
        at < 0 ? last : words.slice(at + 1).join(" "),
      );
    } else if (keyword === "connect" || keyword === "update") {
      words.reverse();
      if (cell) cell.pins.set(words.pop()!, takeSignal(words, module));
      else module.assignments.push([takeSignal(words, module), takeSignal(words, module)]);
    } else if (keyword === "end") {
      cell = undefined;
    }
    attributes = {};
  }
  return modules;
}

function parseWire(words: readonly string[], attributes: Attributes): RtlWire {
  const numberAfter = (keyword = ""): number | undefined =>
    words.includes(keyword) ? Number(words[words.indexOf(keyword) + 1]) : undefined;
  const direction = (["input", "output", "inout"] as const).find((keyword) => words.includes(keyword));
  return {
    name: words[words.length - 1],
    width: numberAfter("width") ?? 1,
    offset: numberAfter("offset") ?? 0,
    ascending: words.includes("upto"),
    signed: words.includes("signed"),
    direction,
    position: numberAfter(direction) ?? 0,
    attributes,
  };
}

/** Takes one signal off the end of `words`, which are in reverse. */
function takeSignal(words: string[], module: RtlModule): Chunk[] {
  const word = words.pop()!;
  if (word === "{") {
    const parts: Chunk[][] = [];
    while (words[words.length - 1] !== "}") parts.push(takeSignal(words, module));
    words.pop();
    return parts.reverse().flat();
  }
  const wire = module.wires.get(word);
  if (!wire) return [digitsOf(word)];
  if (!words[words.length - 1]?.startsWith("[")) return [{ wire, low: 0, width: wire.width }];
  const [high, low = high] = words.pop()!.slice(1, -1).split(":").map(Number);
  return [{ wire, low, width: high - low + 1 }];
}

/** The digits of a constant, least significant first. */
export function digitsOf(constant: string): string {
  const sized = /^(\d+)'s?(.*)$/.exec(constant);
  // A constant that is all `x` has a single digit.
  const digits = sized
    ? sized[2].padStart(Number(sized[1]), "x")
    : (Number(constant) >>> 0).toString(2).padStart(32, "0");
  return [...digits].reverse().join("");
}

/** A constant as a number, unless it has an `x`. A string stands for its bytes. */
export function valueOf(constant: string | undefined): bigint | undefined {
  if (!constant) return undefined;
  if (constant.startsWith('"')) return bytesOfText(constant.slice(1, -1));
  const digits = [...digitsOf(constant)].reverse().join("");
  return /^[01]+$/.test(digits) ? BigInt(`0b${digits}`) : undefined;
}
