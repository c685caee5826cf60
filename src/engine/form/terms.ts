// The error as a constant and a sum of terms, each a small table. The tables' extremes bound it.
import type { Builder } from "../../circuit/builder.js";
import type { Bus, Wire } from "../../circuit/netlist.js";
import type { LocalSum } from "../../logic/rewriting/cells.js";
import { LinearForm } from "../../logic/rewriting/linear-form.js";
import { supportsOf, tabulate, valueAt } from "../../logic/rewriting/tabulate.js";
import { groupBy } from "../../support/arrays.js";
import { abs, bitLength, sizeOfMask, maxOf, minOf, pickedBy, sumOf, type Bounds } from "../../support/integers.js";

/** Terms that read so few input bits are put in one table if those of one include the other's. */
const MAX_SHARED_INPUTS = 10;

export interface Term extends LocalSum, Bounds {
  /** By the row that the leaves spell. */
  readonly values: readonly bigint[];
}

/** `constant` + Σ terms, with no modulus. */
export interface TermSum {
  readonly net: Builder;
  readonly inputs: Bus;
  readonly constant: bigint;
  readonly terms: readonly Term[];
}

export function boundsOf({ constant, terms }: TermSum): Bounds {
  return { min: constant + sumOf(terms.map(({ min }) => min)), max: constant + sumOf(terms.map(({ max }) => max)) };
}

/** Whether the sum is plainly 0 on every input. */
export function isZero({ constant, terms }: TermSum): boolean {
  return terms.length === 0 && constant === 0n;
}

export function linearFormOfTerms({ net, constant, terms }: TermSum): LinearForm {
  const sizes = terms.flatMap(({ weights }) => [...weights.values()].map(abs));
  // No coefficient of its polynomial comes near this modulus.
  const form = new LinearForm(net, bitLength(abs(constant) + sumOf(sizes)) + 64);
  form.add(net.one, constant);
  for (const { weights } of terms) weights.forEach((weight, wire) => form.add(wire, weight));
  return form;
}

/** Each wire on its own. */
export function loneWires(weights: Iterable<readonly [Wire, bigint]>): LocalSum[] {
  return [...weights].map(([wire, weight]) => ({ weights: new Map([[wire, weight]]), leaves: [wire] }));
}

export function negated({ weights, leaves }: LocalSum): LocalSum {
  return { weights: new Map([...weights].map(([wire, weight]) => [wire, -weight])), leaves };
}

/** Parts that can share a table do, since their extremes may not fall together. */
export function termSumOf(net: Builder, inputs: Bus, constant: bigint, parts: readonly LocalSum[]): TermSum {
  const byLeaves = [...groupBy(parts, ({ leaves }) => leaves.toSorted().join()).values()];
  const tables = withSharedInputs(
    net,
    inputs,
    byLeaves.map((same) => joined(same, same[0].leaves)),
  ).map((part) => termOf(net, part));
  const fixed = sumOf(tables.map(({ min, max }) => (min === max ? min : 0n)));
  return { net, inputs, constant: constant + fixed, terms: tables.filter(({ min, max }) => min < max) };
}

function joined(parts: readonly LocalSum[], leaves: readonly Wire[]): LocalSum {
  if (parts.length === 1) return parts[0];
  const weights = new Map<Wire, bigint>();
  for (const part of parts)
    part.weights.forEach((weight, wire) => weights.set(wire, (weights.get(wire) ?? 0n) + weight));
  return { weights, leaves };
}

function withSharedInputs(net: Builder, inputs: Bus, parts: readonly LocalSum[]): LocalSum[] {
  const supports = supportsOf(net.netlist);
  const measured = parts.map((part) => {
    const support = part.leaves.reduce((mask, leaf) => mask | supports[leaf], 0n);
    return { members: [part], support, size: sizeOfMask(support) };
  });
  const groups: typeof measured = [];
  const readers = new Map(inputs.map((input) => [input, [] as typeof measured]));
  for (const entry of measured.sort((x, y) => y.size - x.size)) {
    const read = entry.size <= MAX_SHARED_INPUTS ? pickedBy(entry.support, inputs) : [];
    const host = readers.get(read[0])?.find(({ support }) => (entry.support & ~support) === 0n);
    if (host) host.members.push(...entry.members);
    else groups.push(entry);
    if (!host) for (const input of read) readers.get(input)!.push(entry);
  }
  return groups.map(({ members, support }) => joined(members, pickedBy(support, inputs)));
}

function termOf(net: Builder, { weights, leaves }: LocalSum): Term {
  const tables = tabulate(net.netlist, [...weights.keys()], leaves);
  const values = new Array<bigint>(2 ** leaves.length).fill(0n);
  [...weights.values()].forEach((weight, at) => {
    for (let row = 0; row < values.length; row++) if (valueAt(tables[at], row)) values[row] += weight;
  });
  return { weights, leaves, values, min: minOf(...values), max: maxOf(...values) };
}
