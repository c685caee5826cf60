import { readPort } from "../../circuit/evaluate.js";
import { Gate, gateOutput, ONE } from "../../circuit/netlist.js";
import { abs } from "../../support/integers.js";
import { STREAM_WORDS, TALLY_FIELDS, type Experiment, type Fault, type FaultSimulator } from "./experiment.js";

/** One copy of the circuit, on 32 streams. */
class Copy {
  readonly values: Int32Array;
  #state: number[];

  constructor(readonly experiment: Experiment) {
    this.values = new Int32Array(experiment.hardware.netlist.gates.length);
    this.values[ONE] = -1;
    this.#state = experiment.hardware.registers.map(({ initial }) => -initial);
  }

  /** `at` is the first word of the streams' frame. */
  step(at: number, fault?: Fault): void {
    const { hardware, stimulus } = this.experiment;
    const { gates, fanins } = hardware.netlist;
    const { values } = this;
    const firstRegister = stimulus.frameWords / STREAM_WORDS + 1;
    for (let node = 2, pin = 6; node < gates.length; node++, pin += 3) {
      if (node < firstRegister) values[node] = stimulus.frames[at + (node - 1) * STREAM_WORDS];
      else if (gates[node] === Gate.Input) values[node] = this.#state[node - firstRegister];
      else
        values[node] = gateOutput(gates[node], values[fanins[pin]], values[fanins[pin + 1]], values[fanins[pin + 2]]);
      if (node === fault?.site) values[node] = (values[node] & fault.effect.and) ^ fault.effect.xor;
    }
    this.#state = hardware.registers.map(({ next }) => values[next]);
  }
}

export function scriptSimulator(experiment: Experiment): FaultSimulator {
  const { stimulus, outputs, result } = experiment;
  const port = { name: "result", signed: result.signed, wires: outputs.slice(0, result.bits) };

  function score(tally: Float64Array, sound: Copy, faulty: Copy, mask: number): void {
    const wrong = mask & outputs.reduce((any, wire) => any | (sound.values[wire] ^ faulty.values[wire]), 0);
    for (let stream = 0; stream < 32; stream++) {
      if (!((wrong >>> stream) & 1)) continue;
      const distance = Number(abs(readPort(port, faulty.values, stream) - readPort(port, sound.values, stream)));
      tally[0]++;
      tally[1] += distance;
      tally[2] = Math.max(tally[2], distance);
    }
  }

  return (faults, { steps, onlyAt }) => {
    const totals = new Float64Array(steps * faults.length * TALLY_FIELDS);
    for (let run = 0; run < stimulus.runs; run++) {
      for (let word = 0; word < STREAM_WORDS; word++) {
        const [sound, copies] = [new Copy(experiment), faults.map(() => new Copy(experiment))];
        for (let step = 0; step < steps; step++) {
          const at = (run * stimulus.steps + step) * stimulus.frameWords + word;
          if (stimulus.frames[at] === 0) break;
          sound.step(at);
          copies.forEach((copy, index) => {
            copy.step(at, step === (onlyAt ?? step) ? faults[index] : undefined);
            score(totals.subarray((step * faults.length + index) * TALLY_FIELDS), sound, copy, stimulus.frames[at]);
          });
        }
      }
    }
    return totals;
  };
}
