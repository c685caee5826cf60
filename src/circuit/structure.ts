import { sum } from "../support/arrays.js";

export interface PlacedCell {
  readonly name: string;
  readonly column: number;
  /** Pins that carry a bit. */
  readonly inputs: number;
  /** Those of them that the column held when the step began. The others come from cells of the same step. */
  readonly ownInputs: number;
  /** Pins tied to 0. */
  readonly unusedInputs: number;
}

/** One pass over a matrix of bits. An alteration rewrites partial products, and does not count as a stage. */
export interface TreeStep {
  readonly kind: "alteration" | "stage";
  /** Bits in each column before the step, from column 0. */
  readonly heights: readonly number[];
  readonly cells: readonly PlacedCell[];
}

/** The way from one matrix of bits to one word: all that a dot diagram shows. */
export interface Tree {
  readonly steps: readonly TreeStep[];
  /** Bits in each column at the final adder. */
  readonly heights: readonly number[];
  /** From the lowest column of two bits to the highest that has any. */
  readonly finalAdderBits: number;
  /** The topmost unbroken run of columns of two bits. */
  readonly fastAdderBits: number;
}

/** What a generator placed, counted before constants are folded and equal gates are shared. */
export interface Structure {
  /** Cells by name, without the partial products and the final adders. */
  readonly cells: Readonly<Record<string, number>>;
  readonly unusedInputs: number;
  /** Of the deepest tree. */
  readonly stages: number;
  /** Of all trees together. */
  readonly finalAdderBits: number;
  readonly trees: readonly Tree[];
  /** The name of each cell outside the trees. They count in `cells` too. */
  readonly chainCells: readonly string[];
}

export function countByName(cells: readonly Pick<PlacedCell, "name">[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const { name } of cells) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries(counts);
}

export function structureOf(trees: readonly Tree[], chainCells: readonly string[]): Structure {
  const cells = trees.flatMap(({ steps }) => steps.flatMap((step) => step.cells));
  return {
    cells: countByName([...cells, ...chainCells.map((name) => ({ name }))]),
    unusedInputs: sum(cells.map(({ unusedInputs }) => unusedInputs)),
    stages: Math.max(0, ...trees.map(({ steps }) => steps.filter(({ kind }) => kind === "stage").length)),
    finalAdderBits: sum(trees.map(({ finalAdderBits }) => finalAdderBits)),
    trees,
    chainCells,
  };
}
