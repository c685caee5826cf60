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
  return asDrawn ? drawn : improve(logic, drawn, library);
}

/** A cover that is written for speed may be this much larger than a slower one, and is still kept. */
const MAX_GROWTH = 1.05;

function isBetter(written: MappedNetlist, covered: MappedNetlist): boolean {
  const growth = areaOf(written) / areaOf(covered);
  return growth < 1 || (growth < MAX_GROWTH && growth * criticalDelay(written) < criticalDelay(covered));
}

/** The boldest optimisation is tried first. */
const ATTEMPTS = [{ delay: "kept" }, { delay: "untouched" }] as const;

/** Optimises logic and maps it again. The result is neither larger nor slower than `drawn`. */
function improve(logic: Network, drawn: MappedNetlist, library: CellLibrary): MappedNetlist {
  for (const attempt of ATTEMPTS) {
    const mapped = mapToCells(optimizeNetwork(logic, attempt), library, criticalDelay(drawn));
    if (mapped) return areaOf(mapped) < areaOf(drawn) * (1 - ROUNDING) ? mapped : drawn;
  }
  return drawn;
}

/** Logic carries no choice of cells with it, so here it must be quick enough when it is mapped for area alone. */
function improveLogic(logic: Network, library: CellLibrary): Network {
  const drawn = mapToCells(logic, library);
  for (const attempt of ATTEMPTS) {
    const optimized = optimizeNetwork(logic, attempt);
    const mapped = mapToCells(optimized, library);
    if (criticalDelay(mapped) <= MAPPING_NOISE * criticalDelay(drawn) && areaOf(mapped) <= areaOf(drawn))
      return optimized;
  }
  return logic;
}

/** The delay of one circuit moves this much with the mere order of its gates. */
const MAPPING_NOISE = 1.03;
const ROUNDING = 1e-12;

/**
 * The same function in optimised logic. Registers stay, and so does redundancy that is kept.
 *
 * @example
 * exportCircuit(await optimize(design("mul/drum:width=8,k=4")), "verilog");
 */
export async function optimize(circuit: Circuit, options: Pick<MappingOptions, "liberty"> = {}): Promise<Circuit> {
  checkCircuit(circuit);
  checkOptionNames(options, ["liberty"]);
  const library = await libraryOf(options);
  return optimizeCircuit(circuit, (logic) => improveLogic(logic, library));
}
