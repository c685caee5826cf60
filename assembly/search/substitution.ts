// Puts a literal in the place of a node, and simplifies the cells that then have a constant or the same signal twice.
// That is where dropping a partial product saves most: a full adder becomes a half adder, and a half adder a wire.
import { carve, entry, setEntry } from "./arena";
import { AND2, AND3, AND_AND_OR, AND_OR, CARRY, HALF_ADDER, hasForms, isAdder, isTap } from "./cells";
import { MUX, pinCount, SOURCE, SUM, XOR2 } from "./cells";
import { attach, capacity, cheapestForm, define, detach, editable, move, Node, nodeAt } from "./network";
import { outputCount, outputs, setOutput } from "./network";
import { allot, order, positionOf } from "./order";

/** The truth tables of the constant 0 and of three variables, a byte each. */
const VARIABLE_TABLES: u32 = 0xf0ccaa00;
const UNKNOWN = -1;

/**
 * For each function of three variables, the cell that computes it, or `UNKNOWN`. From the low bits up, four bits each:
 * the shape, the flip, and three pins as literals of the variables 1 to 3. A wire or a constant has the shape `SOURCE`.
 */
const cellsByTable = memory.data(4 * 256, 4);
/** The node that each variable stands for. Variable 0 is the constant. */
const variables = memory.data(4 * 5, 4);
let variableCount = 0;
let replacements: usize = 0;
let replacedIn: usize = 0;
let firstReplaced = 0;

export function layOutSubstitution(): void {
  replacements = carve(4 * capacity);
  replacedIn = carve(4 * capacity);
  firstReplaced = capacity;
}

/** For the forms in use. Simpler shapes come last, and so prevail. */
export function tabulateCells(): void {
  memory.fill(cellsByTable, 255, 4 * 256);
  for (let shape = MUX; shape >= SOURCE; shape--) {
    if (shape != SOURCE && !hasForms(shape)) continue;
    for (let code = 0; code < 1024; code++) {
      const a = code & 7;
      const b = (code >> 3) & 7;
      const c = (code >> 6) & 7;
      const flip = code >> 9;
      const table = evaluate(shape, tableOf(a), tableOf(b), tableOf(c), 0) ^ -flip;
      setEntry(cellsByTable, table & 255, shape | (flip << 4) | (a << 8) | (b << 12) | (c << 16));
    }
  }
}

function tableOf(variableLiteral: i32): i32 {
  return (<i32>(VARIABLE_TABLES >> (8 * (variableLiteral >> 1)))) ^ -(variableLiteral & 1);
}

function evaluate(shape: i32, a: i32, b: i32, c: i32, d: i32): i32 {
  if (shape == AND2) return a & b;
  if (shape == XOR2) return a ^ b;
  if (shape == AND3) return a & b & c;
  if (shape == AND_OR) return (a & b) | c;
  if (shape == MUX) return (a & b) | (~a & c);
  if (shape == AND_AND_OR) return (a & b) | (c & d);
  if (shape == SUM) return a ^ b ^ c;
  return shape == CARRY ? (a & b) | ((a | b) & c) : a;
}

/** Notes that `literal`, which must not depend on the node, is to stand for it. `applyReplacements` does the work. */
export function replace(id: i32, literal: i32): void {
  setEntry(replacements, id, literal);
  setEntry(replacedIn, id, move);
  firstReplaced = min(firstReplaced, positionOf(id));
}

function replaced(literal: i32): i32 {
  return entry(replacedIn, literal >> 1) == move ? entry(replacements, literal >> 1) ^ (literal & 1) : literal;
}

export function applyReplacements(): void {
  for (let at = firstReplaced + 1; at < order.length; at++) {
    const id = entry(order.ids, at);
    const node = nodeAt(id);
    if (isTap(node.shape)) continue;
    const a = replaced(node.pin0);
    const b = replaced(node.pin1);
    const c = replaced(node.pin2);
    const d = replaced(node.pin3);
    if (a != node.pin0 || b != node.pin1 || c != node.pin2 || d != node.pin3) rewire(id, a, b, c, d);
  }
  for (let index = 0; index < outputCount; index++) {
    const literal = replaced(entry(outputs, index));
    if (literal != entry(outputs, index)) setOutput(index, literal);
  }
  firstReplaced = capacity;
}

/** Gives a gate or an adder new pins, and simplifies it. `applyReplacements` must follow. */
export function rewire(id: i32, a: i32, b: i32, c: i32, d: i32): void {
  const node = detach(id);
  define(node, node.shape, node.flip, a, b, c, d);
  variableCount = 0;
  const tableA = variableFor(a);
  const tableB = variableFor(b);
  const tableC = variableFor(c);
  const tableD = variableFor(d);
  if (variableCount < pinCount(node.shape)) {
    if (!isAdder(node.shape)) simplifyGate(id, evaluate(node.shape, tableA, tableB, tableC, tableD));
    else if (variableCount == 2 && min(a, min(b, c)) < 2 && hasForms(HALF_ADDER)) halve(node);
    else {
      simplifyTap(node.sum, evaluate(SUM, tableA, tableB, tableC, 0));
      simplifyTap(node.carry, evaluate(CARRY, tableA, tableB, tableC, 0));
    }
  }
  attach(node, cheapestForm(node));
}

/** The truth table of a literal, whose node becomes a variable if it is not one yet. */
function variableFor(literal: i32): i32 {
  let variable = 0;
  while (variable <= variableCount && entry(variables, variable) != literal >> 1) variable++;
  if (variable > variableCount) setEntry(variables, ++variableCount, literal >> 1);
  return tableOf(2 * (variable & 3) + (literal & 1));
}

function pinOf(cell: i32, pin: i32): i32 {
  const code = (cell >> (8 + 4 * pin)) & 7;
  return pin < max(1, pinCount(cell & 15)) ? 2 * entry(variables, code >> 1) + (code & 1) : 0;
}

function defineAs(node: Node, cell: i32): void {
  define(node, cell & 15, (cell >> 4) & 1, pinOf(cell, 0), pinOf(cell, 1), pinOf(cell, 2));
}

function simplifyGate(id: i32, table: i32): void {
  const cell = entry(cellsByTable, (table ^ -nodeAt(id).flip) & 255);
  if (cell == UNKNOWN) return;
  if ((cell & 15) == SOURCE) replace(id, pinOf(cell, 0) ^ ((cell >> 4) & 1));
  else defineAs(nodeAt(id), cell);
}

function simplifyTap(id: i32, table: i32): void {
  const cell = entry(cellsByTable, (table ^ -nodeAt(id).flip) & 255);
  if (cell == UNKNOWN) return;
  if ((cell & 15) == SOURCE) {
    replace(id, pinOf(cell, 0) ^ ((cell >> 4) & 1));
    return;
  }
  const gateId = allot();
  const gate = nodeAt(gateId);
  defineAs(gate, cell);
  gate.activity = nodeAt(id).activity;
  attach(gate, cheapestForm(gate));
  replace(id, 2 * gateId);
}

/** A full adder with a constant pin. With a 1 there, it is a half adder with everything inverted. */
function halve(adder: Node): void {
  const constant = min(adder.pin0, min(adder.pin1, adder.pin2));
  const a = adder.pin0 < 2 ? adder.pin2 : adder.pin0;
  const b = adder.pin1 < 2 ? adder.pin2 : adder.pin1;
  define(adder, HALF_ADDER, 0, a ^ constant, b ^ constant);
  editable(adder.sum).flip ^= constant;
  editable(adder.carry).flip ^= constant;
}
