// Tensors are flat, with the last axis running fastest. What moves their values is a list of indices, made once.
import { range } from "../../support/arrays.js";
import { sizeOf, type Shape } from "../onnx/graph.js";

export const stridesOf = (shape: Shape): number[] => shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));

/** Stands in a list of indices for a value that the source does not have. */
export const OUTSIDE = -1;

/** Every sum of one term from each list, with the last list running fastest; `OUTSIDE` wherever a term is negative. */
export function sumsOf(terms: readonly (readonly number[])[]): Int32Array {
  return terms.reduce<Int32Array>((heads, tails) => {
    const sums = new Int32Array(heads.length * tails.length);
    for (let head = 0, at = 0; head < heads.length; head++) {
      for (const tail of tails) sums[at++] = heads[head] < 0 || tail < 0 ? OUTSIDE : heads[head] + tail;
    }
    return sums;
  }, Int32Array.of(0));
}

/** The indices met by walking through `shape`, where a step along an axis moves by its stride. */
export function walk(shape: Shape, strides: readonly number[]): Int32Array {
  return sumsOf(shape.map((length, axis) => range(length).map((index) => index * strides[axis])));
}

/** The shape to which NumPy would broadcast both, if there is one. */
export function commonShape(left: Shape, right: Shape): Shape | undefined {
  const pairs = range(Math.max(left.length, right.length)).map((back) => [
    left.at(-1 - back) ?? 1,
    right.at(-1 - back) ?? 1,
  ]);
  return pairs.every(([x, y]) => x === y || x === 1 || y === 1)
    ? pairs.map(([x, y]) => (x === 1 ? y : x)).reverse()
    : undefined;
}

/** For each value of a tensor of shape `to`, its index in the one that is broadcast. */
export function broadcast(from: Shape, to: Shape): Int32Array {
  const strides = stridesOf(from).map((stride, axis) => (from[axis] === 1 ? 0 : stride));
  return walk(to, [...range(to.length - from.length).fill(0), ...strides]);
}
