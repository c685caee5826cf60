import type { Circuit } from "../../circuit/circuit.js";
import { simulate } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import type { Deadline } from "../deadline.js";
import { openCircuit, type Draft } from "../draft.js";
import { clockingOf, nextState } from "../flip-flops.js";
import type { ReadOptions } from "../options.js";

/** Each batch is 32 runs. */
const [BATCHES, CYCLES] = [8, 300];

/**
 * Runs a clocked draft from its reset on random inputs, until the one output of `test` is 1. That reads the draft's
 * input bits, with the flip-flops last, and they are what is returned.
 */
export function searchFromReset(
  draft: Draft,
  test: Circuit,
  options: ReadOptions,
  deadline?: Deadline,
): number[] | undefined {
  const open = openCircuit(draft);
  const { reset, isActiveLow, initials } = clockingOf(open, draft.flipFlops, options);
  const free = open.inputs.slice(0, -1).flatMap(({ wires }) => wires);
  const next = nextState(open.outputs);
  const [values, tested] = [open, test].map(({ netlist }) => new Int32Array(netlist.gates.length));
  const random = new Random(1);

  for (const batch of range(BATCHES)) {
    let state = initials.map((initial) => -(initial ?? 0));
    for (const cycle of range(CYCLES)) {
      deadline?.check();
      // Later batches hold their inputs for longer, so that a slow operation can finish.
      if (cycle % 2 ** batch === 0) for (const wire of free) values[wire] = random.word();
      if (reset) values[reset.wires[0]] = isActiveLow ? -1 : 0;
      const bits = [...free.map((wire) => values[wire]), ...state];
      tested.set(bits, test.inputs[0].wires[0]);
      simulate(test.netlist, tested);
      const hits = tested[test.outputs[0].wires[0]];
      if (hits !== 0) return bits.map((bit) => (bit >>> (31 - Math.clz32(hits))) & 1);
      values.set(bits, free[0]);
      simulate(open.netlist, values);
      state = next.map((wire) => values[wire]);
    }
  }
  return undefined;
}
