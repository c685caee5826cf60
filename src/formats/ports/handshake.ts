// A design that takes several cycles: a pulse starts it, and an output says when its result is ready.
import { Builder } from "../../circuit/builder.js";
import { buildCircuit, copyHardware, operandShapes, type Circuit } from "../../circuit/circuit.js";
import { depthOf, hardwareOf, movePort } from "../../circuit/hardware.js";
import type { Hardware } from "../../circuit/model.js";
import { ONE, simulate, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { isAlwaysZero } from "../../logic/prover.js";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { LIMITS } from "../limits.js";

/** An output, and the level at which it says that the result is ready. */
export interface Done {
  readonly name: string;
  readonly level: number;
}

export interface Timed {
  readonly circuit: Circuit;
  readonly latency?: number;
  /** How the latency was found. */
  readonly account?: string;
}

/** When a design is done, in clock edges from reset. */
interface Timing {
  /** Before this, `done` is still at the level that it has while the design is idle. */
  readonly first: number;
  readonly last: number;
  readonly isConstant: boolean;
}

/** Up to here, every input is tried. */
const MOST_TRIED_BITS = 18;
const BATCHES = 64;

/** The circuit with one more register, which gives an input `level` in the first cycle and the opposite ever after. */
export function pulsed(circuit: Circuit, input: string, level: number): Circuit {
  const hardware = hardwareOf(circuit);
  const operands = circuit.inputs.filter(({ name }) => name !== input);
  return buildCircuit({ name: circuit.name, inputs: operandShapes({ inputs: operands }) }, (net, ...words) => {
    const pulse = net.delay([level ? ZERO : ONE], level);
    const wires = copyHardware(
      net,
      hardware,
      circuit.inputs.flatMap((port) => words[operands.indexOf(port)] ?? pulse),
    );
    return hardware.outputs.map((port) => movePort(port, wires));
  });
}

/**
 * The circuit and the latency at which it gives, for every input, the outputs that it has when it is first done.
 * Without a `done`, that is when its registers stop changing. There is no answer if some input is never done.
 */
export function awaitResult(circuit: Circuit, done: Done | undefined): Timed | undefined {
  const hardware = hardwareOf(circuit);
  const width = circuit.inputs.flatMap(({ wires }) => wires).length;
  const timing = timeRuns(hardware, width, done);
  if (!timing) return undefined;
  const { first, last, isConstant } = timing;
  const isProved = width <= MOST_TRIED_BITS || isAlwaysDone(hardware, width, done, timing);
  const edges = `${isConstant && isProved ? "" : "at most "}${last} clock edge${last === 1 ? "" : "s"}`;
  const when = done ? `${done.name} is ${done.level}` : "its registers stop changing";
  const doubt = isProved ? "" : ` on ${32 * BATCHES} seeded inputs, which is no proof for the others`;
  const latency = Math.max(last, ...hardware.outputs.map(({ wires }) => depthOf(hardware, wires)));
  const needsCapture = done && !(isConstant && isProved && latency === last);
  return {
    circuit: needsCapture ? capturing(circuit, done, first) : circuit,
    latency,
    account: `the result is read when ${when}, after ${edges}${doubt}`,
  };
}

const doneWire = ({ outputs }: Hardware, { name }: Done): Wire => outputs.find((port) => port.name === name)!.wires[0];

/** Simulates all inputs, or corners and seeded ones, 32 at a time. */
function timeRuns(hardware: Hardware, width: number, done: Done | undefined): Timing | undefined {
  const { netlist, registers } = hardware;
  const runs = stimuli(width).map((bits) => ({ bits, state: registers.map(({ initial }) => -initial), waiting: -1 }));
  const values = new Int32Array(netlist.gates.length);
  let first: number | undefined;
  const ends = new Set<number>();
  for (let cycle = 0, open = runs; cycle <= LIMITS.handshakeCycles; cycle++) {
    const levels = open.map((run) => {
      values.set([...run.bits, ...run.state], ONE + 1);
      simulate(netlist, values);
      const changing = registers.reduce((lanes, { next }, at) => lanes | (values[next] ^ run.state[at]), 0);
      run.state = registers.map(({ next }) => values[next]);
      return { changing, ready: done ? values[doneWire(hardware, done)] ^ (done.level - 1) : ~changing };
    });
    if (first === undefined && levels.some(({ ready }) => ready !== -1)) first = Math.max(cycle, 1);
    // A `done` that never falls says nothing, and one that is low in a design at rest never rises.
    if (first === undefined && levels.every(({ changing }) => changing === 0)) return undefined;
    if (first === undefined || cycle < first) continue;
    for (const [at, { ready, changing }] of levels.entries()) {
      if (open[at].waiting & ready) ends.add(cycle);
      open[at].waiting &= ~ready;
      if (open[at].waiting & ~changing) return undefined;
    }
    open = open.filter(({ waiting }) => waiting !== 0);
    if (open.length === 0) return { first, last: cycle, isConstant: ends.size === 1 };
  }
  return undefined;
}

/** A word of 32 lanes for each input bit. The time that a design takes tends to follow the ones in an operand. */
function stimuli(width: number): number[][] {
  const lanes = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];
  if (width <= MOST_TRIED_BITS)
    return range(2 ** Math.max(width - 5, 0)).map((batch) =>
      range(width).map((bit) => (lanes[bit] ?? -((batch >> (bit - 5)) & 1)) | 0),
    );
  const random = new Random(1);
  return range(BATCHES).map((batch) => {
    let run = 0;
    return range(width).map(() => {
      // Long runs of equal bits give operands of all ones or all zeros beside each other.
      const flips = range(batch % 6).reduce((word) => word & random.word(), random.word());
      return (run = (run === 0 ? random.word() : run) ^ flips);
    });
  });
}

