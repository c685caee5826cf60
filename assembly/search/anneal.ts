// Simulated annealing on price + the cost of errors + the cost of delay. One call walks one leg at one temperature.
import { PLANE_BYTES } from "../block/block";
import { carve, entry, openArena } from "./arena";
import { beginTrial, isWithinBounds, keepTrial, layOutBounds, measureAll, measureTrial } from "./bounds";
import { steerPrices, totals, trialCost } from "./bounds";
import { Form, isAdder, isTap, SOURCE, useForms } from "./cells";
import { layOutErrors, patterns, Patterns } from "./errors";
import { drawThresholds, forgetBaseline } from "./harm";
import {
  cheapenAdder,
  expectedGain,
  expectNoGain,
  fuseAdder,
  reform,
  resubstitute,
  rewireOutput,
  swapPins,
} from "./moves";
import { areOutputsRewired, attach, beginMove, capacity, cheapestForm, hold, inputCount } from "./network";
import {
  layOutNetwork,
  NODE_BYTES,
  nodeAt,
  nodes,
  outputCount,
  outputs,
  price,
  priceChange,
  undoMove,
} from "./network";
import { arrange, findSlacks, layOutOrder, order, restoreOrder, staleCount, staleIds } from "./order";
import { below, seedRandom, uniform } from "./random";
import { keepValues, layOutSimulation, planeOf, propagate, restoreValues, schedule } from "./simulation";
import { selectBlock, simulateAll } from "./simulation";
import { layOutSubstitution, tabulateCells } from "./substitution";
import { layOutWindow } from "./window";

/** The steps between two looks at the prices. Each takes another block to propose moves on. */
const STEPS_PER_BLOCK = 48;
/** In NANDs: about how far one block's estimate of a move's errors is from the truth. */
const BLOCK_NOISE = 0.35;
/** A move that leaves the circuit this near to its tables' size is turned down. */
const HEADROOM = 32;
/** NANDs of area for each of delay past the limit. The limit is only a guide, so a late circuit may still be the best. */
const LATE_SCORE: f32 = 20;

@unmanaged
export class Leg {
  readonly patterns: Patterns = changetype<Patterns>(0);
  readonly forms: Form = changetype<Form>(0);
  readonly bounds: usize = 0;
  readonly boundCount: i32 = 0;
  readonly capacity: i32 = 0;
  readonly inputCount: i32 = 0;
  readonly outputCount: i32 = 0;
  readonly seed: u32 = 0;
  /** In NANDs. */
  readonly temperature: f32 = 0;
  /** The share of each limit that the prices steer toward, and how fast they may change. */
  readonly aim: f64 = 0;
  readonly steering: f64 = 0;
  readonly leastPrice: f64 = 0;
  /** The cost of going past a limit by its own size; it grows with the square. */
  readonly wall: f64 = 0;
  readonly strainPrice: f64 = 0;
  readonly outputLoad: f32 = 0;
  readonly delayLimit: f32 = 0;
  /** For each unit of delay, where that is to be minimised. */
  readonly delayPrice: f32 = 0;
  /** For each unit by which an output misses the limit. The leg steers it. */
  latenessPrice: f32 = 0;

  /** Where the host puts the circuit, and finds it again. */
  nodes: usize = 0;
  outputs: usize = 0;
  /** Of the circuit as it stands. `sums` has a double for each term. */
  price: f64 = 0;
  delay: f32 = 0;
  sums: usize = 0;
  /** The best circuit that met the bounds on its errors during the leg, if `bestScore` is finite. */
  bestNodes: usize = 0;
  bestOutputs: usize = 0;
  bestScore: f64 = 0;
}

let leg = changetype<Leg>(0);
let block = 0;

/** Shares out the memory from `start` on, and returns where it ends. The host must clear it. */
export function layOut(given: Leg, start: usize): usize {
  leg = given;
  openArena(start);
  layOutNetwork(leg.capacity, leg.inputCount, leg.outputCount);
  layOutOrder(leg.delayLimit, leg.outputLoad);
  layOutErrors(leg.patterns);
  layOutBounds(leg.bounds, leg.boundCount);
  layOutWindow();
  layOutSubstitution();
  leg.nodes = nodes;
  leg.outputs = outputs;
  leg.sums = totals;
  leg.bestNodes = carve(capacity * NODE_BYTES);
  leg.bestOutputs = carve(4 * outputCount);
  layOutSimulation(patterns.blocks);
  return carve(0);
}

/** Simulates, prices and measures the circuit that the host has written. A cell without a form is given one. */
export function loadCircuit(): void {
  seedRandom(leg.seed);
  useForms(leg.forms);
  beginMove();
  arrange();
  simulateAll(patterns.inputs);
  measureAll();
  measureActivities();
  for (let at = inputCount + 1; at < order.length; at++) {
    const node = nodeAt(entry(order.ids, at));
    if (!isTap(node.shape)) attach(node, node.form ? node.form : cheapestForm(node));
  }
  for (let index = 0; index < outputCount; index++) hold(entry(outputs, index));
  beginMove();
  arrange();
  leg.bestScore = Infinity;
  record();
}

