import type { Circuit } from "../../circuit/circuit.js";
import { range } from "../../support/arrays.js";
import { checkCircuit, checkFlags, checkOptionNames, describeValue } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { cycleOf, logicOf } from "../../mapping/cycle.js";
import { subjectGraphOf } from "../../logic/conversion.js";
import { findChains } from "../../mapping/fpga/chains.js";
import type { Network } from "../../logic/network.js";
import { optimizeNetwork, type Optimizer } from "../../logic/optimization/optimize.js";
import { chainLengths, dualOutputTables, glueCircuit, isTable, placedDepth } from "../../mapping/fpga/placed.js";
import { mapToTables, pairTables, type Table } from "../../mapping/fpga/tables.js";

/** The options of `fpgaCost`. */
export interface FpgaOptions {
  /** The inputs of a look-up table. The default is 6. */
  readonly lutInputs?: 4 | 6;
  /** Whether a table of six inputs may give two functions of five. By default it may. */
  readonly dualOutputs?: boolean;
  /** Whether ripple adders go on carry chains. By default they do. */
  readonly carryChains?: boolean;
  /** Maps the logic as it is drawn. By default it is also mapped after optimisation, and the better result counts. */
  readonly asDrawn?: boolean;
}

/** What a circuit takes in the look-up tables of an FPGA. */
export interface FpgaReport {
  readonly circuit: string;
  /** `written` where a file instantiates Xilinx primitives for all of its logic, so that nothing is estimated. */
  readonly method: "estimate" | "written";
  readonly model: string;
  /** A table of two outputs counts once, and each carry stage has one. */
  readonly luts: number;
  /** How many of them hold two plain functions. */
  readonly dualOutputLuts: number;
  /** The most tables on any path. Steps along a carry chain do not count. */
  readonly depth: number;
  /** The stages of each carry chain. */
  readonly carryChains: readonly number[];
  readonly flipFlops: number;
  /** How many instances of each Xilinx primitive the files have, if these were counted. */
  readonly primitives?: Readonly<Record<string, number>>;
}

/**
 * Estimates the count and the depth of the look-up tables that a circuit takes on an FPGA. Xilinx primitives are
 * counted as they are written, unless the options ask for another fabric than theirs.
 */
export function fpgaCost(circuit: Circuit, options: FpgaOptions = {}): FpgaReport {
  checkOptionNames(options, ["lutInputs", "dualOutputs", "carryChains", "asDrawn"]);
  const { lutInputs = 6, dualOutputs = true, carryChains = true, asDrawn = false } = options;
  checkFlags({ dualOutputs, carryChains, asDrawn });
  if (lutInputs !== 4 && lutInputs !== 6)
    throw new InexactError("option", `a look-up table must have 4 or 6 inputs; got ${describeValue(lutInputs)}`);
  checkCircuit(circuit);
  const fabric = { lutInputs, dualOutputs, carryChains };
  const { placement } = circuit;
  if (placement?.of !== circuit.netlist || lutInputs !== 6 || !dualOutputs || !carryChains) {
    const drawn = estimate(circuit, fabric).report;
    const optimized = asDrawn ? drawn : estimate(circuit, fabric, optimizeNetwork).report;
    return optimized.luts < drawn.luts && optimized.depth <= drawn.depth ? optimized : drawn;
  }

  const { report, graph, tables } = estimate(glueCircuit(placement), fabric);
  const { resources, primitives } = placement;
  const rest = `, and ${report.luts} more table${report.luts === 1 ? "" : "s"} estimated for the logic outside them`;
  return {
    circuit: circuit.name,
    method: report.luts > 0 ? "estimate" : "written",
    model: `Xilinx primitives as written${report.luts > 0 ? rest : ""}`,
    luts: resources.filter(isTable).length + report.luts,
    dualOutputLuts: dualOutputTables(placement) + report.dualOutputLuts,
    depth: placedDepth(placement, graph, tables),
    carryChains: [...chainLengths(placement), ...report.carryChains],
    flipFlops: resources.filter(({ kind }) => kind === "flipFlop").length,
    primitives,
  };
}

function estimate(
  circuit: Circuit,
  { lutInputs, dualOutputs, carryChains }: Required<Omit<FpgaOptions, "asDrawn">>,
  optimizer: Optimizer = (drawn) => drawn,
): { report: FpgaReport; graph: Network; tables: readonly Table[] } {
  const sharedPins = dualOutputs && lutInputs === 6 ? 5 : 0;
  const cycle = cycleOf(circuit);
  const graph = subjectGraphOf(optimizer(logicOf(cycle)));
  const chains = carryChains ? findChains(graph) : [];

  // Narrower tables are more in number but pair more often, so each width is tried.
  const [{ tables, pairs, luts, depth }] = range(sharedPins > 0 ? 3 : lutInputs, lutInputs + 1)
    .map((pins) => {
      const tables = mapToTables(graph, chains.flat(), { pins, sharedPins });
      const pairs = pairTables(tables, sharedPins).length;
      return { tables, pairs, luts: tables.length - pairs, depth: depthOf(tables) };
    })
    .sort((x, y) => x.luts - y.luts || x.depth - y.depth);
  const used = new Set(tables.map(({ stage }) => stage));
  const features = [sharedPins > 0 && "dual outputs", carryChains && "carry chains"].filter(Boolean).join(" and ");
  const report: FpgaReport = {
    circuit: circuit.name,
    method: "estimate",
    model: `${lutInputs}-input tables${features && ` with ${features}`}, mapped for area`,
    luts,
    dualOutputLuts: pairs,
    depth,
    carryChains: chains.map((chain) => chain.filter((stage) => used.has(stage)).length).filter((length) => length > 0),
    flipFlops: cycle.registers.length,
  };
  return { report, graph, tables };
}

function depthOf(tables: readonly Table[]): number {
  const depths = new Map<number, number>();
  const at = (node: number): number => depths.get(node) ?? 0;
  let deepest = 0;
  for (const { leaves, inputs, outputs } of tables) {
    const depth = Math.max(1 + Math.max(...leaves.map(at)), ...inputs.map(at));
    for (const output of outputs) depths.set(output, depth);
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}