/** Whether it is proved that every input is done in time: in the last cycle and no sooner, if that is what was seen. */
function isAlwaysDone(hardware: Hardware, width: number, done: Done | undefined, timing: Timing): boolean {
  const net = new Builder();
  const operands = net.input(width);
  let state: Bus = hardware.registers.map(({ initial }) => initial);
  const ready: Wire[] = [];
  for (let cycle = 0; cycle <= timing.last; cycle++) {
    if (net.netlist.gates.length > LIMITS.gates) return false;
    const wires = net.copy(hardware.netlist, [...operands, ...state]);
    const next = hardware.registers.map(({ next }) => wires[next]);
    const isAtRest = (): Wire => net.nor(...next.map((wire, at) => net.xor(wire, state[at])));
    if (cycle >= timing.first) ready.push(done ? net.xor(wires[doneWire(hardware, done)], 1 - done.level) : isAtRest());
    state = next;
  }
  const isEarly = done && timing.isConstant ? net.or(...ready.slice(0, -1)) : ZERO;
  const fails = net.or(net.nor(...ready), isEarly);
  return isAlwaysZero(net.netlist, fails);
}

/** The circuit with registers that keep its outputs from the first cycle, counted from `first`, in which it is done. */
function capturing(circuit: Circuit, done: Done, first: number): Circuit {
  const hardware = hardwareOf(circuit);
  return buildCircuit({ name: circuit.name, inputs: operandShapes(circuit) }, (net, ...words) => {
    const wires = copyHardware(net, hardware, words.flat());
    const [hasBegun] = range(first).reduce<Bus>((late) => net.delay(late), [ONE]);
    const wasDone = net.register(1);
    const isDone = net.and(hasBegun, net.xor(wires[doneWire(hardware, done)], 1 - done.level));
    wasDone.load([net.or(wasDone.value[0], isDone)]);
    return hardware.outputs.map((port) => {
      const kept = net.register(port.wires.length);
      const shown = port.wires.map((wire, bit) => net.mux(wasDone.value[0], kept.value[bit], wires[wire]));
      kept.load(shown);
      return { ...port, wires: shown };
    });
  });
}
