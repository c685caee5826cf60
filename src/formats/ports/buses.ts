import type { Port } from "../../circuit/circuit.js";
import { range } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import { listOf } from "../source.js";

const INDEXED = /^(.*?)(?:\[(\d+)\]|<(\d+)>|\((\d+)\)|_?(\d+)_?)$/;

/** More loose bits than this can only be the bits of words, in order. */
const MOST_LOOSE_BITS = 7;

/** Gathers ports of one bit, such as `a0` and `a1` or `a[007]`, into buses. */
export function gatherBuses(ports: readonly Port[], fallbackName: string): Port[] {
  const groups = new Map<string | Port, { port: Port; index: number }[]>();
  for (const port of ports) {
    const match = port.wires.length === 1 && port.name.length < 256 ? INDEXED.exec(port.name) : null;
    const key = match ? match[1] : port;
    const member = { port, index: Number(match?.slice(2).find(Boolean)) };
    if (!groups.get(key)?.push(member)) groups.set(key, [member]);
  }
  const buses = [...groups].flatMap(([stem, members]) => {
    const sorted = members.toSorted((x, y) => x.index - y.index);
    const isRun = sorted.length > 1 && sorted.every(({ index }, at) => index === sorted[0].index + at);
    if (!isRun || typeof stem !== "string") return members.map(({ port }) => port);
    return [{ name: stem || fallbackName, signed: false, wires: sorted.map(({ port }) => port.wires[0]) }];
  });
  if (buses.filter(isBit).length <= MOST_LOOSE_BITS || !ports.every(isBit)) return buses;
  return [{ name: fallbackName, signed: false, wires: ports.flatMap(({ wires }) => wires) }];
}

/** The port of this name, or bits of one: `a[7:4]` counts from the least significant bit, and `a[0:7]` reverses. */
export function findPort(ports: readonly Port[], reference: string, kind: "input" | "output"): Port {
  const named = (name: string): Port | undefined => ports.find((port) => port.name === name);
  const whole = named(reference);
  if (whole) return whole;
  const [, name = reference, first, last = first] = /^(.+)\[(\d+)(?::(\d+))?\]$/.exec(reference) ?? [];
  const port = named(name);
  if (!port) {
    const names = [...new Set(ports.map(({ name }) => name))];
    throw new InexactError("option", `there is no ${kind} "${name}" among ${listOf(names)}${didYouMean(name, names)}`, {
      kind: `missing-${kind}`,
      names: [name],
    });
  }
  const [high, low] = [Number(first), Number(last)];
  if (Math.max(high, low) >= port.wires.length)
    throw new InexactError("option", `${name} has the bits ${port.wires.length - 1} to 0; got ${reference}`);
  const wires = range(Math.abs(high - low) + 1).map((step) => port.wires[low + Math.sign(high - low) * step]);
  return { name: wires.length === port.wires.length ? name : reference, signed: port.signed, wires };
}

/** A result, and the names of the output ports that it is made of, most significant first. */
export interface Word extends Port {
  readonly parts: readonly string[];
}

export function joinPorts(...ports: Port[]): Word {
  const parts = ports.map(({ name }) => name);
  const wires = ports.toReversed().flatMap(({ wires }) => wires);
  return { name: parts.length > 1 ? "result" : parts[0], signed: ports.some(({ signed }) => signed), wires, parts };
}

export const widthOf = ({ wires }: Port): number => wires.length;
export const isBit = (port: Port): boolean => widthOf(port) === 1;

export const describePorts = (ports: readonly Port[]): string =>
  listOf(ports.map((port) => `${port.name} (${widthOf(port)} bit${isBit(port) ? "" : "s"})`));
