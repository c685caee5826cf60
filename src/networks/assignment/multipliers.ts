import { candidatesOf, type CircuitSource } from "../../analysis/explore/candidates.js";
import { circuitOf } from "../../analysis/explore/score.js";
import { InexactError } from "../../support/errors.js";
import { EXACT_NAME, Multiplier, type MultiplierSource } from "../multiplier.js";
import type { Layer } from "../plan/layer.js";
import { layersNamed } from "./layer-names.js";

interface Sources {
  readonly layers?: Readonly<Record<string, MultiplierSource>>;
  readonly candidates?: CircuitSource | readonly CircuitSource[];
  readonly swap?: boolean;
  readonly backend?: "simd" | "js";
}

/** The multipliers of one call. A circuit that is named twice is tabulated once. */
export class Multipliers {
  readonly exact = new Multiplier();
  readonly #known = new Map<MultiplierSource, Multiplier>([[EXACT_NAME, this.exact]]);

  constructor(readonly options: Sources) {}

  of(source: MultiplierSource): Multiplier {
    if (!this.#known.has(source))
      this.#known.set(source, Multiplier.of(source, this.options.swap, this.options.backend));
    return this.#known.get(source)!;
  }

  /** Of a pattern's many, those that the design does not admit are left out, as in `explore`. */
  async candidates(): Promise<Multiplier[]> {
    if (this.options.candidates === undefined) return [];
    const found: Multiplier[] = [];
    for (const { source, isOptional } of candidatesOf(this.options.candidates)) {
      try {
        found.push(this.of("load" in source ? await source.load() : circuitOf(source)));
      } catch (error) {
        if (!(isOptional && error instanceof InexactError && error.code === "spec")) throw error;
      }
    }
    if (found.length === 0) throw new InexactError("spec", "the designs admit none of the candidates");
    return found;
  }

  /** For each layer, the multiplier that `options.layers` gives it, if any. */
  settled(layers: readonly Layer[]): (Multiplier | undefined)[] {
    const settled: (Multiplier | undefined)[] = layers.map(() => undefined);
    const patternsFirst = Object.entries(this.options.layers ?? {}).sort(
      ([x], [y]) => Number(y.includes("*")) - Number(x.includes("*")),
    );
    const named = new Set<number>();
    for (const [key, source] of patternsFirst) {
      for (const index of layersNamed(layers, key)) {
        if (named.has(index))
          throw new InexactError(
            "option",
            `layer ${index + 1} is given a multiplier both by its number and by its name`,
          );
        if (!key.includes("*")) named.add(index);
        settled[index] = this.of(source);
      }
    }
    return settled;
  }
}
