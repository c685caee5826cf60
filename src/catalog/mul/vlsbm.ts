import { boothMatrix, boothRows, type BoothRow } from "../../blocks/booth.js";
import { resize, shiftUp, muxBus } from "../../blocks/bus.js";
import { dadda } from "../../blocks/column-reductions.js";
import { sumWords } from "../../blocks/exact-sums.js";
import { subtractWords, type Adder } from "../../blocks/ripple.js";
import { triple } from "../../blocks/triplers.js";
import { selectWord } from "../../blocks/bitwise.js";
import type { Builder } from "../../circuit/builder.js";
import type { Port } from "../../circuit/circuit.js";
import { readPort } from "../../circuit/evaluate.js";
import { simulate, type Bus } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { Random } from "../../support/random.js";
import { define } from "../definition.js";
import { choice, flag, integer } from "../parameters.js";
import { multiplier } from "../shapes.js";
import { speculationPorts } from "../speculation-ports.js";
import { finalAdder } from "./tree-parameters.js";
import { widthFrom } from "./widths.js";

/** The columns below the cut. */
interface LowPart {
  readonly bits: Bus;
  /** What they carry into the upper part. */
  readonly carry: Bus;
  /** A bit for each row that reaches the column under the cut. */
  readonly edge: Bus;
}

const bitsFor = (largest: number): number => 32 - Math.clz32(largest);

function lowPart(net: Builder, rows: readonly BoothRow[], cut: number, adder: Adder): LowPart {
  const starting = rows.filter(({ column }) => column < cut);
  const words = starting.map(({ column, bits }) => shiftUp(bits, column).slice(0, cut));
  const negations = range(cut).map((at) => starting.find(({ column }) => column === at)?.negative ?? net.zero);
  const total = sumWords(net, [...words, negations], cut + bitsFor(starting.length), adder);
  return { bits: total.slice(0, cut), carry: total.slice(cut), edge: words.map((word) => word[cut - 1]) };
}

function countOnes(net: Builder, bits: Bus, plus = 0): Bus {
  const width = bitsFor(bits.length + plus);
  return sumWords(net, [...bits.map((bit) => [bit]), net.constant(plus, width)], width);
}

/** Half of the edge's ones, and a quarter for each row to stand for the columns below it. */
const meanCarry = (net: Builder, { edge }: LowPart): Bus => countOnes(net, edge, edge.length >> 1).slice(1);

const TABLE_SAMPLES = 2 ** 16;

/** For each number of ones on the edge, the carry that comes most often in a fixed sample of uniform operands. */
function likeliestCarry(net: Builder, { carry, edge }: LowPart, operands: Bus): Bus {
  const ones = countOnes(net, edge);
  const { netlist } = net;
  const values = new Int32Array(netlist.gates.length);
  const read = (wires: Bus, lane: number): number => Number(readPort({ name: "", signed: false, wires }, values, lane));
  const counts = range(edge.length + 1).map(() => new Uint32Array(2 ** carry.length));
  const random = new Random(1);
  for (let done = 0; done < TABLE_SAMPLES; done += 32) {
    for (const wire of operands) values[wire] = random.word();
    simulate(netlist, values);
    for (let lane = 0; lane < 32; lane++) counts[read(ones, lane)][read(carry, lane)]++;
  }
  const selects = counts.map((_, count) => net.and(...ones.map((wire, bit) => net.xor(wire, (~count >> bit) & 1))));
  const carries = counts.map((row) => net.constant(row.indexOf(Math.max(...row)), carry.length));
  return selectWord(net, selects, carries);
}

export const vlsbm = define({
  id: "mul/vlsbm",
  title: "Variable-latency speculating Booth multiplier (exact)",
  citation: 'B. John, "FPGA Implementation of Variable-Latency Speculating Booth Multiplier (VLSBM)"',
  fidelity: "reconstruction",
  note: "The paper gives neither z nor the estimator. Both estimators read the ones in the column under the cut: mean adds the mean of the columns below, and table takes the likeliest carry in 65,536 seeded samples.",
  parameters: {
    width: widthFrom(4),
    z: integer("low result bits of the upper part, which absorb a wrong estimate in the first stage", {
      min: 1,
      max: ({ width }) => width - 1,
      default: 4,
    }),
    radix: choice("of the Booth recoding", [8, 4]),
    estimator: choice("how the carry from the lower part is guessed", ["mean", "table"]),
    pipeline: flag("registers before the second stage, so that the final result comes a cycle later"),
    adder: finalAdder("brent-kung"),
  },
  baseline: ({ width, radix, adder }) =>
    `${radix === "8" ? "mul/booth8:" : "mul/tbm:k=0,"}width=${width},adder=${adder}`,
  build: ({ width, z, radix, estimator, pipeline, adder }) =>
    multiplier({ width, signed: true }, (net, a, b) => {
      const cut = width - z;
      const rows = boothRows(net, a, b, { radix, negativeZero: true, tripled: triple(net, a, adder) });
      const low = lowPart(net, rows, cut, adder);
      const guess = estimator === "mean" ? meanCarry(net, low) : likeliestCarry(net, low, [...a, ...b]);
      const upper = boothMatrix(net, rows, 2 * width, cut)
        .plusRow(shiftUp(guess, cut))
        .reduce(dadda)
        .add(adder);

      // The low z bits take the estimate's error. What does not fit them is left to the second stage.
      const room = Math.max(z, low.carry.length) + 2;
      const miss = subtractWords(net, low.carry, guess, room);
      const repaired = adder(net, upper.slice(cut, width), miss).slice(0, room);
      const speculated = [...low.bits, ...repaired.slice(0, z), ...upper.slice(width)];
      const slow = net.or(...repaired.slice(z));

      const staged = (word: Bus): Bus => (pipeline ? net.delay(word) : word);
      const [first, excess] = [staged(speculated), staged(repaired.slice(z))];
      const corrected = adder(net, first.slice(width), resize(excess, width, true)).slice(0, width);
      const high = pipeline ? corrected : muxBus(net, slow, corrected, first.slice(width));
      const probe = (name: string, wires: Bus): Port => ({ name, signed: false, wires, probe: true });
      return [
        ...speculationPorts({ result: [...first.slice(0, width), ...high], speculated, slow, signed: true }),
        probe("carry", low.carry),
        probe("estimate", resize(guess, low.carry.length)),
      ];
    }),
});
