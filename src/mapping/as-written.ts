// A netlist of plain gates may be a cover already, as those that `approximate` makes are: each cell written out on the very
// wires that it reads. Mapping it afresh forgets those polarities, and seldom finds as good a set again.
import { FANIN_COUNTS, Gate, ONE, type Wire } from "../circuit/netlist.js";
import { mergeCuts, trivialCut, type Cut } from "../logic/cuts.js";
import type { Literal } from "../logic/gate-graph.js";
import { flipped } from "../logic/truth-table.js";
import { inputBitsOf, type Cycle } from "./cycle.js";
import type { CellLibrary } from "./libraries/library.js";
import { FIRST_INPUT, withBuffers, type Instance, type MappedNetlist, type Net } from "./mapped.js";
import { matcherOf, type Match } from "./matching.js";

/** The cover whose cells read only wires that the netlist has. There is none if it has adders or kept wires, or a gate that no cell fits. */
export function coverAsWritten(cycle: Cycle, library: CellLibrary): MappedNetlist | undefined {
  const { gates, fanins } = cycle.netlist;
  if (gates.some((gate) => gate > Gate.Mux)) return undefined;
  const matcher = matcherOf(library);
  const options = { ...matcher.cutOptions, keepsSupersets: true };
  /** Here a literal is twice a wire that is no inverter, plus 1 for its complement. */
  const literalOf = (wire: Wire): Literal => (gates[wire] === Gate.Not ? 2 * fanins[3 * wire] + 1 : 2 * wire);
  const roots = cycle.outputs.flatMap(({ wires }) => wires.map(literalOf));
  const readers = new Int32Array(gates.length);
  for (const root of roots) readers[root >> 1]++;
  gates.forEach((gate, wire) => {
    for (let pin = 0; gate > Gate.Not && pin < FANIN_COUNTS[gate]; pin++)
      readers[literalOf(fanins[3 * wire + pin]) >> 1]++;
  });

  // Forward: the cheapest cell for each literal. An inverter marks the end of a cell, so what lies behind one is paid for.
  const endsCell = new Uint8Array(gates.length).map((_, wire) => Number(gates[wire] <= Gate.Input));
  gates.forEach((gate, wire) => gate === Gate.Not && (endsCell[fanins[3 * wire]] = 1));
  const cuts: Cut[][] = [];
  const cells = new Array<Match | undefined>(2 * gates.length);
  const flows = new Float64Array(2 * gates.length);
  const inverterSize = matcher.inverter(0).size;
  const flowOf = (literal: Literal): number => Math.min(flows[literal], flows[literal ^ 1] + inverterSize);
  const shareOf = (literal: Literal): number => {
    if (!endsCell[literal >> 1] || flowOf(literal) === Infinity) return flowOf(literal) / readers[literal >> 1];
    // To read the wire before that inverter takes another.
    return literal & 1 || gates[literal >> 1] <= Gate.Input ? 0 : inverterSize;
  };
  gates.forEach((gate, wire) => {
    const [x, y, z] = fanins.subarray(3 * wire);
    const behind =
      gate === Gate.Not
        ? cuts[x].map((cut) => ({ ...cut, table: flipped(cut.table, 1) }))
        : gate > Gate.Not
          ? mergeCuts(gate, 2 * x, 2 * y, 2 * z, cuts, options)
          : [];
    cuts.push([trivialCut(wire), ...behind]);
    flows[2 * wire + 1] = Infinity;
    if (gate <= Gate.Not) return;
    for (const literal of [2 * wire, 2 * wire + 1]) {
      flows[literal] = Infinity;
      for (const match of matcher.gates(literal, behind)) {
        if (match.inputs.some((input) => input & 1)) continue;
        const inputs = match.inputs.map((input) => literalOf(input >> 1));
        const flow = inputs.reduce((total, input) => total + shareOf(input), match.size);
        if (flow < flows[literal]) [cells[literal], flows[literal]] = [{ ...match, inputs }, flow];
      }
    }
  });
  if (roots.some((root) => flowOf(root) === Infinity)) return undefined;

  // Backward: which literals are needed, and which of those an inverter makes.
  const [isNeeded, isInverted] = [new Uint8Array(flows.length), new Uint8Array(flows.length)];
  for (const root of roots) isNeeded[root] = 1;
  for (let wire = gates.length - 1; wire > ONE; wire--) {
    const wanted = [2 * wire, 2 * wire + 1].filter((literal) => isNeeded[literal]);
    if (wanted.length === 0) continue;
    const costOf = (made: Literal): number => flows[made] + (isNeeded[made ^ 1] ? inverterSize : 0);
    const made = 2 * wire + Number(costOf(2 * wire + 1) < costOf(2 * wire));
    isNeeded[made] = 1;
    isInverted[made ^ 1] = 1;
    for (const input of cells[made]?.inputs ?? []) isNeeded[input] = 1;
  }

  const inputBits = inputBitsOf(cycle);
  const netOf = new Int32Array(flows.length).map((_, literal) => literal >> 1);
  const instances: Instance[] = [];
  let nets: Net = FIRST_INPUT + inputBits;
  for (let wire = FIRST_INPUT; wire < gates.length; wire++) {
    const first = 2 * wire + isInverted[2 * wire];
    for (const literal of [first, first ^ 1]) {
      const match = isInverted[literal] ? matcher.inverter(literal) : cells[literal];
      if (!match || !isNeeded[literal]) continue;
      instances.push({ cell: match.cell, inputs: match.inputs.map((input) => netOf[input]), outputs: [nets] });
      netOf[literal] = nets++;
    }
  }
  return withBuffers({ library, inputBits, nets, instances, outputs: roots.map((root) => netOf[root]) });
}
