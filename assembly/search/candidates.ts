// Lists the constants, wires and single cells over a window that match the target's signature, and keeps the cheapest.
import { entry, setEntry } from "./arena";
import { AND2, AND3, AND_AND_OR, AND_OR, firstForm, Form, hasForms, MUX, pinCount, SOURCE, XOR2 } from "./cells";
import { Node } from "./network";
import { uniform } from "./random";
import { careLanes, divisorCount, literalArrival, literalOf, literalPrice, MAX_DIVISORS } from "./window";
import { signatureOf, targetSignature } from "./window";

const MAX_CANDIDATES = 20;
/** With few patterns to match, nearly everything fits. The listing stops after this many. */
const MAX_OFFERS = 160;
const MAX_CUBES = 24;
/** A constant also simplifies its readers, by up to this many NANDs. The move itself finds out by how much. */
const CONSTANT_BONUS: f32 = 5;

/** A node's record, so that it can be simulated. For a constant or a wire, the shape is `SOURCE` and `pin0` its literal. */
const candidates = memory.data(MAX_CANDIDATES * offsetof<Node>(), 16);
export let candidateCount = 0;

const covering = memory.data(8 * MAX_DIVISORS, 4);
const implying = memory.data(8 * MAX_DIVISORS, 4);
const affordable = memory.data(8 * MAX_DIVISORS, 4);
const cubes = memory.data(8 * MAX_CUBES, 4);
let affordableCount = 0;
let offers = 0;
/** What a candidate must cost less than. */
let budget: f32 = 0;
let noise: f32 = 0;
let target = changetype<Node>(0);
let targetKey = 0;
let required: f32 = 0;
let latenessPrice: f32 = 0;

export function candidateAt(index: i32): Node {
  return changetype<Node>(candidates + index * offsetof<Node>());
}

/** A candidate that settles after `time` costs `price` more for each unit of delay. */
export function requireBy(time: f32, price: f32): void {
  required = time;
  latenessPrice = price;
}

/** `node` is detached. Prices are blurred by `blur`, so that equal candidates take turns. */
export function listCandidates(node: Node, most: f32, blur: f32): void {
  target = node;
  budget = most;
  noise = blur;
  candidateCount = offers = affordableCount = targetKey = 0;
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) targetKey += keyOf(node.cellPin(pin));
  targetKey += 2 * node.shape + node.native;

  const zeros = v128.xor(targetSignature, careLanes);
  if (!v128.any_true(targetSignature)) keep(SOURCE, changetype<Form>(0), 0, -CONSTANT_BONUS * uniform(), 0, 0, 0, 0);
  if (!v128.any_true(zeros)) keep(SOURCE, changetype<Form>(0), 0, -CONSTANT_BONUS * uniform(), 1, 0, 0, 0);
  for (let x = 0; x < 2 * divisorCount; x++) {
    if (isEqual(signatureOf(x), targetSignature)) offerWire(x);
    else if (!isEqual(signatureOf(x), zeros) && min(literalPrice(x), literalPrice(x ^ 1)) < budget - 0.5)
      setEntry(affordable, affordableCount++, x);
  }
  if (node.shape == SOURCE) return;
  const first = i32(uniform() < 0.5);
  for (let flip = 0; flip < 2; flip++) listAndOrs(flip ^ first);
  if (canAfford(XOR2)) listXors();
}

/** Tells a cell from the one that is there already, whatever the order of its pins. */
function keyOf(literal: i32): i32 {
  const mixed = (literal + 1) * 0x2c1b3c6d;
  return mixed ^ (mixed >>> 15);
}

function isEqual(x: v128, y: v128): bool {
  return !v128.any_true(v128.xor(x, y));
}

function overlap(x: v128, y: v128): bool {
  return v128.any_true(v128.and(x, y));
}

function covers(x: v128, y: v128): bool {
  return !v128.any_true(v128.andnot(y, x));
}

function priceOf(form: Form): f32 {
  return form.fixedPrice + (form.outputPrice + form.pinPrice * <f32>pinCount(form.shape)) * target.activity;
}

/** The first form of a shape is its cheapest. */
function canAfford(shape: i32): bool {
  return offers < MAX_OFFERS && hasForms(shape) && priceOf(firstForm(shape)) < budget;
}

function listXors(): void {
  for (let i = 0; i < affordableCount; i += 2) {
    const x = entry(affordable, i);
    const rest = v128.xor(signatureOf(x), targetSignature);
    for (let j = i + 2; j < affordableCount; j++)
      if (isEqual(signatureOf(entry(affordable, j)), rest)) offer(XOR2, 0, x, entry(affordable, j));
  }
}

/** The cells whose output, complemented if `flip`, is 1 on all of `ones` and on none of `zeros`. */
function listAndOrs(flip: i32): void {
  const ones = flip ? v128.xor(targetSignature, careLanes) : targetSignature;
  const zeros = v128.xor(ones, careLanes);
  if (!v128.any_true(ones) || !v128.any_true(zeros)) return;
  const count = listCovering(ones, zeros);
  for (let i = 0; i < count; i++) {
    for (let j = i + 1; j < count && offers < MAX_OFFERS; j++) {
      const x = entry(covering, i);
      const y = entry(covering, j);
      const left = v128.and(v128.and(signatureOf(x), signatureOf(y)), zeros);
      if (!v128.any_true(left)) offer(AND2, flip, x, y);
      else if (canAfford(AND3)) {
        for (let k = j + 1; k < count; k++)
          if (!overlap(left, signatureOf(entry(covering, k)))) offer(AND3, flip, x, y, entry(covering, k));
      }
    }
  }
  for (let index = 0; index < affordableCount && canAfford(AND_OR); index++) {
    const z = entry(affordable, index);
    if (overlap(signatureOf(z), zeros) || !overlap(signatureOf(z), ones)) continue;
    const count = listCovering(v128.andnot(ones, signatureOf(z)), zeros);
    for (let i = 0; i < count && offers < MAX_OFFERS; i++) {
      const left = v128.and(signatureOf(entry(covering, i)), zeros);
      for (let j = i + 1; j < count; j++)
        if (!overlap(left, signatureOf(entry(covering, j))))
          offer(AND_OR, flip, entry(covering, i), entry(covering, j), z);
    }
  }
  if (canAfford(AND_AND_OR) || canAfford(MUX)) listTwoCubes(flip, ones, zeros);
}

