// The signals near a node that a replacement may read (its divisors), each with a signature of 128 patterns that are
// cared for, and with what it would cost to read it.
import { PLANE_BYTES } from "../block/block";
import { carve, entry, setEntry } from "./arena";
import { AND2, hasForms, isAdder, isTap, pinCount, XOR2 } from "./cells";
import { carePlane } from "./harm";
import {
  attach,
  capacity,
  cheapestForm,
  define,
  hold,
  inverterFor,
  move,
  Node,
  nodeAt,
  price,
  release,
} from "./network";
import { allot, arrivalOf, firstEdge, isPlaced, nextEdge, order, positionOf } from "./order";
import { below } from "./random";
import { planeOf, simulateInPlace } from "./simulation";

const MAX_NEIGHBOURS = 20;
const TRIAL_GATES = 5;
export const MAX_DIVISORS: i32 = MAX_NEIGHBOURS + TRIAL_GATES;

// A divisor's literals are numbered like a node's: twice its place in the window, plus 1 for the complement.
export let divisorCount = 0;
/** The lanes of the signatures that hold a pattern. */
export let careLanes = i32x4.splat(0);
export let targetSignature = i32x4.splat(0);

const divisors = memory.data(4 * MAX_DIVISORS, 4);
const signatures = memory.data(32 * MAX_DIVISORS, 16);
const literalPrices = memory.data(8 * MAX_DIVISORS, 4);
const arrivals = memory.data(8 * MAX_DIVISORS, 4);
/** For each vector of a plane: the lanes of a signature that it fills. */
const picks = memory.data(<i32>PLANE_BYTES, 16);
/** For each node, the last move that had it in its window. */
let seenIn: usize = 0;
let target = 0;

export function layOutWindow(): void {
  seenIn = carve(4 * capacity);
}

export function literalOf(local: i32): i32 {
  return 2 * entry(divisors, local >> 1) + (local & 1);
}

export function signatureOf(local: i32): v128 {
  return v128.load(signatures + 16 * local);
}

export function literalPrice(local: i32): f32 {
  return load<f32>(literalPrices + 4 * local);
}

export function literalArrival(local: i32): f32 {
  return load<f32>(arrivals + 4 * local);
}

function isSeen(id: i32): bool {
  return entry(seenIn, id) == move;
}

/** An adder joins as its two taps. */
function add(id: i32): void {
  if (id == 0 || id == target || isSeen(id) || divisorCount >= MAX_NEIGHBOURS) return;
  setEntry(seenIn, id, move);
  const node = nodeAt(id);
  if (isAdder(node.shape)) {
    add(node.sum);
    add(node.carry);
  } else setEntry(divisors, divisorCount++, id);
}

function addFanins(id: i32): void {
  const node = nodeAt(isTap(nodeAt(id).shape) ? nodeAt(id).pin0 >> 1 : id);
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) add(node.pin(pin) >> 1);
}

/** How many of a node's pins are outside the window; or more than it has, if one of them may depend on the target. */
function outsidePins(node: Node): i32 {
  let count = 0;
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) {
    const id = node.pin(pin) >> 1;
    if (!isSeen(id)) count += positionOf(id) < positionOf(target) ? 1 : 5;
  }
  return count;
}

/** Takes some of the node's cone, then what else is made from those signals, then a few new gates on them. */
export function openWindow(id: i32): void {
  target = id;
  divisorCount = 0;
  addFanins(id);
  const coneSize = 4 + below(8);
  const first = below(2);
  for (let at = 0; at < divisorCount && divisorCount < coneSize; at++) {
    const index = (at ^ first) < divisorCount ? at ^ first : at;
    if (below(8) != 0) addFanins(entry(divisors, index));
  }
  const cone = divisorCount;
  for (let at = 0; at < divisorCount && divisorCount < MAX_NEIGHBOURS - 4; at++) {
    for (let edge = firstEdge(entry(divisors, at)); edge != 0; edge = nextEdge(edge)) {
      const outside = outsidePins(nodeAt(edge >> 2));
      if (outside == 0 || (outside < 5 && below(at < cone ? 4 : 8) == 0)) add(edge >> 2);
    }
  }
  for (let count = below(3); count > 0 && divisorCount > cone; count--)
    addFanins(entry(divisors, cone + below(divisorCount - cone)));
  if (positionOf(id) > 1) add(entry(order.ids, 1 + below(positionOf(id) - 1)));
  if (divisorCount > 1) for (let count = 0, known = divisorCount; count < TRIAL_GATES; count++) addTrialGate(known);
}

