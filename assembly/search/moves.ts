// The changes that the annealer tries. Each edits the network and returns true, or finds nothing to try.
import { PLANE_BYTES } from "../block/block";
import { entry } from "./arena";
import { FORBIDDEN } from "./bounds";
import { candidateAt, candidateCount, listCandidates, requireBy } from "./candidates";
import { AND2, CARRY, FULL_ADDER, HALF_ADDER, hasForms, isAdder, isTap, pinCount, SOURCE, SUM, XOR2 } from "./cells";
import { findHarm, findOutputHarm, forbidAll, harmOf, hope, isCareLoose } from "./harm";
import { attach, cheapestForm, define, detach, Node, nodeAt, priceChange, setPin, undoMove } from "./network";
import { inverterFor, outputCount, outputs, setOutput } from "./network";
import { allot, firstEdge, nextEdge, order, positionOf, requiredOf } from "./order";
import { below, uniform } from "./random";
import { compute, maskOf, planeOf, simulateInPlace } from "./simulation";
import { applyReplacements, replace, rewire } from "./substitution";
import { openWindow, priceDivisors, sign } from "./window";

/** The most NANDs that a replacement may cost on the strength of the errors that it might put right. */
const MAX_HOPE: f32 = 1.5;
const OUTPUT_CHOICES = 24;

const oldPlane = memory.data(<i32>PLANE_BYTES, 16);
const trialPlane = memory.data(<i32>PLANE_BYTES, 16);

/** What the last move is expected to gain in error. */
export let expectedGain: f32 = 0;

export function expectNoGain(): void {
  expectedGain = 0;
}

/**
 * Resubstitution: the best constant, wire or cell on nearby signals, if it costs less than `allowance` more than the node.
 * Only if `mayErr` does it look at what the node's errors would do; otherwise the node must keep its values.
 */
export function resubstitute(id: i32, block: i32, mayErr: bool, allowance: f32, heat: f32, latenessPrice: f32): bool {
  if (mayErr) findHarm(id, block);
  else forbidAll();
  openWindow(id);
  const node = detach(id);
  const budget = allowance - <f32>priceChange();
  priceDivisors();
  sign(isCareLoose ? <i32>(Mathf.exp(uniform() * 3.2) * 6) : 128);
  requireBy(requiredOf(id), latenessPrice);
  listCandidates(node, budget + min(hope * 0.5, MAX_HOPE) + heat, heat);
  undoMove();

  let best = -1;
  let least = budget + heat;
  for (let index = 0; index < candidateCount; index++) {
    const candidate = candidateAt(index);
    if (candidate.price - hope >= least) continue;
    simulateCandidate(candidate);
    const harm = harmOf(trialPlane, planeOf(id));
    if (candidate.price + harm >= least) continue;
    least = candidate.price + harm;
    expectedGain = max<f32>(0, -harm);
    best = index;
  }
  if (best >= 0) install(id, candidateAt(best));
  return best >= 0;
}

function simulateCandidate(candidate: Node): void {
  if (candidate.shape == SOURCE) copyLiteral(trialPlane, candidate.pin0);
  else compute(trialPlane, candidate, trialPlane);
}

function copyLiteral(out: usize, literal: i32): void {
  const plane = planeOf(literal >> 1);
  for (let at: usize = 0; at < PLANE_BYTES; at += 16)
    v128.store(out + at, v128.xor(v128.load(plane + at), maskOf(literal)));
}

/** Wires an output to a constant or to one of some signals from anywhere. A low bit can so trim the error for nothing. */
export function rewireOutput(block: i32, heat: f32): bool {
  const index = below(outputCount);
  const old = entry(outputs, index);
  findOutputHarm(index, block);
  copyLiteral(oldPlane, old);
  let best = old;
  let least = FORBIDDEN;
  for (let count = 0; count < OUTPUT_CHOICES; count++) {
    const id = entry(order.ids, below(order.length));
    const literal = count == 0 ? below(2) : 2 * id + below(2);
    if (literal == old || isAdder(nodeAt(literal >> 1).shape)) continue;
    copyLiteral(trialPlane, literal);
    const cost = harmOf(trialPlane, oldPlane) + inverterFor(literal) + heat * uniform();
    if (cost >= least) continue;
    least = cost;
    best = literal;
  }
  expectedGain = max<f32>(0, -least) + heat;
  setOutput(index, best);
  return best != old;
}

