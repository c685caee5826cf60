import type { Circuit, Port } from "../../circuit/circuit.js";
import { ZERO, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { NO_STATE } from "../cells/library.js";
import { strictCircuit } from "../draft.js";
import { checkLimit, LIMITS } from "../limits.js";
import { bytesOf, malformed, quote, stemOf, textOf, type SourceFile } from "../source.js";
import { Wiring } from "../wiring.js";

/** An and-inverter graph, binary or ASCII (Biere, "The AIGER And-Inverter Graph (AIG) Format"). */
export function readAiger(file: SourceFile): Circuit {
  const isBinary = new TextDecoder().decode(bytesOf(file).subarray(0, 4)) === "aig ";
  const input = new Cursor(file.name, isBinary ? bytesOf(file) : new TextEncoder().encode(textOf(file).trimStart()));
  const header = input.line();
  if (!/^a[ai]g(\s+\d{1,15}){5,9}$/.test(header))
    throw malformed(input.place, `expected "aag M I L O A"; got ${quote(header)}`);
  const [most, inputCount, latchCount, outputCount, andCount, ...properties] = header.split(/\s+/).slice(1).map(Number);
  if (latchCount > 0)
    throw malformed(input.place, `the graph has ${latchCount} latch${latchCount > 1 ? "es" : ""}; ${NO_STATE}`);
  if (properties.some(Boolean))
    throw malformed(input.place, "the graph has properties for a model checker, which are not supported");
  checkLimit(file.name, andCount, LIMITS.gates, "gates");
  checkLimit(file.name, Math.max(inputCount, outputCount), LIMITS.portBits, "input or output bits");

  const wiring = new Wiring(file.name);
  const variables = new Map<number, Wire>([[0, ZERO]]);
  const wireOf = (literal: number): Wire => {
    if (literal < 0 || literal > 2 * most + 1)
      throw malformed(input.place, `the literal ${literal} is outside 0 to ${2 * most + 1}`);
    const variable = Math.floor(literal / 2);
    if (!variables.has(variable)) variables.set(variable, wiring.signal(`the literal ${2 * variable}`, input.place));
    return literal % 2 === 1 ? wiring.net.not(variables.get(variable)!) : variables.get(variable)!;
  };
  const defined = (literal: number): Wire => {
    if (literal >= 2 && literal % 2 === 0) return wireOf(literal);
    throw malformed(input.place, `an input or a gate needs an even literal above 0; got ${literal}`);
  };

  const inputs = range(inputCount).map((index) => defined(isBinary ? 2 * (index + 1) : input.numbers(1)[0]));
  if (new Set(inputs).size < inputCount) throw malformed(input.place, "two inputs have the same literal");
  const outputs = range(outputCount).map(() => wireOf(input.numbers(1)[0]));
  for (let index = 0; index < andCount; index++) {
    const [gate, left, right] = isBinary ? input.packedGate(2 * (inputCount + index + 1)) : input.numbers(3);
    wiring.drive(defined(gate), wiring.net.and(wireOf(left), wireOf(right)), input.place);
  }

  const symbols = input.symbols();
  const ports = (kind: string, wires: readonly Wire[]): Port[] =>
    wires.map((wire, index) => ({ name: symbols.get(kind + index) ?? kind + index, signed: false, wires: [wire] }));
  // Ports of which only the first few have names would be grouped wrongly.
  const isPartial = symbols.size > 0 && ![inputCount, outputCount, inputCount + outputCount].includes(symbols.size);
  if (isPartial && !input.hasComment) throw malformed(file.name, "the file is cut off in its table of names");
  return strictCircuit(wiring.resolve(stemOf(file.name), ports("i", inputs), ports("o", outputs)));
}

class Cursor {
  /** The file, with the line last read as long as lines mean something. */
  place: string;
  hasComment = false;
  readonly #decoder = new TextDecoder();
  #at = 0;
  #line = 0;

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
  ) {
    this.place = name;
  }

  line(): string {
    if (this.#at >= this.bytes.length) throw this.#cutOff();
    const found = this.bytes.indexOf(10, this.#at);
    const end = found < 0 ? this.bytes.length : found;
    const text = this.#decoder.decode(this.bytes.subarray(this.#at, end)).trim();
    this.#at = end + 1;
    this.place = Number.isNaN(++this.#line) ? this.name : `${this.name}:${this.#line}`;
    return text;
  }

  numbers(count: number): number[] {
    let text = this.line();
    while (text === "") text = this.line();
    const words = text.split(/\s+/);
    if (words.length === count && words.every((word) => /^\d{1,15}$/.test(word))) return words.map(Number);
    throw malformed(this.place, `expected ${count === 1 ? "a literal" : `${count} literals`}; got ${quote(text)}`);
  }

  /** A gate of the binary form: two differences, seven bits a byte. */
  packedGate(literal: number): number[] {
    [this.place, this.#line] = [this.name, NaN];
    const difference = (): number => {
      for (let [value, weight] = [0, 1]; weight < 2 ** 42; weight *= 128) {
        if (this.#at >= this.bytes.length) throw this.#cutOff();
        value += (this.bytes[this.#at] & 127) * weight;
        if (this.bytes[this.#at++] < 128) return value;
      }
      throw malformed(this.name, `the gate ${literal} is garbled`);
    };
    const left = literal - difference();
    return [literal, left, left - difference()];
  }

  /** The names of ports, by `i0`, `o3` and so on. */
  symbols(): Map<string, string> {
    const symbols = new Map<string, string>();
    while (this.#at < this.bytes.length && !this.hasComment) {
      const text = this.line();
      const [, key, name] = /^([io]\d+)\s+(.+)$/s.exec(text) ?? [];
      if (key) symbols.set(key, name);
      else if (text.startsWith("c")) this.hasComment = true;
      else if (text !== "") throw malformed(this.place, `expected the name of a port; got ${quote(text)}`);
    }
    return symbols;
  }

  #cutOff(): Error {
    return malformed(this.place, "the file is cut off");
  }
}
