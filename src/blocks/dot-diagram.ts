import type { Circuit } from "../circuit/circuit.js";
import { countByName, type PlacedCell, type Structure, type Tree, type TreeStep } from "../circuit/structure.js";
import { range } from "../support/arrays.js";
import { checkCircuit } from "../support/checks.js";

/** Past this many columns, they stand without a space between them. */
const SPACED_COLUMNS = 48;
const LETTERS = [..."ABCDEGIJKLMNOPQRSTUVWXYZ"];
const PASSING_BIT = ".";

/** Cells that differ only in size, such as or2 and or3, share a letter or a colour. */
export const familyOf = (name: string): string => name.replace(/\d+$/, "");

function lettersOf({ cells }: Structure): Map<string, string> {
  const letters = new Map([
    ["full-adder", "F"],
    ["half-adder", "H"],
  ]);
  for (const family of new Set(Object.keys(cells).map(familyOf))) {
    if (letters.has(family)) continue;
    const free = LETTERS.filter((letter) => ![...letters.values()].includes(letter));
    letters.set(family, [...family.toUpperCase(), ...free].find((letter) => free.includes(letter)) ?? "X");
  }
  return letters;
}

type LetterOf = (cell: string) => string;

/** A mark for each bit of a column: its cell's letter, in upper and lower case by turns, or a dot. */
function marksOf(height: number, cells: readonly PlacedCell[], letterOf: LetterOf): string {
  const taken = cells
    .filter(({ ownInputs }) => ownInputs > 0)
    .map(({ name, ownInputs }, index) =>
      (index % 2 === 0 ? letterOf(name) : letterOf(name).toLowerCase()).repeat(ownInputs),
    );
  return taken.join("").padEnd(height, PASSING_BIT).slice(0, height);
}

function grid(columns: readonly string[]): string[] {
  const gap = columns.length > SPACED_COLUMNS ? "" : " ";
  const rows = Math.max(0, ...columns.map(({ length }) => length));
  const line = (row: number): string =>
    columns
      .map((marks) => marks[row] ?? " ")
      .reverse()
      .join(gap);
  return range(rows).map((row) => `  ${line(row)}`.trimEnd());
}

function drawStep(title: string, { heights, cells }: TreeStep, letterOf: LetterOf): string[] {
  const legend = Object.entries(countByName(cells)).map(([name, count]) => `${count} ${name} (${letterOf(name)})`);
  const inColumn = (index: number): PlacedCell[] => cells.filter(({ column }) => column === index);
  return [
    `${title}: ${legend.join(", ")}`,
    ...grid(heights.map((height, index) => marksOf(height, inColumn(index), letterOf))),
  ];
}

function drawTree({ steps, heights, finalAdderBits }: Tree, letterOf: LetterOf): string {
  const digits = String(heights.length - 1).length;
  const numbers = heights.map((_, column) =>
    (column % 10 === 0 ? String(column) : String(column % 10)).padStart(digits),
  );
  let stage = 0;
  return [
    "column",
    ...grid(numbers),
    ...steps.flatMap((step) => drawStep(step.kind === "stage" ? `stage ${++stage}` : "alteration", step, letterOf)),
    `final adder: ${finalAdderBits} bits`,
    ...grid(heights.map((height) => PASSING_BIT.repeat(height))),
  ].join("\n");
}

/**
 * A circuit's reduction trees, if it has any, as text with the highest column on the left. Each step shows the bits that it starts
 * from: a letter is a bit that enters a cell, and a dot is one that passes. Trees of one shape are drawn once.
 */
export function dotDiagram(circuit: Circuit): string | undefined {
  checkCircuit(circuit);
  const { structure } = circuit;
  if (!structure) return undefined;
  const letters = lettersOf(structure);
  const copies = new Map<string, number>();
  for (const tree of structure.trees) {
    const drawing = drawTree(tree, (cell) => letters.get(familyOf(cell)) ?? "X");
    copies.set(drawing, (copies.get(drawing) ?? 0) + 1);
  }
  const heading = (index: number, count: number): string =>
    structure.trees.length > 1 ? `tree ${index + 1}${count > 1 ? `, ${count} times` : ""}\n` : "";
  return [...copies].map(([drawing, count], index) => heading(index, count) + drawing).join("\n\n");
}