/** Lists the literals that are 1 on all of `ones`, and on some of `zeros`. */
function listCovering(ones: v128, zeros: v128): i32 {
  let count = 0;
  for (let index = 0; index < affordableCount; index++) {
    const x = entry(affordable, index);
    if (covers(signatureOf(x), ones) && overlap(signatureOf(x), zeros)) setEntry(covering, count++, x);
  }
  return count;
}

function listTwoCubes(flip: i32, ones: v128, zeros: v128): void {
  let literals = 0;
  for (let index = 0; index < affordableCount; index++) {
    const x = entry(affordable, index);
    if (overlap(signatureOf(x), zeros) && overlap(signatureOf(x), ones)) setEntry(implying, literals++, x);
  }
  let count = 0;
  for (let j = 1; j < literals && count < MAX_CUBES; j++) {
    const y = entry(implying, j);
    const left = v128.and(signatureOf(y), zeros);
    for (let i = 0; i < j && count < MAX_CUBES; i++) {
      const x = entry(implying, i);
      if (overlap(left, signatureOf(x))) continue;
      const cube = v128.and(signatureOf(x), signatureOf(y));
      if (!v128.any_true(cube) || covers(cube, ones)) continue;
      for (let other = 0; other < count; other++) {
        const u = entry(cubes, 2 * other);
        const v = entry(cubes, 2 * other + 1);
        if (covers(v128.or(cube, v128.and(signatureOf(u), signatureOf(v))), ones)) offerTwoCubes(flip, x, y, u, v);
      }
      setEntry(cubes, 2 * count, x);
      setEntry(cubes, 2 * count++ + 1, y);
    }
  }
}

function offerTwoCubes(flip: i32, x: i32, y: i32, u: i32, v: i32): void {
  if (canAfford(AND_AND_OR)) offer(AND_AND_OR, flip, x, y, u, v);
  if (!canAfford(MUX)) return;
  if ((x ^ 1) == u || (x ^ 1) == v) offer(MUX, flip, x, y, u + v - (x ^ 1));
  else if ((y ^ 1) == u || (y ^ 1) == v) offer(MUX, flip, y, x, u + v - (y ^ 1));
}

function lateness(arrival: f32): f32 {
  return arrival > required ? (arrival - required) * latenessPrice : 0;
}

function offerWire(x: i32): void {
  const direct = target.readers0 > 0 ? literalPrice(x) : 0;
  const inverted = target.readers1 > 0 ? literalPrice(x ^ 1) : 0;
  const total = max(direct, inverted) + lateness(literalArrival(x)) + noise * uniform();
  keep(SOURCE, changetype<Form>(0), 0, total, literalOf(x), 0, 0, 0);
}

/** Prices a cell on literals of the window in each of its forms, and keeps the best of those. */
function offer(shape: i32, flip: i32, a: i32, b: i32, c: i32 = 0, d: i32 = 0): void {
  offers++;
  const pins = a | (b << 8) | (c << 16) | (d << 24);
  let best = changetype<Form>(0);
  let least = budget;
  for (let form = firstForm(shape); form.shape == shape; form = form.next()) {
    const native = flip ^ form.invertedOutputs;
    let total = priceOf(form) + target.inverterPriceIf(native);
    let key = 2 * shape + native;
    let start: f32 = 0;
    for (let pin = pinCount(shape) - 1; pin >= 0 && total < least; pin--) {
      const local = ((pins >> (8 * pin)) & 255) ^ ((form.invertedPins >> pin) & 1);
      total += literalPrice(local);
      key += keyOf(literalOf(local));
      start = select(literalArrival(local), start, literalArrival(local) > start);
    }
    if (total >= least || key == targetKey) continue;
    total += lateness(start + form.delay0 + form.slope0 * form.load0) + noise * uniform();
    if (total >= least) continue;
    least = total;
    best = form;
  }
  if (!best) return;
  const count = pinCount(shape);
  keep(
    shape,
    best,
    flip,
    least,
    literalOf(a),
    literalOf(b),
    count > 2 ? literalOf(c) : 0,
    count > 3 ? literalOf(d) : 0,
  );
}

/** Once the list is full, a new candidate takes the place of the dearest, and the budget shrinks. */
function keep(shape: i32, form: Form, flip: i32, total: f32, a: i32, b: i32, c: i32, d: i32): void {
  if (total >= budget) return;
  const candidate = candidateAt(candidateCount < MAX_CANDIDATES ? candidateCount++ : dearest());
  candidate.shape = shape;
  candidate.form = form;
  candidate.flip = flip;
  candidate.pin0 = a;
  candidate.pin1 = b;
  candidate.pin2 = c;
  candidate.pin3 = d;
  candidate.price = total;
  if (candidateCount == MAX_CANDIDATES) budget = candidateAt(dearest()).price;
}

function dearest(): i32 {
  let found = 0;
  for (let index = 1; index < candidateCount; index++)
    if (candidateAt(index).price > candidateAt(found).price) found = index;
  return found;
}
