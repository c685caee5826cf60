import type { Cycle } from "./cycle.js";
import { LogicGraph } from "./logic-graph.js";
import { tracksOf, type MappedNetlist } from "./mapped.js";
import { mapToCells } from "./mapper.js";
import { rippledOutputs } from "./rippling.js";
import { criticalDelay } from "./timing.js";

export interface MappingOptions {
  /** Keeps a last adder that a smaller ripple adder of nearly the same delay could replace. */
  readonly asDrawn?: boolean;
}

/** An adder that is drawn for speed gains more than this over a ripple adder, and is kept. */
const MAX_SLOWDOWN = 1.2;

/** A circuit in the built-in cells. Unless `asDrawn`, a roundabout last adder goes, as it would in synthesis for area. */
export function implement(cycle: Cycle, { asDrawn }: MappingOptions = {}): MappedNetlist {
  const graph = new LogicGraph(cycle);
  const drawn = mapToCells(graph);
  const outputs = asDrawn || cycle.isRedundant ? undefined : rippledOutputs(graph);
  if (!outputs) return drawn;
  graph.outputs = outputs;
  const rippled = mapToCells(graph);
  const pays = tracksOf(rippled) < tracksOf(drawn) && criticalDelay(rippled) <= MAX_SLOWDOWN * criticalDelay(drawn);
  return pays ? rippled : drawn;
}
