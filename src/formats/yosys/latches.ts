import type { Wire } from "../../circuit/netlist.js";
import type { Deadline } from "../deadline.js";
import { isWritten, type RtlModule, type RtlWire, type Signal } from "./rtlil.js";

/** A bit of a variable that keeps its old value on some path of an `always` block. */
export interface Held {
  readonly bit: Wire;
  readonly variable: RtlWire;
}

/** The values that a block gives to `y` are on wires such as `$0\y[3:0]`. */
export const isFromBlock = (value: Signal): boolean =>
  value.some((chunk) => typeof chunk === "object" && /^\$\d+\\/.test(chunk.wire.name));

/**
 * For each bit of a temporary wire that may hand a variable its own old value, that variable. Yosys's `proc_dlatch`
 * would find the same, but follows every path, and so never ends on a loop of 32 turns with two nested conditions.
 */
export function findLatches(
  module: RtlModule,
  bitsOf: (wire: RtlWire) => readonly Wire[],
  deadline: Deadline,
): Map<Wire, Held> {
  const latches = new Map<Wire, Held>();
  const updates = module.assignments.filter(([, value]) => isFromBlock(value));
  if (updates.length === 0) return latches;

  const bits = (signal: Signal = []): { bit?: Wire; wire?: RtlWire }[] =>
    signal.flatMap((chunk) =>
      typeof chunk === "string"
        ? [...chunk].map(() => ({}))
        : bitsOf(chunk.wire)
            .slice(chunk.low, chunk.low + chunk.width)
            .map((bit) => ({ bit, wire: chunk.wire })),
    );
  const choices = new Map<Wire | undefined, (Wire | undefined)[]>();
  const connect = (target: Signal | undefined, values: Signal): void => {
    const targets = bits(target);
    bits(values).forEach((value, at) => {
      const { bit, wire } = targets[at % targets.length];
      if (wire && !isWritten(wire.name) && !choices.get(bit)?.push(value.bit)) choices.set(bit, [value.bit]);
    });
  };
  for (const [target, value] of module.assignments) connect(target, value);
  for (const { type, pins } of module.cells)
    if (type === "$mux" || type === "$pmux") connect(pins.get("\\Y"), [...pins.get("\\A")!, ...pins.get("\\B")!]);

  for (const [target, value] of updates) {
    const values = bits(value);
    bits(target).forEach(({ bit, wire }, at) => {
      if (bit === undefined || !wire || !isWritten(wire.name)) return;
      deadline.check();
      const reached = new Set([values[at].bit]);
      for (const temporary of reached) {
        for (const choice of choices.get(temporary) ?? []) {
          if (choice === bit) latches.set(temporary!, { bit, variable: wire });
          else reached.add(choice);
        }
      }
    });
  }
  return latches;
}
