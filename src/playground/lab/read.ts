import { InexactError, type Circuit } from "inexact";
import type { ReadOptions } from "inexact/formats";
import { nameOption, TEXT_FIELDS } from "../fields.js";
import { readingOf, unpackFiles, type Reading } from "../source.js";

/** Reads a netlist's files as its form says. */
export async function readNetlist(source: string): Promise<{ circuit: Circuit; notes: string[] }> {
  const { parseCircuit } = await import("inexact/formats");
  const files = await unpackFiles(source);
  const options = optionsOf(readingOf(source));
  const read = async (changes: ReadOptions): Promise<{ circuit: Circuit; notes: string[] }> => {
    const notes: string[] = [];
    const onNote = (note: string): void => void notes.push(note);
    return {
      circuit: await parseCircuit(files, { ...options, needsOperation: true, onNote, nameOption, ...changes }),
      notes,
    };
  };
  if (!options.op || options.signed !== undefined || options.signedOperands) return read({});

  // To the library an operation alone means unsigned, but here the sign has a field of its own, which says to work it out.
  const guessed = await read({ op: undefined, needsOperation: false }).catch((error: unknown) => {
    if (error instanceof InexactError && error.code !== "dependency") return undefined;
    throw error;
  });
  const { operation, inputs = [] } = guessed?.circuit ?? {};
  const words = inputs.filter(({ wires }) => wires.length > 1);
  const signed = words.filter(({ signed }) => signed).map(({ name }) => name);
  const isMixed = signed.length > 0 && signed.length < words.length && operation?.kind === options.op;
  return read(isMixed ? { signedOperands: signed } : { signed: signed.length > 0 });
}

function optionsOf(reading: Reading): ReadOptions {
  type Name = keyof typeof TEXT_FIELDS;
  const refusal = (name: Name, wanted: string): InexactError =>
    new InexactError("option", `“${TEXT_FIELDS[name][0]}” must be ${wanted}; got ${reading[name]}`);
  const list = (name: Name): string[] =>
    reading[name]
      .replace(/\s*=\s*/g, "=")
      .split(/[\s,]+/)
      .filter(Boolean);
  const integer = (name: Name, text: string): bigint => {
    if (!/^(-?\d+|0x[\da-f]+|0b[01]+)$/i.test(text)) throw refusal(name, "in whole numbers");
    return BigInt(text);
  };
  const settings = <Value>(name: Name, parse: (text: string) => Value, fallback?: string): Record<string, Value> =>
    Object.fromEntries(
      list(name).map((item) => {
        const [, key, value = fallback] = /^([^=]+)(?:=(.+))?$/.exec(item) ?? [];
        if (key === undefined || value === undefined) throw refusal(name, `written as ${TEXT_FIELDS[name][1]}`);
        return [key, parse(value)];
      }),
    );
  const text = (name: Name): string => reading[name];
  const number = (name: Name): number => Number(integer(name, reading[name]));
  const parsers: Record<Name, (name: Name) => unknown> = {
    top: text,
    param: (name) => settings(name, String),
    set: (name) => settings(name, (value) => integer(name, value)),
    operands: list,
    result: list,
    resultShift: number,
    widths: (name) => list(name).map((width) => Number(integer(name, width))),
    signedOperands: list,
    define: (name) => settings(name, String, "1"),
    latency: number,
    reset: text,
    start: text,
    done: text,
  };
  const given = (Object.keys(parsers) as Name[]).filter((name) => reading[name]);
  return {
    ...Object.fromEntries(given.map((name) => [name, parsers[name](name)])),
    ...(reading.op && { op: reading.op as ReadOptions["op"] }),
    ...(reading.signed && { signed: reading.signed === "1" }),
  };
}
