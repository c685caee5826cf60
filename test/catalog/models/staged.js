// Multipliers whose error depends on the wiring of a tree.
import { chunks, range, sum } from "../../../src/support/arrays.js";
import {
  hasOneSign,
  lookUp,
  MA,
  MOMENI2,
  productBits,
  productColumns,
  rowsOf,
  signConstant,
  totalOf,
  VENKATACHALAM,
} from "./bits.js";

const tallest = (columns) => Math.max(...columns.map(({ length }) => length));
const low = (values) => values.map((value) => value & 1);
const high = (values) => values.map((value) => value >> 1);

/** One stage. `rule(bits, c, below)` returns the new column, and `below` is what it returned for column c − 1. */
function stage(columns, rule) {
  let below = { carries: [], couts: [] };
  return columns.map((bits, c) => (below = rule([...bits], c, below)).column);
}

export function acm({ width, scheme, order }, a, b) {
  let columns = productColumns(width, productBits(width, a, b));
  for (let target = width / 2; target >= 2; target /= 2) {
    columns = stage(columns, (bits, c, below) => {
      const [waiting, values, couts] = [[...below.couts], [], []];
      const kind = scheme > 2 && c > width - 2 ? "exact" : scheme % 2 === 1 ? "first" : "second";
      const excess = () => bits.length + waiting.length + below.carries.length + values.length - target;
      while (excess() >= 3) {
        const pins = bits.splice(0, 4);
        const cin = kind === "second" ? 0 : (waiting.shift() ?? 0);
        const [table, three] = [lookUp(MOMENI2, pins), sum(pins.slice(0, 3))];
        values.push({ second: table, first: cin ? 2 : table & 1, exact: (three & 1) + (pins[3] ?? 0) + cin }[kind]);
        if (kind !== "second") couts.push((kind === "first" ? table : three) >> 1);
      }
      if (excess() > 0) values.push(sum(range(excess() + 1).map(() => waiting.shift() ?? bits.shift())));
      const front = order === "carries" ? [...below.carries, ...low(values)] : [...low(values), ...below.carries];
      return { column: [...front, ...bits, ...waiting], carries: high(values), couts };
    });
  }
  return totalOf(columns);
}

function alteredColumn(n, c, bit) {
  const upper = rowsOf(n, c).filter((j) => c - j > j);
  const pairs = upper.map((j) => [bit(c - j, j), bit(j, c - j)]);
  const diagonal = c % 2 === 0 ? [bit(c / 2, c / 2)] : [];
  if (rowsOf(n, c).length <= 3) return [...pairs.flat(), ...diagonal];
  const generates = chunks(pairs, 4).map((group) => Number(group.some(([x, y]) => x & y)));
  return [...pairs.map(([x, y]) => x | y), ...diagonal, ...generates];
}

export function venkatachalam({ width, variant }, a, b) {
  const bit = productBits(width, a, b);
  const approximate = variant === 1 ? 2 * width : width - 1;
  let columns = productColumns(width, bit).map((bits, c) => (c < approximate ? alteredColumn(width, c, bit) : bits));
  const first = Math.ceil((3 * width) / 8);
  for (const target of [first, ...[16, 8, 4, 2].filter((power) => power < first)]) {
    columns = stage(columns, (bits, c, { carries }) => {
      const excess = c < approximate ? Math.max(0, bits.length + carries.length - target) : 0;
      const sizes = [...(excess % 3 ? [1 + (excess % 3)] : []), ...Array(Math.floor(excess / 3)).fill(4)];
      const values = sizes.map((size) => lookUp(VENKATACHALAM[size], bits.splice(0, size)));
      return { column: [...low(values), ...bits, ...carries], carries: high(values) };
    });
  }
  return totalOf(columns);
}

/** Esposito's compressors, written on the OR and the AND of each pair of pins. */
export function espositoOutputs(pins) {
  if (pins.length > 6) return [...espositoOutputs(pins.slice(0, -4)), ...espositoOutputs(pins.slice(-4))];
  const any = chunks(pins, 2).map(([x, y = 0]) => x | y);
  const both = chunks(pins, 2).map(([x, y = 0]) => x & y);
  return {
    0: [],
    2: any,
    3: [any[0], both[0] | any[1]],
    4: [both[1] | any[0], both[0] | any[1]],
    5: [both[0] | any[1], both[1] | any[2], any[0]],
    6: [both[0] | any[1], both[2] | any[0], both[1] | any[2]],
  }[pins.length];
}

