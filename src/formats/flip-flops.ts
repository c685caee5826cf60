// A reader cuts a clocked design open at its flip-flops, so that all else sees plain logic. This closes it again.
import { Builder } from "../circuit/builder.js";
import { buildCircuit, operandShapes, type Circuit, type Port } from "../circuit/circuit.js";
import { hardwareOf, movePort } from "../circuit/hardware.js";
import { coneOf, Gate, ONE, ZERO, type Bus, type Wire } from "../circuit/netlist.js";
import { InexactError } from "../support/errors.js";
import type { ReadOptions } from "./options.js";
import { findPort, isBit } from "./ports/buses.js";
import { malformed, printable } from "./source.js";

export interface FlipFlop {
  readonly name: string;
  readonly place: string;
  readonly value: Wire;
  readonly data: Wire;
  /** Rises at the active edge. `ZERO` where the format names no clock. */
  readonly clock: Wire;
  /** An asynchronous reset, already part of `data`; or `ZERO`. */
  readonly clear: Wire;
  readonly initial?: 0 | 1;
}

const PINS = ["data", "clock", "clear"] as const;

/** The ports that an open circuit has after its own. */
export function openPorts(flipFlops: readonly FlipFlop[]): Record<"inputs" | "outputs", Port[]> {
  const ports = (...pins: readonly ("value" | (typeof PINS)[number])[]): Port[] =>
    pins.map((pin) => ({ name: `of a flip-flop (${pin})`, signed: false, wires: flipFlops.map((one) => one[pin]) }));
  return flipFlops.length > 0 ? { inputs: ports("value"), outputs: ports(...PINS) } : { inputs: [], outputs: [] };
}

/** What the flip-flops load, from the outputs of an open circuit. */
export const nextState = (outputs: readonly Port[]): Bus => outputs.at(-PINS.length)!.wires;

interface Clocking {
  readonly clock?: Port;
  readonly reset?: Port;
  readonly isActiveLow: boolean;
  /** Of each flip-flop, where the reset or the source gives one. */
  readonly initials: readonly (Wire | undefined)[];
}

const refuse = ({ place, name }: FlipFlop, problem: string): Error => malformed(place, printable(`${name} ${problem}`));

const known = (values: readonly (Wire | undefined)[]): number => values.filter((value) => value !== undefined).length;

export function clockingOf(open: Circuit, flipFlops: readonly FlipFlop[], options: ReadOptions): Clocking {
  const inputs = open.inputs.slice(0, -1);
  const [, clocks, clears] = open.outputs.slice(-PINS.length).map(({ wires }) => wires);
  const sourceOf = (wire: Wire): Port | undefined => {
    const plain = open.netlist.gates[wire] === Gate.Not ? open.netlist.fanins[3 * wire] : wire;
    return inputs.find((port) => isBit(port) && port.wires[0] === plain);
  };

  const clock = sourceOf(clocks[0]);
  const stray = clocks.findIndex((wire) => wire !== clocks[0] || (wire !== ZERO && !clock));
  if (stray >= 0)
    throw refuse(flipFlops[stray], "has a clock of its own; all flip-flops must share one edge of one input");
  const logic = open.outputs.slice(0, 1 - PINS.length).flatMap(({ wires }) => wires);
  if (clock && coneOf(open.netlist, logic)[clock.wires[0]])
    throw refuse(flipFlops[0], `has the clock ${clock.name}, which logic reads too`);

  const reset =
    options.reset === undefined
      ? (sourceOf(clears.find((wire) => wire !== ZERO) ?? ZERO) ??
        inputs.find((port) => isBit(port) && /rst|reset/i.test(port.name.replace(/first|burst|worst/i, ""))))
      : findPort(inputs, options.reset, "input");
  if (reset && !isBit(reset)) throw new InexactError("option", `the reset ${printable(reset.name)} must be one bit`);
  const unruly = clears.findIndex((wire) => wire !== ZERO && (!reset || sourceOf(wire) !== reset));
  if (unruly >= 0)
    throw refuse(flipFlops[unruly], "is cleared asynchronously, by something other than the one reset input");

  const [low, high] = [ZERO, ONE].map((level) => (reset ? resetValues(open, reset.wires[0], level) : []));
  const isActiveLow = known(low) > known(high) || (known(low) === known(high) && /n$|^n/i.test(reset?.name ?? ""));
  const initials = flipFlops.map(({ initial }, index) => (isActiveLow ? low : high)[index] ?? initial);
  return { clock, reset, isActiveLow, initials };
}

/** Makes registers of the flip-flops. The clock goes, and so does the reset, once it has given their initial values. */
export function closeRegisters(open: Circuit, flipFlops: readonly FlipFlop[], options: ReadOptions): Circuit {
  if (flipFlops.length === 0) return open;
  const { clock, reset, isActiveLow, initials } = clockingOf(open, flipFlops, options);
  const inputs = open.inputs.slice(0, -1);
  const removed = [clock, reset && !(reset.name in (options.set ?? {})) ? reset : undefined];
  const operands = inputs.filter((port) => !removed.includes(port));
  if (operands.length === 0) throw refuse(flipFlops[0], "is in a design with no inputs but its clock and its reset");
  const circuit = buildCircuit({ name: open.name, inputs: operandShapes({ inputs: operands }) }, (net, ...words) => {
    const registers = initials.map((initial) => net.register(1, initial));
    const idle = (port: Port): Bus => [port === reset && isActiveLow ? ONE : ZERO];
    const bits = inputs.flatMap((port) => words[operands.indexOf(port)] ?? idle(port));
    const { netlist, outputs } = hardwareOf(open);
    const wires = net.copy(netlist, [...bits, ...registers.map(({ value }) => value[0])], true);
    nextState(outputs).forEach((wire, index) => registers[index].load([wires[wire]]));
    return outputs.slice(0, -PINS.length).map((port) => movePort(port, wires));
  });

  const unset = flipFlops.length - known(initials);
  const parts = [
    `${flipFlops.length} flip-flop${flipFlops.length > 1 ? "s" : ""}${clock ? ` on ${clock.name}` : ""}`,
    ...(reset ? [`reset by ${reset.name}=${isActiveLow ? 0 : 1}`] : []),
    ...(unset > 0 ? [`${unset} with no initial value, taken as 0`] : []),
  ];
  options.onNote?.(printable(`${open.name}: ${parts.join(", ")}`));
  return circuit;
}

/** What each flip-flop comes to hold while an input stays at a level, whatever the others do. */
function resetValues({ netlist, inputs, outputs }: Circuit, reset: Wire, level: Wire): (Wire | undefined)[] {
  const { wires: state } = inputs.at(-1)!;
  for (let values: (Wire | undefined)[] = state.map(() => undefined); ;) {
    const net = new Builder();
    const free = net.input(state.at(-1)! - 1);
    const held = free.map((wire) => (wire === reset ? level : (values[wire - state[0]] ?? wire)));
    const wires = net.copy(netlist, held);
    const next = nextState(outputs).map((wire) => (wires[wire] <= ONE ? wires[wire] : undefined));
    if (next.every((value, index) => value === values[index])) return next;
    values = next;
  }
}
