import type { Circuit } from "../circuit/circuit.js";
import type { ApproximateOptions } from "./options.js";
import type { Approximation } from "./report.js";
import { Search } from "./search.js";

/**
 * Searches for the cheapest circuit that stays within bounds on its error, and certifies it.
 *
 * @example
 * const { circuit, report } = await approximate(design("mul/dadda:width=8"), { where: "med<=40", time: 10 });
 */
export async function approximate(circuit: Circuit, options: ApproximateOptions): Promise<Approximation> {
  const search = await Search.open(circuit, options);
  return search.finish(await search.play(search.opening()));
}
