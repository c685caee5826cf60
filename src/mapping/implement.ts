import { subjectGraphOf } from "../logic/conversion.js";
import { logicOf, type Cycle } from "./cycle.js";
import type { MappedNetlist } from "./mapped.js";
import { mapToCells } from "./mapper.js";

export interface MappingOptions {
  /** Maps the logic as it is drawn. */
  readonly asDrawn?: boolean;
}

/** A circuit in the built-in cells. */
export function implement(cycle: Cycle): MappedNetlist {
  return mapToCells(subjectGraphOf(logicOf(cycle)));
}
