import { Builder } from "../../circuit/builder.js";
import { simulate, type Netlist, type Wire } from "../../circuit/netlist.js";
import { Machine, type Pointer } from "../../engine/machine.js";
import { BLOCK_INPUTS, Program, type GateKernels } from "../../engine/program.js";
import { buildMapped, type MappedNetlist } from "./mapped.js";
import { PLANE_WORDS, type Stimulus } from "./stimulus.js";

interface ActivityKernels extends GateKernels {
  countOnes(counters: Pointer, planeList: Pointer, count: number): void;
}

/** For each net, how often its settled value changes from one operation to the next. Without `kernels`, in JS. */
export function settledActivity(mapped: MappedNetlist, stimulus: Stimulus, kernels?: WebAssembly.Module): number[] {
  const net = new Builder();
  const wires = buildMapped(net, mapped, net.input(mapped.inputBits));
  const ones = kernels
    ? countInKernels(net.netlist, wires, stimulus, kernels)
    : countInScript(net.netlist, wires, stimulus);
  const total = stimulus.blocks * BLOCK_INPUTS;
  // Two independent inputs differ on a net when one sets it and the other does not.
  return ones.map((count) => 2 * (count / total) * (1 - count / total));
}

let machine: Machine<ActivityKernels> | undefined;

function countInKernels(netlist: Netlist, wires: Wire[], stimulus: Stimulus, kernels: WebAssembly.Module): number[] {
  machine ??= new Machine(kernels);
  machine.reset();
  const program = new Program(machine, netlist, wires);
  const planeList = program.planeList(wires);
  const counters = machine.allocate(8 * wires.length);
  for (let block = 0; block < stimulus.blocks; block++) {
    const planes = stimulus.planes(block);
    machine.int32s(program.inputs, planes.length).set(planes);
    program.run();
    machine.kernels.countOnes(counters, planeList, wires.length);
  }
  return Array.from(machine.int64s(counters, wires.length), Number);
}

function countInScript(netlist: Netlist, wires: Wire[], stimulus: Stimulus): number[] {
  const ones = wires.map(() => 0);
  const values = new Int32Array(netlist.gates.length);
  for (let block = 0; block < stimulus.blocks; block++) {
    const planes = stimulus.planes(block);
    for (let word = 0; word < PLANE_WORDS; word++) {
      for (let bit = 0; bit < planes.length / PLANE_WORDS; bit++) values[2 + bit] = planes[bit * PLANE_WORDS + word];
      simulate(netlist, values);
      for (let index = 0; index < wires.length; index++) ones[index] += onesIn(values[wires[index]]);
    }
  }
  return ones;
}

function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
