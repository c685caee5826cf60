import type { InputBlock } from "../../../engine/inputs/block.js";
import { FIRST_INPUT, type MappedNetlist, type Net } from "../../../mapping/mapped.js";
import { delaysOf } from "../../../mapping/timing.js";
import type { TruthTable } from "../../../logic/truth-table.js";

/** A net's value at the start, and the times at which it changes, in ns. */
export interface Waveform {
  readonly initial: number;
  readonly times: Float64Array;
}

/** Times closer than this are the same: they differ only by rounding. */
export const INSTANT = 1e-7;

/** Runs a mapped netlist on the delays of static timing, one cell at a time over a whole block of inputs. */
export class TimedSimulation {
  readonly #mapped: MappedNetlist;
  readonly #delays: Float64Array;
  /** By net: the last instance that reads it, after which its waveform can go. */
  readonly #lastReaders: Int32Array;
  #scratch = new Float64Array(0);

  constructor(mapped: MappedNetlist) {
    this.#mapped = mapped;
    this.#delays = delaysOf(mapped);
    this.#lastReaders = new Int32Array(mapped.nets);
    mapped.instances.forEach(({ inputs }, index) => {
      for (const net of inputs) this.#lastReaders[net] = index;
    });
  }

  isInput(net: Net): boolean {
    return net < FIRST_INPUT + this.#mapped.inputBits;
  }

  /** The circuit starts settled on the block's first input, and input k follows at k·`period`. Shows every net once. */
  run({ count, fields }: InputBlock, period: number, visit: (net: Net, waveform: Waveform) => void): void {
    const waveforms = new Map<Net, Waveform>();
    const add = (net: Net, waveform: Waveform): void => {
      waveforms.set(net, waveform);
      visit(net, waveform);
    };
    for (const constant of [0, 1]) add(constant, { initial: constant, times: new Float64Array(0) });
    for (const { offset, width, lanes } of fields) {
      for (let bit = 0; bit < width; bit++) {
        const times: number[] = [];
        for (let k = 1; k < count; k++) if (((lanes[k] ^ lanes[k - 1]) >>> bit) & 1) times.push(k * period);
        add(FIRST_INPUT + offset + bit, { initial: (lanes[0] >>> bit) & 1, times: Float64Array.from(times) });
      }
    }
    this.#mapped.instances.forEach(({ cell, inputs, outputs }, index) => {
      const pins = inputs.map((net) => waveforms.get(net)!);
      outputs.forEach((net, output) => add(net, this.#respond(cell.tables[output], pins, this.#delays[net])));
      for (const net of inputs) if (this.#lastReaders[net] === index) waveforms.delete(net);
    });
  }

  /** The delay is inertial: a pulse shorter than it does not get through. */
  #respond(table: TruthTable, pins: readonly Waveform[], delay: number): Waveform {
    const most = pins.reduce((total, { times }) => total + times.length, 0);
    if (this.#scratch.length < most) this.#scratch = new Float64Array(2 * most);
    const changes = this.#scratch;
    const cursors = new Int32Array(pins.length);
    const upcoming = Float64Array.from(pins, ({ times }) => (times.length > 0 ? times[0] : Infinity));
    let row = pins.reduce((bits, { initial }, pin) => bits | (initial << pin), 0);
    const initial = (table >> row) & 1;
    let count = 0;
    for (let pin = earliest(upcoming); upcoming[pin] < Infinity;) {
      const now = upcoming[pin];
      const { times } = pins[pin];
      upcoming[pin] = ++cursors[pin] < times.length ? times[cursors[pin]] : Infinity;
      row ^= 1 << pin;
      pin = earliest(upcoming);
      if (upcoming[pin] < now + INSTANT || ((table >> row) & 1) === (initial ^ (count & 1))) continue;
      if (count > 0 && changes[count - 1] > now + INSTANT) count--;
      else changes[count++] = now + delay;
    }
    return { initial, times: changes.slice(0, count) };
  }
}

function earliest(times: Float64Array): number {
  let first = 0;
  for (let index = 1; index < times.length; index++) if (times[index] < times[first]) first = index;
  return first;
}
