import { Gate, ZERO, type Netlist } from "../../circuit/netlist.js";
import { Machine, type Pointer } from "../../runtime/machine.js";
import { assignSlots, INSTRUCTION_WORDS, Opcode, PLANE_BYTES } from "../programs/program.js";
import { FAULTS_PER_PASS, TALLY_FIELDS, type Experiment, type FaultSimulator } from "./experiment.js";

const VECTOR_BYTES = 16;

const OPCODES: Readonly<Record<number, number>> = {
  [Gate.Not]: Opcode.Not,
  [Gate.And]: Opcode.And,
  [Gate.HalfCarry]: Opcode.And,
  [Gate.Or]: Opcode.Or,
  [Gate.Keep]: Opcode.Or,
  [Gate.Xor]: Opcode.Xor,
  [Gate.HalfSum]: Opcode.Xor,
  [Gate.Mux]: Opcode.Mux,
  [Gate.FullSum]: Opcode.Add,
  [Gate.FullCarry]: Opcode.Add,
};

/** One instruction for each gate, in which its value keeps its wire's number: nothing is folded, so no site is lost. */
function gateByGate({ gates, fanins }: Netlist, firstGate: number): { code: number[]; values: number } {
  const code: number[] = [];
  let values = gates.length;
  for (let node = firstGate; node < gates.length; node++) {
    const unused = OPCODES[gates[node]] === Opcode.Add ? values++ : ZERO;
    const [out, carry] = gates[node] === Gate.FullCarry ? [unused, node] : [node, unused];
    code.push(OPCODES[gates[node]], out, fanins[3 * node], fanins[3 * node + 1], fanins[3 * node + 2], carry);
  }
  return { code, values };
}

export function kernelSimulator(module: WebAssembly.Module, experiment: Experiment): FaultSimulator {
  const { hardware, stimulus, outputs, result } = experiment;
  const { netlist, registers } = hardware;
  const machine = new Machine(module);
  const { kernels } = machine;
  const firstGate = Math.max(netlist.gates.lastIndexOf(Gate.Input) + 1, 2);
  const operandBits = firstGate - 2 - registers.length;
  const next = registers.map((register) => register.next);

  const assembled = gateByGate(netlist, firstGate);
  const { slots, count } = assignSlots(assembled, firstGate, [...outputs, ...next]);
  const base = machine.allocate(count * PLANE_BYTES);
  machine.bytes(base + PLANE_BYTES, PLANE_BYTES).fill(0xff);
  const planeOf = (value: number): Pointer => base + slots[value] * PLANE_BYTES;
  const program = machine.store(
    Int32Array.from(assembled.code, (word, at) => (at % INSTRUCTION_WORDS === 0 ? word : planeOf(word))),
  );
  const [outputList, nextList] = [outputs, next].map((wires) => machine.store(Int32Array.from(wires, planeOf)));
  const [inputs, state] = [2, 2 + operandBits].map((slot) => base + slot * PLANE_BYTES);
  const initial = machine.store(Int32Array.from(registers.flatMap(({ initial }) => Array<number>(4).fill(-initial))));
  const frames = machine.store(stimulus.frames);
  const scratch = machine.allocate(registers.length * PLANE_BYTES + result.bits * VECTOR_BYTES);
  const faultList = machine.allocate(FAULTS_PER_PASS * VECTOR_BYTES);
  const tallies = machine.allocate(8 * stimulus.steps * FAULTS_PER_PASS * TALLY_FIELDS);

  return (faults, { steps, onlyAt }) => {
    const entries = faults.flatMap(({ site, effect }, index) => [
      Math.max(site + 1 - firstGate, 0),
      planeOf(site) + (index + 1) * VECTOR_BYTES,
      effect.and,
      effect.xor,
    ]);
    machine.int32s(faultList, entries.length).set(entries);
    const totals = machine.float64s(tallies, steps * faults.length * TALLY_FIELDS).fill(0);
    for (let run = 0; run < stimulus.runs; run++) {
      kernels.spreadVectors(state, initial, registers.length);
      for (let step = 0; step < steps; step++) {
        const frame = frames + 4 * (run * stimulus.steps + step) * stimulus.frameWords;
        const tally = tallies + 8 * step * faults.length * TALLY_FIELDS;
        const acting = step === (onlyAt ?? step) ? faults.length : 0;
        kernels.spreadVectors(inputs, frame + VECTOR_BYTES, operandBits);
        kernels.runFaulty(program, netlist.gates.length - firstGate, faultList, acting);
        kernels.tallyFaults(
          tally,
          faults.length,
          frame,
          outputList,
          outputs.length,
          result.bits,
          result.signed,
          scratch,
        );
        kernels.clockRegisters(state, nextList, registers.length, scratch);
      }
    }
    return totals;
  };
}