/** A gate that is not in the circuit, on two of the nearest divisors. It lets one move build two cells. */
function addTrialGate(known: i32): void {
  const reach = min(known, 3 + below(8));
  const first = below(reach);
  const second = (first + 1 + below(reach - 1)) % reach;
  const id = allot();
  const node = nodeAt(id);
  const shape = below(6) == 0 && hasForms(XOR2) ? XOR2 : AND2;
  define(node, shape, 0, literalOf(2 * first + below(2)), literalOf(2 * second + below(2)));
  node.activity = 0.375;
  attach(node, cheapestForm(node, 0.5));
  simulateInPlace(id);
  setEntry(divisors, divisorCount++, id);
}

/** To be called with the target detached: a divisor that only it needed then costs what it takes to keep it. */
export function priceDivisors(): void {
  for (let index = 0; index < divisorCount; index++) {
    const id = entry(divisors, index);
    const node = nodeAt(id);
    const before = price;
    hold(2 * id + node.native);
    const revival = <f32>(price - before);
    release(2 * id + node.native);
    for (let polarity = 0; polarity < 2; polarity++) {
      const local = 2 * index + polarity;
      store<f32>(literalPrices + 4 * local, revival + inverterFor(2 * id + polarity));
      store<f32>(arrivals + 4 * local, isPlaced(id) ? arrivalOf(2 * id + polarity) : trialArrival(node));
    }
  }
}

function trialArrival(node: Node): f32 {
  const form = node.form;
  return max(arrivalOf(node.cellPin(0)), arrivalOf(node.cellPin(1))) + form.delay0 + form.slope0 * form.load0;
}

/**
 * Gives each of the first `lanes` lanes of a signature one pattern of the care set, from any of a plane's 16 vectors.
 * Every other lane looks for one on which the target is 1, so that a node that is seldom 1 does not pass for 0.
 */
export function sign(lanes: i32): void {
  const values = planeOf(target);
  const wanted = i8x16.splat(0x55);
  let free = i64x2(
    lanes >= 64 ? -1 : (1 << (<i64>lanes)) - 1,
    lanes >= 128 ? -1 : (1 << (<i64>max(0, lanes - 64))) - 1,
  );
  careLanes = free;
  const start = 16 * below(16);
  for (let step: usize = 0; step < PLANE_BYTES; step += 16) {
    const at = (start + step) % PLANE_BYTES;
    const pick = v128.and(v128.and(free, v128.load(carePlane + at)), v128.xor(wanted, v128.load(values + at)));
    v128.store(picks + at, pick);
    free = v128.xor(free, pick);
  }
  for (let at: usize = 0; at < PLANE_BYTES; at += 16) {
    const pick = v128.and(free, v128.load(carePlane + at));
    v128.store(picks + at, v128.or(pick, v128.load(picks + at)));
    free = v128.xor(free, pick);
  }
  careLanes = v128.xor(careLanes, free);
  targetSignature = gather(values);
  for (let index = 0; index < divisorCount; index++) {
    const signature = gather(planeOf(entry(divisors, index)));
    v128.store(signatures + 32 * index, signature);
    v128.store(signatures + 32 * index, v128.xor(signature, careLanes), 16);
  }
}

function gather(plane: usize): v128 {
  let signature = i32x4.splat(0);
  for (let at: usize = 0; at < PLANE_BYTES; at += 32) {
    const first = v128.and(v128.load(plane + at), v128.load(picks + at));
    signature = v128.or(signature, v128.or(first, v128.and(v128.load(plane + at, 16), v128.load(picks + at, 16))));
  }
  return signature;
}
