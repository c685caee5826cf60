// Every node's values on every pattern, as a plane for each block of 2,048 patterns. After an edit, only the nodes whose
// fan-ins changed are computed again, each into a spare plane, so that the old values come back by swapping pointers.
import { PLANE_BYTES } from "../block/block";
import { carve, entry, setEntry } from "./arena";
import { AND2, AND3, AND_AND_OR, AND_OR, CARRY, isAdder, isTap, MUX, SUM, XOR2 } from "./cells";
import { capacity, inputCount, Node, nodeAt } from "./network";
import { firstEdge, isOutput, nextEdge, order, positionOf } from "./order";

let blockCount = 0;
let planeStore: usize = 0;
/** For each block, the address of each node's plane. */
let planeTables: usize = 0;
let planeTable: usize = 0;
/** The first `swapCount` spares hold old values, of the entries of `planeTables` that `swapped` lists. */
let spares: usize = 0;
let spareCount = 0;
let swapped: usize = 0;
let swapCount = 0;
/** A bit for each position in the order: the nodes that must be computed again. */
let pending: usize = 0;

export function layOutSimulation(blocks: i32): void {
  blockCount = blocks;
  spareCount = capacity * blocks;
  planeStore = carve(2 * spareCount * <i32>PLANE_BYTES);
  planeTables = carve(4 * capacity * blocks);
  spares = carve(4 * spareCount);
  swapped = carve(4 * spareCount);
  pending = carve(capacity / 8 + 16);
}

/** Simulates the whole network. `inputs` has, block by block, a plane for each input bit. */
export function simulateAll(inputs: usize): void {
  for (let index = 0; index < spareCount; index++) {
    setEntry(planeTables, index, <i32>(planeStore + index * PLANE_BYTES));
    setEntry(spares, index, <i32>(planeStore + (spareCount + index) * PLANE_BYTES));
  }
  swapCount = 0;
  for (let block = 0; block < blockCount; block++) {
    selectBlock(block);
    memory.fill(planeOf(0), 0, PLANE_BYTES);
    memory.copy(planeOf(1), inputs + block * inputCount * PLANE_BYTES, inputCount * PLANE_BYTES);
    for (let at = inputCount + 1; at < order.length; at++) simulateInPlace(entry(order.ids, at));
  }
}

export function selectBlock(block: i32): void {
  planeTable = planeTables + 4 * capacity * block;
}

/** In the selected block. */
export function planeOf(id: i32): usize {
  return load<usize>(planeTable + 4 * id);
}

/** All ones for a complemented literal. */
export function maskOf(literal: i32): v128 {
  return i32x4.splat(-(literal & 1));
}

export function simulateInPlace(id: i32): void {
  if (!isAdder(nodeAt(id).shape)) compute(planeOf(id), nodeAt(id), planeOf(id));
}

/** Writes a node's values to `out`, and returns whether they differ from `old`. */
export function compute(out: usize, node: Node, old: usize): bool {
  const shape = node.shape;
  const flip = node.flip;
  // A tap takes its adder's pins. A half adder's third is the constant 0.
  const pins = changetype<usize>(isTap(shape) ? nodeAt(node.pin0 >> 1) : node) + offsetof<Node>("pin0");
  if (shape == AND2) return inline.always(computeShape(out, AND2, pins, flip, old));
  if (shape == AND_OR) return inline.always(computeShape(out, AND_OR, pins, flip, old));
  if (shape == SUM) return inline.always(computeShape(out, SUM, pins, flip, old));
  if (shape == CARRY) return inline.always(computeShape(out, CARRY, pins, flip, old));
  if (shape == XOR2) return inline.always(computeShape(out, XOR2, pins, flip, old));
  if (shape == AND3) return inline.always(computeShape(out, AND3, pins, flip, old));
  if (shape == MUX) return inline.always(computeShape(out, MUX, pins, flip, old));
  return inline.always(computeShape(out, AND_AND_OR, pins, flip, old));
}