/** From how often each node is 1 on the typical patterns of a few blocks. */
function measureActivities(): void {
  const blocks = min(patterns.blocks, 4);
  for (let at = 1; at < order.length; at++) {
    const id = entry(order.ids, at);
    let ones: u64 = 0;
    let all: u64 = 0;
    for (let index = 0; index < blocks; index++) {
      selectBlock(index);
      for (let byte: usize = 0; byte < PLANE_BYTES; byte += 8) {
        const typical = load<u64>(patterns.typical + index * PLANE_BYTES + byte);
        ones += popcnt(typical & load<u64>(planeOf(id) + byte));
        all += popcnt(typical);
      }
    }
    const share = <f32>ones / <f32>max<u64>(1, all);
    nodeAt(id).activity = 2 * share * (1 - share);
  }
}

function record(): void {
  leg.price = price;
  leg.delay = order.delay;
  const score = price + leg.delayPrice * order.delay + LATE_SCORE * max<f32>(0, order.delay - leg.delayLimit);
  if (score >= leg.bestScore || !isWithinBounds()) return;
  leg.bestScore = score;
  memory.copy(leg.bestNodes, nodes, capacity * NODE_BYTES);
  memory.copy(leg.bestOutputs, outputs, 4 * outputCount);
}

/** Tries `steps` moves on the loaded circuit. */
export function anneal(steps: i32): void {
  tabulateCells();
  drawThresholds();
  for (let step = 0; step < steps && order.length > 1; step++) {
    if (step % STEPS_PER_BLOCK == 0) steer();
    // The Metropolis rule, with its random number drawn first: the move is kept if it costs less than this.
    const allowance = -leg.temperature * Mathf.log(uniform());
    selectBlock(block);
    beginMove();
    expectNoGain();
    if (propose(allowance) && judge(allowance)) record();
    else undoMove();
  }
}

function steer(): void {
  steerPrices(leg.aim, leg.steering, leg.leastPrice, leg.wall, leg.strainPrice);
  // Delays are in those of a NAND, so these are NANDs of area for one of delay.
  leg.latenessPrice = max<f32>(0.5, min<f32>(8, leg.latenessPrice * (order.lateness > 0 ? 1.01 : 0.99)));
  findSlacks(leg.delayPrice > 0 ? min(leg.delayLimit, 0.95 * order.delay) : leg.delayLimit);
  block = below(patterns.blocks);
  forgetBaseline();
}

function propose(allowance: f32): bool {
  const id = entry(order.ids, 1 + below(order.length - 1));
  const node = nodeAt(id);
  const choice = below(16);
  if (below(24) == 0) return rewireOutput(block, leg.temperature);
  if (!node.isLive) return false;
  if (isAdder(node.shape))
    return choice < 5 ? reform(id, leg.temperature) : choice < 11 ? swapPins(id) : cheapenAdder(id);
  if (choice == 0 && fuseAdder(id)) return true;
  const mayErr = choice < 9 || node.shape == SOURCE;
  return resubstitute(id, block, mayErr, allowance, leg.temperature, 0.5 * (leg.latenessPrice + leg.delayPrice));
}

function costOfDelay(): f64 {
  return leg.latenessPrice * order.lateness + leg.delayPrice * order.softDelay;
}

/** Times the edited network, then simulates it. If the move does not pay, all but the network itself is put back. */
function judge(allowance: f32): bool {
  const delayCost = costOfDelay();
  const mayGainTime = order.lateness > 0 || leg.delayPrice > 0;
  if (priceChange() > allowance + expectedGain && !mayGainTime) return false;
  if (arrange() && order.length < capacity - HEADROOM) {
    const left = allowance - priceChange() - (costOfDelay() - delayCost);
    if (left + expectedGain > 0 && areErrorsAffordable(left)) return true;
  }
  restoreOrder();
  return false;
}

/** Goes through the blocks, and gives up as soon as those that it has seen make the move look too dear. */
function areErrorsAffordable(budget: f64): bool {
  if (staleCount == 0 && !areOutputsRewired) return budget > 0;
  const blocks = patterns.blocks;
  let hasChanged = false;
  for (let seen = 1; seen <= blocks; seen++) {
    // The block that the move was chosen on flatters it, and so comes last.
    const next = (block + seen) % blocks;
    selectBlock(next);
    for (let index = 0; index < staleCount; index++) schedule(entry(staleIds, index));
    let isSound: bool = true;
    if (propagate() || areOutputsRewired) {
      if (!hasChanged) beginTrial();
      hasChanged = true;
      isSound = measureTrial(next);
    }
    const doubt = BLOCK_NOISE * sqrt(1 / <f64>seen - 1 / <f64>blocks);
    if (isSound && (hasChanged ? trialCost(seen) : 0) < budget + doubt) continue;
    restoreValues();
    return false;
  }
  keepValues();
  if (hasChanged) {
    keepTrial();
    forgetBaseline();
  }
  return true;
}
