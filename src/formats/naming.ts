import type { Circuit, Port } from "../circuit/circuit.js";

/** Hands out identifiers that are safe in Verilog, C and BLIF, and never the same one twice. */
export class Namer {
  readonly #taken: Set<string>;

  /** `reservedEndings` are those of a language's types and macros. */
  constructor(
    reserved: readonly string[] = [],
    readonly reservedEndings?: RegExp,
  ) {
    this.#taken = new Set(reserved);
  }

  /** The nearest free identifier to a name of the user's. */
  claim(wanted: string): string {
    const word = wanted
      .replace(/\W+/g, "_")
      .replace(/^_+|(?<!_)_+$/g, "")
      .slice(0, 200);
    const stem = `${/^[a-z]/i.test(word) ? "" : "x"}${word}${this.reservedEndings?.test(word) ? "_" : ""}`;
    let name = stem;
    for (let copy = 1; this.#taken.has(name); copy++) name = `${stem}_${copy > 1 ? copy : ""}`;
    this.#taken.add(name);
    return name;
  }

  /** A prefix that gives a free identifier with any number after it. */
  prefix(letter: string): string {
    let prefix = letter;
    while ([...this.#taken].some((name) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length))))
      prefix += letter;
    return prefix;
  }

  ports(ports: readonly Port[]): Port[] {
    return ports.map((port) => ({ ...port, name: this.claim(port.name) }));
  }
}

/** A short name for a module or a function: `mul/bam:width=16` is `mul_bam`. */
export const shortName = ({ name }: Circuit): string => name.replace(/:.*/s, "");

export const bitName = ({ name, wires }: Port, bit: number): string => (wires.length > 1 ? `${name}[${bit}]` : name);

export const bitNames = (ports: readonly Port[]): string[] =>
  ports.flatMap((port) => port.wires.map((_, bit) => bitName(port, bit)));

/** Says what a file holds, in lines of plain ASCII that can end no comment and start no directive. */
export function headerLines({ name, citation }: Circuit, ...more: string[]): string[] {
  return [`Circuit: ${name}`, ...(citation ? [`From: ${citation}`] : []), ...more, "Written by inexact."].map((line) =>
    line
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/[^ -~]|[\\`?]|\*(?=\/)|(?<=\/)\*/g, "_")
      .replace(/(synopsys|synthesis|verilator|pragma) /gi, "$1_"),
  );
}
