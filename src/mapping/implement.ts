import type { SourceFile } from "../formats/source.js";
import { coverAsWritten } from "./as-written.js";
import { logicOf, type Cycle } from "./cycle.js";
import { builtInLibrary } from "./libraries/built-in.js";
import type { CellLibrary } from "./libraries/library.js";
import { areaOf, type MappedNetlist } from "./mapped.js";
import { mapToCells } from "./mapper.js";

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
export function implement(cycle: Cycle, library: CellLibrary = builtInLibrary()): MappedNetlist {
  const mapped = mapToCells(logicOf(cycle), library);
  const written = coverAsWritten(cycle, library);
  return written && areaOf(written) < areaOf(mapped) ? written : mapped;
}
