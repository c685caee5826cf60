// The circuit that is being changed: cells with reference counts, so that the price is known after every edit, and a
// journal that takes a move back.
//
// A literal is twice a node's number, plus 1 for its complement. Literals 0 and 1 are the constants. Inverters are
// not nodes: a node pays for one while something reads the literal that its cell does not give.
import { carve, entry, setEntry } from "./arena";
import { firstForm, Form, inverter, isAdder, isTap, pinCount, SOURCE } from "./cells";
import { uniform } from "./random";

@unmanaged
export class Node {
  shape: i32 = 0;
  /** Null for a source or a tap. */
  form: Form = changetype<Form>(0);
  /** 1 if the node's value is the complement of its shape's. */
  flip: i32 = 0;
  /** Literals, before the form inverts any. */
  pin0: i32 = 0;
  pin1: i32 = 0;
  pin2: i32 = 0;
  pin3: i32 = 0;
  /** An adder's taps. They are there even if nothing reads them. */
  sum: i32 = 0;
  carry: i32 = 0;
  /** Which of its two literals the cell gives. */
  native: i32 = 0;
  readers0: i32 = 0;
  readers1: i32 = 0;
  price: f32 = 0;
  /** The chance that its value changes from one input to the next. */
  activity: f32 = 0;
  /** The last moves that saved it in the journal, and that changed its function. */
  savedIn: i32 = 0;
  editedIn: i32 = 0;

  pin(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * index, offsetof<Node>("pin0"));
  }

  /** The literal that the cell itself is wired to. */
  cellPin(index: i32): i32 {
    return this.pin(index) ^ (this.form ? (this.form.invertedPins >> index) & 1 : 0);
  }

  readers(polarity: i32): i32 {
    return load<i32>(changetype<usize>(this) + 4 * polarity, offsetof<Node>("readers0"));
  }

  addReaders(polarity: i32, count: i32): void {
    store<i32>(changetype<usize>(this) + 4 * polarity, this.readers(polarity) + count, offsetof<Node>("readers0"));
  }

  get isLive(): bool {
    return (this.readers0 | this.readers1) != 0;
  }

  get inverterPrice(): f32 {
    return inverter.fixedPrice + (inverter.outputPrice + inverter.pinPrice) * this.activity;
  }

  /** What its inverter would cost if its cell gave the literal `native`. */
  inverterPriceIf(native: i32): f32 {
    return this.readers(native ^ 1) > 0 ? this.inverterPrice : 0;
  }
}

export const NODE_BYTES: i32 = 64;

export let nodes: usize = 0;
export let capacity = 0;
/** Nodes 1 to `inputCount` are the input bits. */
export let inputCount = 0;
export let outputs: usize = 0;
export let outputCount = 0;
/** Of all live cells and inverters. */
export let price: f64 = 0;
/** The number of the move that is being tried. */
export let move = 0;
export let areOutputsRewired = false;

let savedIds: usize = 0;
let savedNodes: usize = 0;
let savedCount = 0;
let savedOutputs: usize = 0;
let savedPrice: f64 = 0;

export function layOutNetwork(nodeCapacity: i32, inputBits: i32, outputBits: i32): void {
  capacity = nodeCapacity;
  inputCount = inputBits;
  outputCount = outputBits;
  nodes = carve(capacity * NODE_BYTES);
  outputs = carve(4 * outputCount);
  savedIds = carve(4 * capacity);
  savedNodes = carve(capacity * NODE_BYTES);
  savedOutputs = carve(4 * outputCount);
  price = 0;
  move = 0;
}

export function nodeAt(id: i32): Node {
  return changetype<Node>(nodes + id * NODE_BYTES);
}

export function beginMove(): void {
  move++;
  savedCount = 0;
  savedPrice = price;
  areOutputsRewired = false;
}

export function priceChange(): f64 {
  return price - savedPrice;
}

export function undoMove(): void {
  for (let at = 0; at < savedCount; at++)
    copyNode(nodes + entry(savedIds, at) * NODE_BYTES, savedNodes + at * NODE_BYTES);
  if (areOutputsRewired) memory.copy(outputs, savedOutputs, 4 * outputCount);
  price = savedPrice;
  beginMove();
}