/** Inlined with a constant `shape`, so that each copy keeps only its own arithmetic. */
function computeShape(out: usize, shape: i32, pins: usize, flip: i32, old: usize): bool {
  const planeA = planeOf(entry(pins, 0) >> 1);
  const planeB = planeOf(entry(pins, 1) >> 1);
  const planeC = planeOf(entry(pins, 2) >> 1);
  const planeD = planeOf(entry(pins, 3) >> 1);
  const maskA = maskOf(entry(pins, 0));
  const maskB = maskOf(entry(pins, 1));
  const maskC = maskOf(entry(pins, 2));
  const maskD = maskOf(entry(pins, 3));
  const flipped = maskOf(flip);
  let differences = i32x4.splat(0);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
    const a = v128.xor(v128.load(planeA + at), maskA);
    const b = v128.xor(v128.load(planeB + at), maskB);
    let value = shape == XOR2 ? v128.xor(a, b) : v128.and(a, b);
    if (shape != AND2 && shape != XOR2) {
      const c = v128.xor(v128.load(planeC + at), maskC);
      if (shape == AND3) value = v128.and(value, c);
      else if (shape == AND_OR) value = v128.or(value, c);
      else if (shape == MUX) value = v128.or(value, v128.andnot(c, a));
      else if (shape == SUM) value = v128.xor(v128.xor(a, b), c);
      else if (shape == CARRY) value = v128.or(value, v128.and(v128.or(a, b), c));
      else value = v128.or(value, v128.and(c, v128.xor(v128.load(planeD + at), maskD)));
    }
    value = v128.xor(value, flipped);
    differences = v128.or(differences, v128.xor(value, v128.load(old + at)));
    v128.store(out + at, value);
  }
  return v128.any_true(differences);
}

export function schedule(id: i32): void {
  const position = positionOf(id);
  const word = pending + 8 * (position >> 6);
  store<u64>(word, load<u64>(word) | (1 << (<u64>position)));
}

function scheduleReaders(id: i32): void {
  for (let edge = firstEdge(id); edge != 0; edge = nextEdge(edge)) schedule(edge >> 2);
}

function nextSpare(): usize {
  return load<usize>(spares + 4 * swapCount);
}

function swap(index: i32): void {
  const slot = load<usize>(swapped + 4 * index);
  const plane = load<usize>(slot);
  store<usize>(slot, load<usize>(spares + 4 * index));
  store<usize>(spares + 4 * index, plane);
}

/** The next spare becomes the node's plane. */
function adoptSpare(id: i32): void {
  store<usize>(swapped + 4 * swapCount, planeTable + 4 * id);
  swap(swapCount++);
}

/** Computes what is scheduled, and what that changes, in the selected block. Returns whether an output changed. */
export function propagate(): bool {
  let reachedOutput = false;
  for (let word = 0; word <= order.length >> 6; word++) {
    for (let bits: u64; (bits = load<u64>(pending + 8 * word)) != 0;) {
      store<u64>(pending + 8 * word, bits & (bits - 1));
      const id = entry(order.ids, 64 * word + <i32>ctz(bits));
      const node = nodeAt(id);
      if (!isAdder(node.shape)) {
        if (!compute(nextSpare(), node, planeOf(id))) continue;
        adoptSpare(id);
        if (isOutput(id)) reachedOutput = true;
      }
      scheduleReaders(id);
    }
  }
  return reachedOutput;
}

/** Inverts a node on every pattern of the selected block. */
export function flipAndPropagate(id: i32): void {
  const flipped = nextSpare();
  const plane = planeOf(id);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) v128.store(flipped + at, v128.not(v128.load(plane + at)));
  adoptSpare(id);
  scheduleReaders(id);
  propagate();
}

export function keepValues(): void {
  swapCount = 0;
}

export function restoreValues(): void {
  while (swapCount > 0) swap(--swapCount);
}
