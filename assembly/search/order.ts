// What follows from the wiring: an order of the live nodes, the readers of each, and when its signals arrive.
// There are two copies, so that a move that is turned down costs no second pass.
import { carve, entry, setEntry } from "./arena";
import { CARRY, inverter, isAdder, isTap, pinCount, SOURCE } from "./cells";
import { capacity, inputCount, move, Node, NODE_BYTES, nodeAt, outputCount, outputs } from "./network";

@unmanaged
class Place {
  /** The pass that reached the node. */
  pass: i32 = 0;
  /** In the order; −1 while its fan-ins are being visited. */
  position: i32 = 0;
  /** A list of edges, where an edge is four times its reader plus the pin, and 0 is the end. */
  firstEdge: i32 = 0;
  nextEdge0: i32 = 0;
  nextEdge1: i32 = 0;
  nextEdge2: i32 = 0;
  nextEdge3: i32 = 0;
  /** By polarity. */
  load0: f32 = 0;
  load1: f32 = 0;
  arrival0: f32 = 0;
  arrival1: f32 = 0;
  isOutput: i32 = 0;
}

@unmanaged
class Order {
  pass: i32 = 0;
  places: usize = 0;
  ids: usize = 0;
  length: i32 = 0;
  /** The latest arrival at an output. */
  delay: f32 = 0;
  /** A norm of all outputs' arrivals, which falls when any of the slow ones gets faster. */
  softDelay: f32 = 0;
  /** The time by which the outputs miss the limit, summed. */
  lateness: f32 = 0;
}

export let order = changetype<Order>(memory.data(32));
let former = changetype<Order>(memory.data(32));
let passes = 0;
let hasLoop = false;

/** The nodes whose values the last `arrange` found to be out of date: new ones, and those that were edited. */
export let staleIds: usize = 0;
export let staleCount = 0;

let requiredTimes: usize = 0;
let delayLimit: f32 = 0;
let outputLoad: f32 = 0;
let cursor = 0;
let lastAllotted = 0;
let allotted = 0;

export function layOutOrder(limit: f32, loadOnOutputs: f32): void {
  for (let copy = 0; copy < 2; copy++) {
    order.places = carve(capacity * offsetof<Place>());
    order.ids = carve(4 * capacity);
    order.pass = -1;
    restoreOrder();
  }
  staleIds = carve(4 * capacity);
  requiredTimes = carve(4 * capacity);
  delayLimit = limit;
  outputLoad = loadOnOutputs;
  passes = cursor = lastAllotted = 0;
}

function placeIn(some: Order, id: i32): Place {
  return changetype<Place>(some.places + id * offsetof<Place>());
}

function placeOf(id: i32): Place {
  return placeIn(order, id);
}

export function isPlaced(id: i32): bool {
  return placeOf(id).pass == order.pass;
}

export function positionOf(id: i32): i32 {
  return placeOf(id).position;
}

export function isOutput(id: i32): bool {
  return placeOf(id).isOutput != 0;
}

export function firstEdge(id: i32): i32 {
  return placeOf(id).firstEdge;
}

export function nextEdge(edge: i32): i32 {
  return load<i32>(changetype<usize>(placeOf(edge >> 2)) + 4 * (edge & 3), offsetof<Place>("nextEdge0"));
}

export function arrivalOf(literal: i32): f32 {
  return load<f32>(changetype<usize>(placeOf(literal >> 1)) + 4 * (literal & 1), offsetof<Place>("arrival0"));
}

function loadOn(place: Place, polarity: i32): f32 {
  return load<f32>(changetype<usize>(place) + 4 * polarity, offsetof<Place>("load0"));
}

function addLoad(literal: i32, amount: f32): void {
  const at = changetype<usize>(placeOf(literal >> 1)) + 4 * (literal & 1) + offsetof<Place>("load0");
  store<f32>(at, load<f32>(at) + amount);
}

/** Goes back to the order before the last `arrange`. */
export function restoreOrder(): void {
  const other = former;
  former = order;
  order = other;
}

/** Orders and times the network as it now is. Returns false if it has a loop or has outgrown its tables. */
export function arrange(): bool {
  restoreOrder();
  order.pass = ++passes;
  order.length = staleCount = 0;
  hasLoop = false;
  for (let id = 0; id <= inputCount; id++) visit(id);
  for (let index = 0; index < outputCount; index++) {
    const literal = entry(outputs, index);
    if (!isPlaced(literal >> 1)) visit(literal >> 1);
    placeOf(literal >> 1).isOutput = 1;
    addLoad(literal, outputLoad);
  }
  if (hasLoop || (lastAllotted == move && allotted > capacity - former.length)) return false;
  for (let at = 1; at < order.length; at++) time(entry(order.ids, at));
  timeOutputs();
  return true;
}

