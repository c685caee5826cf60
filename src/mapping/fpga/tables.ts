import { sum } from "../../support/arrays.js";
import { Cover, type Candidate } from "../cover.js";
import { Gate } from "../../circuit/netlist.js";
import { mergeCuts, mergeLeaves, trivialCut, type Cut } from "../../logic/cuts.js";
import type { Network } from "../../logic/network.js";
import type { Stage } from "./chains.js";

/** A look-up table of one output, or the table of a carry stage together with that stage. Inversions are free. */
export interface Table {
  /** The nodes on its pins, in rising order. */
  readonly leaves: readonly number[];
  /** Its node; or a stage's sum and carry. */
  readonly outputs: readonly number[];
  readonly stage?: Stage;
  /** All that it reads: its leaves, and for a stage the carry-in and any operand that goes round the table. */
  readonly inputs: readonly number[];
}

export interface Fabric {
  /** The most leaves of a table. */
  readonly pins: number;
  /** The most leaves of a table that has a second output; 0 if none has. */
  readonly sharedPins: number;
}

type Choice = Table & Candidate & Cut;
type Leaves = readonly number[];

const CUTS_PER_NODE = 12;
const RECOVERY_PASSES = 2;

/** Covers a graph with few tables: priority cuts by area flow, then exact local changes. Each follows what it reads. */
export function mapToTables(graph: Network, stages: readonly Stage[], fabric: Fabric): Table[] {
  const options = enumerate(graph, stages, fabric);
  const roots = graph.outputs.map((output) => output >> 1);
  const cover = new Cover(
    options.map((choices) => choices.at(0)),
    roots,
  );
  for (let pass = 0; pass < RECOVERY_PASSES; pass++) {
    options.forEach((choices, node) => {
      if (choices.length === 0 || node !== Math.min(...choices[0].outputs)) return;
      const { outputs } = choices[0];
      if (outputs.some((output) => cover.readers[output] > 0)) {
        for (const choice of choices) cover.improve(outputs.map((output) => [output, choice]));
      } else {
        const prices = choices.map((choice) => cover.price(choice));
        for (const output of outputs) cover.choices[output] = choices[prices.indexOf(Math.min(...prices))];
      }
    });
  }
  return [...new Set(cover.choices.filter((choice, node): choice is Choice => !!choice && cover.readers[node] > 0))];
}

/** For each node, the tables that can make it, the one of least flow first. A table does not look through a stage. */
function enumerate(graph: Network, stages: readonly Stage[], { pins, sharedPins }: Fabric): Choice[][] {
  const readers = graph.references;
  const stageOf = new Map(stages.flatMap((stage) => [stage.sum, stage.carry].map((node) => [node, stage])));
  const cuts: Cut[][] = [];
  const options: Choice[][] = [];
  const flows = new Float64Array(graph.size);
  const depths = new Int32Array(graph.size);
  const flowOf = (inputs: Leaves): number => 1 + sum(inputs.map((input) => flows[input]));
  const depthOf = (inputs: Leaves): number => 1 + Math.max(...inputs.map((input) => depths[input]));

  const choicesFor = (node: number): Choice[] => {
    const stage = stageOf.get(node);
    const [x, y] = stage?.operands ?? graph.faninsOf(node).map((fanin) => fanin >> 1);
    const outputs = stage ? [stage.sum, stage.carry] : [node];
    return (
      y === undefined ? cuts[x] : mergeCuts(Gate.And, 2 * x, 2 * y, 0, cuts, { maxLeaves: pins, maxCuts: Infinity })
    )
      .map(({ leaves, table, mask }) => {
        const inputs = stage ? stageInputs(stage, leaves, sharedPins) : leaves;
        const choice = { size: 1, leaves, table, mask, inputs, outputs, stage, uses: 0, priced: 0 };
        return { choice, flow: flowOf(inputs), depth: depthOf(inputs) };
      })
      .sort((p, q) => p.flow - q.flow || p.depth - q.depth || p.choice.leaves.length - q.choice.leaves.length)
      .slice(0, CUTS_PER_NODE)
      .map(({ choice }) => choice);
  };

  for (let node = 0; node < graph.size; node++) {
    const isGate = node >= graph.firstGate && readers[node] > 0;
    const choices = (options[node] ??= isGate ? choicesFor(node) : []);
    cuts.push([trivialCut(node), ...(stageOf.has(node) ? [] : choices)]);
    if (choices.length === 0) continue;
    const { inputs, outputs } = choices[0];
    for (const output of outputs) options[output] = choices;
    flows[node] = flowOf(inputs) / (outputs.length * readers[node]);
    depths[node] = depthOf(inputs);
  }
  return options;
}

/** Where two operands are equal, the carry is either of them: from the table's second output, or from outside. */
function stageInputs({ operands, carryIn }: Stage, leaves: Leaves, sharedPins: number): Leaves {
  const isAtHand = operands.length === 1 || leaves.length <= sharedPins || operands.some((x) => leaves.includes(x));
  return [...leaves, ...(isAtHand ? [] : [operands[0]]), ...(carryIn === undefined ? [] : [carryIn])];
}

/** Pairs of plain tables that fit one table of two outputs. Each takes the partner with which it shares most pins. */
export function pairTables(tables: readonly Table[], sharedPins: number): [Table, Table][] {
  const small = tables.filter(({ leaves, stage }) => !stage && leaves.length <= sharedPins);
  const byLeaf = new Map<number, Table[]>();
  for (const table of small)
    for (const leaf of table.leaves) (byLeaf.get(leaf) ?? byLeaf.set(leaf, []).get(leaf)!).push(table);

  const paired = new Set<Table>();
  const pairs: [Table, Table][] = [];
  for (const table of small.toSorted((x, y) => y.leaves.length - x.leaves.length)) {
    if (paired.has(table)) continue;
    let [partner, mostShared] = [table, 0];
    for (const other of table.leaves.flatMap((leaf) => byLeaf.get(leaf)!)) {
      const union =
        other === table || paired.has(other) ? undefined : mergeLeaves(table.leaves, other.leaves, sharedPins);
      if (!union || union.includes(table.outputs[0]) || union.includes(other.outputs[0])) continue;
      const shared = table.leaves.length + other.leaves.length - union.length;
      if (shared > mostShared) [partner, mostShared] = [other, shared];
    }
    if (partner === table) continue;
    paired.add(table).add(partner);
    pairs.push([table, partner]);
  }
  return pairs;
}