/** The upper columns of each step, from column `width` up: counts of full adders (F), half adders (H) and compressor pins (A). */
export const ESPOSITO_PLANS = {
  8: ["1F1H 2F 1F1H 1F", "4A 4A 4A 4A 1F 1H"],
  12: ["2F3A 3F 3F 2F1H 2F 1F", "6A 6A 6A 6A 6A 6A 1F3A 1F 1H"],
  16: ["14A 3F 4F 4F 3F1H 3F 2F 1F", `${"8A ".repeat(8)}2F 2F 1F1H 1F`],
  20: ["18A 1F12A 4F 5F 5F 4F1H 4F 3F 2F 1F", `${"10A ".repeat(10)}1F6A 2F 2F 1F1H 1F`],
};

export function esposito({ width, steps, trunc, signed }, a, b) {
  const bit = productBits(width, a, b, signed);
  const tagged = productColumns(width, (i, j) => ({ value: bit(i, j), nand: signed && hasOneSign(width, i, j) }));
  let columns = tagged.map((bits, c) => (trunc && c < width - 1 ? [] : bits));
  const [valuesOf, plain] = [(bits) => bits.map(({ value }) => value), (values) => values.map((value) => ({ value }))];
  for (const step of range(steps)) {
    columns = stage(columns, (bits, c, { carries }) => {
      const plan =
        c < width ? `${bits.length > 2 ? bits.length : 0}A` : (ESPOSITO_PLANS[width][step].split(" ")[c - width] ?? "");
      const [full, half, pins] = [/(\d+)F/, /(\d+)H/, /(\d+)A/].map((pattern) => Number(pattern.exec(plan)?.[1] ?? 0));
      const sizes = [...Array(full).fill(3), ...Array(half).fill(2)];
      if (step === 0 && signed && sizes.length > 0) bits.splice(sum(sizes) - 1, 0, bits.pop());
      if (step === 1 && c >= width && pins < bits.length)
        bits = [...bits.filter(({ nand }) => !nand), ...bits.filter(({ nand }) => nand)];
      const compressed = espositoOutputs(valuesOf(bits.splice(step === 0 ? sum(sizes) : 0, pins)));
      const values = sizes.map((size) => sum(valuesOf(bits.splice(0, size))));
      return { column: [...plain([...low(values), ...compressed]), ...bits, ...plain(carries)], carries: high(values) };
    });
  }
  return totalOf(columns.map(valuesOf)) + signConstant(width, signed);
}

function maColumn(values, bits, { carries }, couts = []) {
  const outputs = range(Math.max(values.length, carries.length)).flatMap((k) => [
    ...low(values.slice(k, k + 1)),
    ...carries.slice(k, k + 1),
  ]);
  return { column: [...outputs, ...bits], carries: high(values), couts };
}

const maValue = (cell, pins) => lookUp(MA[cell], pins.toReversed());

function maInFours(columns, cellAt, withFullAdders) {
  for (let step = 0; tallest(columns) > 3; step++) {
    columns = stage(columns, (bits, _, below) => {
      const values = range(bits.length >> 2).map(() => maValue(cellAt(step), bits.splice(0, 4)));
      if (withFullAdders && bits.length === 3) values.push(sum(bits.splice(0)));
      return maColumn(values, bits, below);
    });
  }
  return columns;
}

/** The 32-bit tree without its last stage, which is exact. */
function maBottomUp(columns, cellAt) {
  const targets = [17, 9, 5, 3, 2];
  for (const step of range(4)) {
    columns = stage(columns, (own, c, below) => {
      const [bits, values, couts] = [[...own, ...below.couts], [], []];
      const excess = () => bits.length + values.length + below.carries.length - targets[c <= 8 ? step + 1 : step];
      while (excess() > 0 && bits.length > 1) {
        if (excess() < 3 || bits.length < 4) values.push(sum(bits.splice(0, excess() > 1 ? 3 : 2)));
        else if (c > 8 && c < 54) values.push(maValue(cellAt(step), bits.splice(0, 4)));
        else {
          const pins = bits.splice(0, excess() > 3 ? 5 : 4);
          couts.push((pins[0] | pins[1]) & (pins[2] | pins[3]));
          values.push(sum(pins) - 2 * couts.at(-1));
        }
      }
      return maColumn(values, bits, below, couts);
    });
  }
  return columns;
}

export function ma({ width, tree, cell, later = cell }, a, b) {
  const columns = productColumns(width, productBits(width, a, b));
  const cellAt = (step) => (step === 0 ? cell : later);
  return totalOf(
    tree === "bottomup" ? maBottomUp(columns, cellAt) : maInFours(columns, cellAt, tree === "conventional"),
  );
}