function install(id: i32, candidate: Node): void {
  if (candidate.shape == SOURCE) {
    replace(id, candidate.pin0);
    applyReplacements();
    return;
  }
  // A tap stays with its adder, so its readers move to a new node.
  const gateId = isTap(nodeAt(id).shape) ? allot() : id;
  const gate = detach(gateId);
  define(gate, candidate.shape, candidate.flip, candidate.pin0, candidate.pin1, candidate.pin2, candidate.pin3);
  gate.activity = nodeAt(id).activity;
  attach(gate, candidate.form);
  if (gateId == id) return;
  replace(id, 2 * gateId);
  applyReplacements();
}

/** Builds a cell in another form, which moves inverters and, in an adder, changes which pin is the fast one. */
export function reform(id: i32, heat: f32): bool {
  const node = detach(id);
  attach(node, cheapestForm(node, 2 * heat, node.form));
  return true;
}

/**
 * Changes both outputs of an adder at once, as approximate cells do: it ties a pin to a constant, joins two pins by an
 * OR, or puts a constant, a pin or a gate on two pins in the place of each output.
 */
export function cheapenAdder(id: i32): bool {
  const adder = nodeAt(id);
  const pins = pinCount(adder.shape);
  const kind = below(3);
  if (kind < 2) {
    const first = below(pins);
    const isOr = below(2);
    const second =
      kind == 0 ? adder.pin((first + 1) % pins) : joined(adder.pin(first), adder.pin((first + 1) % pins), isOr);
    rewire(id, second, isOr ^ 1 ^ i32(below(4) == 0), pins == 3 ? adder.pin((first + 2) % pins) : 0, 0);
  } else {
    replace(adder.sum, standIn(adder) ^ nodeAt(adder.sum).flip ^ i32(below(4) == 0));
    replace(adder.carry, standIn(adder) ^ nodeAt(adder.carry).flip);
  }
  applyReplacements();
  return true;
}

function standIn(adder: Node): i32 {
  const pins = pinCount(adder.shape);
  const first = below(pins);
  const kind = below(6);
  if (kind < 3) return kind == 0 ? below(2) : adder.pin(first);
  return joined(adder.pin(first), adder.pin((first + 1) % pins), below(2));
}

/** A new AND or OR gate. */
function joined(a: i32, b: i32, isOr: i32): i32 {
  const id = allot();
  const gate = nodeAt(id);
  define(gate, AND2, isOr, a ^ isOr, b ^ isOr);
  gate.activity = 0.375;
  attach(gate, cheapestForm(gate, 0.5));
  return 2 * id;
}

/**
 * An adder that this one's sum feeds or is fed by, and so sums bits of the same weight; or the same one. Both are
 * literals: an adder is complemented if it works on the complements of the column's bits.
 */
function neighbourInColumn(literal: i32): i32 {
  const adder = nodeAt(literal >> 1);
  if (below(2) == 0) {
    const pin = adder.pin(below(pinCount(adder.shape)));
    const driver = nodeAt(pin >> 1);
    if (driver.shape == SUM) return driver.pin0 ^ driver.flip ^ ((pin ^ literal) & 1);
  }
  for (let edge = firstEdge(adder.sum); edge != 0; edge = nextEdge(edge)) {
    const reader = nodeAt(edge >> 2);
    if (isAdder(reader.shape))
      return (2 * (edge >> 2)) ^ nodeAt(adder.sum).flip ^ ((reader.pin(edge & 3) ^ literal) & 1);
  }
  return literal;
}

