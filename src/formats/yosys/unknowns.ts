import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, type Circuit, type Port } from "../../circuit/circuit.js";
import { faninsOf, Gate, ONE, simulate, ZERO, type Bus, type Wire } from "../../circuit/netlist.js";
import { range } from "../../support/arrays.js";
import { writeBlif } from "../blif/write.js";
import type { Deadline } from "../deadline.js";
import { copyKnown, wiredUnknowns, type Draft, type Unknown } from "../draft.js";
import type { ReadOptions } from "../options.js";
import { malformed, printable } from "../source.js";
import { tabulate } from "../tables/table.js";
import { searchFromReset } from "./reachable.js";
import type { Yosys } from "./run.js";

/**
 * Throws if some input lets an unknown value through to an output. Being wired to one is not enough: a `default` of
 * `x` after all real cases, or a latch that is open on every path, is sound.
 */
export async function checkUnknowns(
  draft: Draft,
  yosys: Yosys,
  options: ReadOptions,
  deadline?: Deadline,
): Promise<void> {
  const [first] = wiredUnknowns(draft);
  if (!first) return;
  const width = draft.inputs.flatMap(({ wires }) => wires).length;
  const results = draft.outputs.flatMap(({ wires }) => wires);
  // The ports after the first are for tracing the cause.
  const spread = buildCircuit({ name: "spread", inputs: [{ name: "in", width }] }, (net, input) => {
    const { values, unknown } = spreadUnknowns(net, draft, input);
    const port = (name: string, wires: Bus): Port => ({ name, signed: false, wires });
    return [
      port("shows", [net.or(...results.map((wire) => unknown[wire]))]),
      port("values", [...values]),
      port("unknown", unknown),
    ];
  });
  const [shows, valuePort, unknownPort] = spread.outputs;
  if (shows.wires[0] === ZERO) return;

  deadline?.check();
  let witness = await findWitness({ ...spread, outputs: [shows] }, yosys, first);
  const isClocked = draft.flipFlops.length > 0;
  if (witness && isClocked) {
    // Such as the spare values of a counter, or of a state machine's register.
    witness = searchFromReset(draft, { ...spread, outputs: [shows] }, options, deadline);
    if (!witness)
      options.onNote?.(`${first.place}: ${first.problem}, but only in states that random runs from reset never reach`);
  }
  if (!witness) return;

  const state = new Int32Array(spread.netlist.gates.length);
  spread.inputs[0].wires.forEach((wire, bit) => (state[wire] = witness[bit]));
  simulate(spread.netlist, state);
  const valueOf = (node: Wire): number => state[valuePort.wires[node]] & 1;
  const isUnknown = (node: Wire): boolean => (state[unknownPort.wires[node]] & 1) === 1;
  let node = results.find(isUnknown)!;
  while (!draft.unknowns.has(node)) {
    const fanins = faninsOf(draft.netlist, node);
    const isChoice = draft.netlist.gates[node] === Gate.Mux && !isUnknown(fanins[0]);
    node = isChoice ? fanins[2 - valueOf(fanins[0])] : fanins.find(isUnknown)!;
  }
  const { place, problem } = draft.unknowns.get(node)!;
  const operands = draft.inputs
    .slice(0, isClocked ? -1 : undefined)
    .map(({ name, wires }) => `${name}=${BigInt(`0b${wires.map(valueOf).reverse().join("")}`)}`);
  const output = draft.outputs.find(({ wires }) => wires.some(isUnknown))!;
  const holder = draft.flipFlops.find(({ data }) => isUnknown(data))?.name ?? `the output ${output.name}`;
  const when = shows.wires[0] === ONE ? "" : ` when ${operands.slice(0, 8).join(", ")}`;
  throw malformed(place, `${problem} (${printable(`${holder} has no value${when}`)})`);
}

/** Gates times inputs up to which trying every input is quicker than a SAT solver. */
const MOST_TRIALS = 2 ** 32;

/** The bits of an input for which the one output of `test` is 1, if there is such an input. */
async function findWitness(test: Circuit, yosys: Yosys, suspect: Unknown): Promise<number[] | undefined> {
  const { length: width } = test.inputs[0].wires;
  if (test.outputs[0].wires[0] === ONE) return range(width).fill(0);
  if (width <= 20 && test.netlist.gates.length * 2 ** width <= MOST_TRIALS) {
    const index = tabulate(test).entries.indexOf(1);
    return index < 0 ? undefined : range(width).map((bit) => (index >> bit) & 1);
  }
  const script = "read_blif -wideports spread.blif; opt_clean; sat -set shows 1 -show-inputs";
  const { output } = await yosys({ script, files: { "spread.blif": writeBlif(test) }, verbose: true });
  if (output.includes("no model found")) return undefined;
  const model = /^\s*\\in\s.*\s([01]+)$/m.exec(output);
  if (!model) throw malformed(suspect.place, suspect.problem);
  return [...model[1]].map(Number).reverse();
}

/** For each node of the draft, its value and whether that is unknown, by the rules of a Verilog simulator. */
function spreadUnknowns(net: Builder, draft: Draft, input: Bus): { values: Int32Array; unknown: Wire[] } {
  const values = copyKnown(net, draft, input);
  const unknown: Wire[] = [];
  draft.netlist.gates.forEach((gate, node) => {
    const fanins = faninsOf(draft.netlist, node);
    const [x, y] = fanins.map((wire) => values[wire]);
    const flags = fanins.map((wire) => unknown[wire]);
    const [ux, uy, uz] = flags;
    if (gate === Gate.Input) unknown.push(draft.unknowns.has(node) ? ONE : ZERO);
    else if (flags.every((flag) => flag === ZERO)) unknown.push(ZERO);
    else if (gate === Gate.Mux) unknown.push(net.or(ux, net.mux(x, uy, uz)));
    else if (gate === Gate.And || gate === Gate.HalfCarry)
      unknown.push(net.or(net.and(ux, net.or(y, uy)), net.and(uy, x)));
    else if (gate === Gate.Or) unknown.push(net.or(net.and(ux, net.or(net.not(y), uy)), net.and(uy, net.not(x))));
    else unknown.push(net.or(...flags));
  });
  return { values, unknown };
}
