import { Builder } from "../../../circuit/builder.js";
import type { Wire } from "../../../circuit/netlist.js";
import { pauseFor } from "../../../runtime/pause.js";
import type { InputBlock } from "../../../engine/inputs/block.js";
import { InexactError } from "../../../support/errors.js";
import { buildMapped, type MappedNetlist } from "../../../mapping/mapped.js";
import { kernelCounter, scriptCounter } from "./ones-counter.js";
import { criticalDelay } from "../../../mapping/timing.js";
import { TimedSimulation } from "./waveforms.js";
import type { Workload } from "../../inputs/workload.js";

/** How many inputs are drawn by default. */
export const SETTLED_SAMPLES = 32768;
export const TIMED_SAMPLES = 8192;

export interface Activity {
  /** For each net, its mean number of changes in one operation. */
  readonly toggles: readonly number[];
  readonly inputs: number;
}

interface Run {
  /** Absent for the fallback. */
  readonly kernels?: WebAssembly.Module;
  readonly signal?: AbortSignal;
}

/** Counts the changes of settled values alone, as if cells took no time. */
export async function settledActivity(
  mapped: MappedNetlist,
  { isOrdered, blocks }: Workload,
  run: Run,
): Promise<Activity> {
  const net = new Builder();
  if (isOrdered) {
    const [now, before] = [net.input(mapped.inputBits), net.input(mapped.inputBits)];
    const earlier = buildMapped(net, mapped, before);
    const changes = buildMapped(net, mapped, now).map((wire, index) => net.xor(wire, earlier[index]));
    const { ones, inputs } = await countOnes(net, changes, withPrevious(blocks, mapped.inputBits), run);
    return { toggles: perStep(ones, inputs - 1), inputs };
  }
  const { ones, inputs } = await countOnes(net, buildMapped(net, mapped, net.input(mapped.inputBits)), blocks, run);
  // Two independent inputs differ on a net when one sets it and the other does not.
  return { toggles: ones.map((count) => 2 * (count / inputs) * (1 - count / inputs)), inputs };
}

/** Counts every change on the way to the settled values. */
export async function timedActivity(mapped: MappedNetlist, { blocks }: Workload, { signal }: Run): Promise<Activity> {
  const simulation = new TimedSimulation(mapped);
  const period = 2 * criticalDelay(mapped) + 1;
  const pause = pauseFor(signal);
  const changes = new Array<number>(mapped.nets).fill(0);
  let [inputs, steps] = [0, 0];
  for await (const block of blocks) {
    simulation.run(block, period, (net, { times }) => (changes[net] += times.length));
    inputs += block.count;
    steps += block.count - 1;
    await pause();
  }
  return { toggles: perStep(changes, steps), inputs };
}

export function checkSteps(steps: number): void {
  if (steps === 0) throw new InexactError("option", "nothing switches in a trace of one row: give at least two");
}

function perStep(changes: readonly number[], steps: number): number[] {
  checkSteps(steps);
  return changes.map((count) => count / steps);
}

async function countOnes(
  { netlist }: Builder,
  wires: readonly Wire[],
  blocks: Workload["blocks"],
  { kernels, signal }: Run,
): Promise<{ ones: number[]; inputs: number }> {
  const counter = kernels ? kernelCounter(netlist, wires, kernels) : scriptCounter(netlist, wires);
  const pause = pauseFor(signal);
  let inputs = 0;
  for await (const block of blocks) {
    counter.add(block);
    inputs += block.count;
    await pause();
  }
  return { ones: counter.finish(), inputs };
}

/** Puts the input before each one beside it, `bits` further up. The very first input follows itself. */
async function* withPrevious(blocks: Workload["blocks"], bits: number): AsyncGenerator<InputBlock> {
  let last: number[] | undefined;
  for await (const { count, fields } of blocks) {
    const previous = fields.map(({ offset, width, lanes }, index) => {
      const moved = lanes.slice().copyWithin(1, 0);
      if (last) moved[0] = last[index];
      return { offset: offset + bits, width, lanes: moved };
    });
    last = fields.map(({ lanes }) => lanes[count - 1]);
    yield { count, fields: [...fields, ...previous] };
  }
}