/** Swaps two bits between adders of one column. The sum stays the same, while delays and inverters change. */
export function swapPins(id: i32): bool {
  let neighbour = neighbourInColumn(2 * id);
  while (below(2) == 0) neighbour = neighbourInColumn(neighbour);
  const otherId = neighbour >> 1;
  const inversion = neighbour & 1;
  const one = nodeAt(id);
  const other = nodeAt(otherId);
  const pin = below(pinCount(one.shape));
  const otherPin = below(pinCount(other.shape));
  const literal = one.pin(pin);
  const otherLiteral = other.pin(otherPin);
  // Neither bit may depend on the adder that it goes to.
  if (otherId == id || mayDepend(otherLiteral >> 1, id) || mayDepend(literal >> 1, otherId)) return false;
  setPin(detach(id), pin, otherLiteral ^ inversion);
  attach(one, cheapestForm(one));
  setPin(detach(otherId), otherPin, literal ^ inversion);
  attach(other, cheapestForm(other));
  attach(detach(id), cheapestForm(one));
  return true;
}

/** Whether a node may be made from an adder's outputs. It looks a few cells back, and says yes if that does not settle it. */
function mayDepend(id: i32, adderId: i32, depth: i32 = 6): bool {
  if (positionOf(id) < positionOf(adderId)) return false;
  if (id == adderId || depth == 0) return true;
  const node = nodeAt(id);
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--)
    if (mayDepend(node.pin(pin) >> 1, adderId, depth - 1)) return true;
  return false;
}

/** The two signals whose parity a node is, if it is an XOR or a half adder's sum. Their node has them as its pins. */
function parityPins(id: i32): Node {
  const node = nodeAt(id);
  if (node.shape == XOR2) return node;
  return node.shape == SUM && nodeAt(node.pin0 >> 1).shape == HALF_ADDER ? nodeAt(node.pin0 >> 1) : changetype<Node>(0);
}

/** Makes an adder of one or two XORs, and lets its carry stand for a node that has the same values in the block. */
export function fuseAdder(id: i32): bool {
  const outer = parityPins(id);
  if (!outer) return false;
  const side = below(2);
  const inner = parityPins(outer.pin(side) >> 1);
  const shape = inner ? FULL_ADDER : HALF_ADDER;
  if (!hasForms(shape)) return false;
  const a = outer.pin(side ^ 1) ^ below(2);
  const b = (inner ? inner.pin0 : outer.pin(side)) ^ below(2);
  const adderId = allot();
  const adder = nodeAt(adderId);
  define(adder, shape, 0, a, b, inner ? inner.pin1 : 0);
  adder.sum = addTap(adderId, SUM);
  adder.carry = addTap(adderId, CARRY);
  attach(adder, cheapestForm(adder, 0.5));
  replace(id, 2 * adder.sum + <i32>((load<u64>(planeOf(id)) ^ load<u64>(planeOf(adder.sum))) & 1));

  const carries = load<u64>(planeOf(adder.carry));
  for (let at = 1; at < order.length; at++) {
    const other = entry(order.ids, at);
    const difference = load<u64>(planeOf(other)) ^ carries;
    if (difference + 1 > 1 || other == id || isAdder(nodeAt(other).shape) || feeds(other, adder)) continue;
    replace(other, 2 * adder.carry + <i32>(difference & 1));
    break;
  }
  applyReplacements();
  return true;
}

function feeds(id: i32, adder: Node): bool {
  return mayDepend(adder.pin0 >> 1, id) || mayDepend(adder.pin1 >> 1, id) || mayDepend(adder.pin2 >> 1, id);
}

function addTap(adderId: i32, shape: i32): i32 {
  const id = allot();
  define(nodeAt(id), shape, 0, 2 * adderId, 0);
  nodeAt(id).activity = 0.5;
  simulateInPlace(id);
  return id;
}
