import type { Circuit } from "../circuit/circuit.js";
import type { SourceFile } from "../formats/source.js";
import type { Network } from "../logic/network.js";
import { optimizeCircuit, optimizeNetwork } from "../logic/optimization/optimize.js";
import { checkCircuit, checkOptionNames } from "../support/checks.js";
import { coverAsWritten } from "./as-written.js";
import { logicOf, type Cycle } from "./cycle.js";
import { builtInLibrary } from "./libraries/built-in.js";
import type { CellLibrary } from "./libraries/library.js";
import { areaOf, type MappedNetlist } from "./mapped.js";
import { mapToCells } from "./mapper.js";
import { criticalDelay } from "./timing.js";

export interface MappingOptions {
  /** Maps the logic as it is drawn, without optimising it first. */
  readonly asDrawn?: boolean;
  /** The cells to map to, in place of the built-in ones: what `readLiberty` gave, or Liberty files to read. */
  readonly liberty?: CellLibrary | SourceFile | readonly SourceFile[];
}

/** The reader of Liberty is only loaded where there are files to read. */
export async function libraryOf({ liberty }: MappingOptions): Promise<CellLibrary> {
  if (liberty === undefined) return builtInLibrary();
  if (typeof liberty === "object" && liberty !== null && "inverter" in liberty) return liberty;
  return (await import("./libraries/liberty.js")).readLiberty(liberty);
}

/** A circuit's logic in a library's cells. */
export function implement(
  cycle: Cycle,
  library: CellLibrary = builtInLibrary(),
  { asDrawn }: MappingOptions = {},
): MappedNetlist {
  const logic = logicOf(cycle);
  const [covered, written] = [mapToCells(logic, library), coverAsWritten(cycle, library)];
  const drawn = written && isBetter(written, covered) ? written : covered;
  return asDrawn ? drawn : improve({ logic, mapped: drawn }, library).mapped;
}

/** A cover that is written for speed may be this much larger than a slower one, and is still kept. */
const MAX_GROWTH = 1.05;

function isBetter(written: MappedNetlist, covered: MappedNetlist): boolean {
  const growth = areaOf(written) / areaOf(covered);
  return growth < 1 || (growth < MAX_GROWTH && growth * criticalDelay(written) < criticalDelay(covered));
}

interface Implementation {
  readonly logic: Network;
  readonly mapped: MappedNetlist;
}

/** Optimises logic and maps it again. The result is neither larger nor slower than what it starts from. */
function improve(drawn: Implementation, library: CellLibrary): Implementation {
  for (const delay of ["kept", "untouched"] as const) {
    const logic = optimizeNetwork(drawn.logic, { delay });
    const mapped = mapToCells(logic, library, criticalDelay(drawn.mapped));
    if (mapped) return areaOf(mapped) < areaOf(drawn.mapped) * (1 - ROUNDING) ? { logic, mapped } : drawn;
  }
  return drawn;
}

const ROUNDING = 1e-12;

/**
 * The same function in the optimised logic that `cost` prices. Registers stay, and so does redundancy that is kept.
 *
 * @example
 * exportCircuit(await optimize(design("mul/drum:width=8,k=4")), "verilog");
 */
export async function optimize(circuit: Circuit, options: Pick<MappingOptions, "liberty"> = {}): Promise<Circuit> {
  checkCircuit(circuit);
  checkOptionNames(options, ["liberty"]);
  const library = await libraryOf(options);
  return optimizeCircuit(circuit, (logic) => improve({ logic, mapped: mapToCells(logic, library) }, library).logic);
}