function copyNode(to: usize, from: usize): void {
  v128.store(to, v128.load(from, 0), 0);
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

/** A node that may be written to. */
export function editable(id: i32): Node {
  const node = nodeAt(id);
  if (node.savedIn != move) {
    setEntry(savedIds, savedCount, id);
    copyNode(savedNodes + savedCount++ * NODE_BYTES, changetype<usize>(node));
    node.savedIn = move;
  }
  return node;
}

/** Counts one more reader of a literal. The first reader of a node brings it, and what it reads, to life. */
export function hold(literal: i32): void {
  if (literal < 2) return;
  const node = editable(literal >> 1);
  const polarity = literal & 1;
  if (!node.isLive) holdPins(node);
  if (polarity != node.native && node.readers(polarity) == 0) price += node.inverterPrice;
  node.addReaders(polarity, 1);
}

export function release(literal: i32): void {
  if (literal < 2) return;
  const node = editable(literal >> 1);
  const polarity = literal & 1;
  node.addReaders(polarity, -1);
  if (polarity != node.native && node.readers(polarity) == 0) price -= node.inverterPrice;
  if (!node.isLive) releasePins(node);
}

function holdPins(node: Node): void {
  price += node.price;
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) hold(node.cellPin(pin));
}

function releasePins(node: Node): void {
  price -= node.price;
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) release(node.cellPin(pin));
}

/** Takes a node's cell out of the price, with all that only it needs. Its readers stay. */
export function detach(id: i32): Node {
  const node = editable(id);
  if (!node.isLive) return node;
  releasePins(node);
  price -= outputInverters(node, node.form);
  return node;
}

/** Puts a detached node back, built in `form`. */
export function attach(node: Node, form: Form): void {
  node.form = form;
  node.price = cellPrice(node, form);
  if (isAdder(node.shape)) {
    editable(node.sum).native = nodeAt(node.sum).flip ^ (form.invertedOutputs & 1);
    editable(node.carry).native = nodeAt(node.carry).flip ^ (form.invertedOutputs >> 1);
  } else node.native = node.flip ^ form.invertedOutputs;
  if (!node.isLive) return;
  holdPins(node);
  price += outputInverters(node, form);
}

/** The inverters behind a cell, if it were built in `form`. */
function outputInverters(node: Node, form: Form): f32 {
  if (node.shape == SOURCE || isTap(node.shape)) return node.inverterPriceIf(node.native);
  if (!isAdder(node.shape)) return node.inverterPriceIf(node.flip ^ form.invertedOutputs);
  const sum = nodeAt(node.sum);
  const carry = nodeAt(node.carry);
  return (
    sum.inverterPriceIf(sum.flip ^ (form.invertedOutputs & 1)) +
    carry.inverterPriceIf(carry.flip ^ (form.invertedOutputs >> 1))
  );
}

function cellPrice(node: Node, form: Form): f32 {
  let atPins: f32 = 0;
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) atPins += nodeAt(node.pin(pin) >> 1).activity;
  const atOutputs = isAdder(node.shape) ? nodeAt(node.sum).activity + nodeAt(node.carry).activity : node.activity;
  return form.fixedPrice + form.outputPrice * atOutputs + form.pinPrice * atPins;
}

/** The inverter that a new reader of a literal would bring about. */
export function inverterFor(literal: i32): f32 {
  const node = nodeAt(literal >> 1);
  return literal >= 2 && (literal & 1) != node.native && node.readers(literal & 1) == 0 ? node.inverterPrice : 0;
}

/** For a detached node: the form that costs least with its inverters, give or take `noise`. It avoids `shunned`. */
export function cheapestForm(node: Node, noise: f32 = 0.01, shunned: Form = changetype<Form>(0)): Form {
  let best = firstForm(node.shape);
  let least = f32.MAX_VALUE;
  for (let form = best; form.shape == node.shape; form = form.next()) {
    let total = cellPrice(node, form) + outputInverters(node, form) + noise * uniform();
    for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--)
      total += inverterFor(node.pin(pin) ^ ((form.invertedPins >> pin) & 1));
    if (total >= least || form == shunned) continue;
    least = total;
    best = form;
  }
  return best;
}

/** Gives a detached node a new function. */
export function define(node: Node, shape: i32, flip: i32, a: i32, b: i32, c: i32 = 0, d: i32 = 0): void {
  node.shape = shape;
  node.flip = flip;
  node.pin0 = a;
  node.pin1 = b;
  node.pin2 = c;
  node.pin3 = d;
  node.editedIn = move;
}

export function setPin(node: Node, index: i32, literal: i32): void {
  store<i32>(changetype<usize>(node) + 4 * index, literal, offsetof<Node>("pin0"));
  node.editedIn = move;
}

export function setOutput(index: i32, literal: i32): void {
  if (!areOutputsRewired) memory.copy(savedOutputs, outputs, 4 * outputCount);
  areOutputsRewired = true;
  hold(literal);
  release(entry(outputs, index));
  setEntry(outputs, index, literal);
}