function visit(id: i32): void {
  const node = nodeAt(id);
  const place = placeOf(id);
  place.pass = order.pass;
  place.position = -1;
  place.firstEdge = place.isOutput = 0;
  place.load0 = place.load1 = 0;
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) {
    const literal = node.cellPin(pin);
    const driver = placeOf(literal >> 1);
    if (driver.pass != order.pass) visit(literal >> 1);
    else if (driver.position < 0) hasLoop = true;
    store<i32>(changetype<usize>(place) + 4 * pin, driver.firstEdge, offsetof<Place>("nextEdge0"));
    driver.firstEdge = 4 * id + pin;
    if (node.form) addLoad(literal, node.form.load(pin));
  }
  place.position = order.length;
  setEntry(order.ids, order.length++, id);
  if (node.editedIn == move || placeIn(former, id).pass != former.pass) setEntry(staleIds, staleCount++, id);
  if (!isTap(node.shape)) return;
  const body = nodeAt(node.pin0 >> 1);
  const sibling = body.sum + body.carry - id;
  if (!isPlaced(sibling)) visit(sibling);
}

/** From the start of a cell's work to the literal that it gives. Inputs are ideal drivers. */
function driveTime(node: Node, place: Place): f32 {
  if (node.shape == SOURCE || isAdder(node.shape)) return 0;
  const form = isTap(node.shape) ? nodeAt(node.pin0 >> 1).form : node.form;
  const burden = loadOn(place, node.native) + (node.readers(node.native ^ 1) > 0 ? inverter.load0 : 0);
  return node.shape == CARRY ? form.delay1 + form.slope1 * burden : form.delay0 + form.slope0 * burden;
}

function invertTime(node: Node, place: Place): f32 {
  return inverter.delay0 + inverter.slope0 * loadOn(place, node.native ^ 1);
}

function time(id: i32): void {
  const node = nodeAt(id);
  const place = placeOf(id);
  let start: f32 = 0;
  for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) {
    const ready = arrivalOf(node.cellPin(pin)) + (node.form ? node.form.pinDelay(pin) : 0);
    start = select(ready, start, ready > start);
  }
  const direct = start + driveTime(node, place);
  const inverted = direct + invertTime(node, place);
  place.arrival0 = select(inverted, direct, node.native);
  place.arrival1 = select(direct, inverted, node.native);
}

function timeOutputs(): void {
  let powers: f64 = 0;
  order.delay = order.lateness = 0;
  for (let index = 0; index < outputCount; index++) {
    const arrival = arrivalOf(entry(outputs, index));
    const fourth = <f64>(arrival * arrival) * <f64>(arrival * arrival);
    powers += fourth * fourth * fourth * fourth;
    order.delay = max(order.delay, arrival);
    order.lateness += max<f32>(0, arrival - delayLimit);
  }
  order.softDelay = <f32>sqrt(sqrt(sqrt(sqrt(powers))));
}

/** Works out how much later each node could settle, with the outputs due at `deadline`. It only guides proposals. */
export function findSlacks(deadline: f32): void {
  for (let id = 0; id < capacity; id++)
    store<f32>(requiredTimes + 4 * id, isPlaced(id) && isOutput(id) ? deadline : f32.MAX_VALUE);
  for (let at = order.length - 1; at > inputCount; at--) {
    const id = entry(order.ids, at);
    const node = nodeAt(id);
    const start = requiredOf(id) - driveTime(node, placeOf(id));
    for (let pin = pinCount(node.shape) - 1; pin >= 0; pin--) {
      const literal = node.cellPin(pin);
      const driver = literal >> 1;
      const inverting = arrivalOf(literal) - arrivalOf(2 * driver + nodeAt(driver).native);
      const due = start - inverting - (node.form ? node.form.pinDelay(pin) : 0);
      store<f32>(requiredTimes + 4 * driver, min(requiredOf(driver), due));
    }
  }
}

export function requiredOf(id: i32): f32 {
  return load<f32>(requiredTimes + 4 * id);
}

/** An unused node, cleared. If a move takes more than there are, `arrange` turns it down. */
export function allot(): i32 {
  allotted = lastAllotted == move ? allotted + 1 : 1;
  lastAllotted = move;
  do cursor = cursor + 1 < capacity ? cursor + 1 : 0;
  while (isPlaced(cursor));
  memory.fill(changetype<usize>(nodeAt(cursor)), 0, NODE_BYTES);
  return cursor;
}
