import { familyOf } from "../../blocks/dot-diagram.js";
import type { Circuit } from "../../circuit/circuit.js";
import { countByName, type Tree, type TreeStep } from "../../circuit/structure.js";
import { range } from "../../support/arrays.js";
import { checkCircuit, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import {
  Canvas,
  CHART_OPTIONS,
  dot,
  label,
  MARGIN,
  type ChartOptions,
  type LegendEntry,
  type Point,
} from "./canvas.js";
import { element, type Content } from "./markup.js";

const MAX_PITCH = 18;
const LABEL_PITCH = 18;

/** A circuit's reduction trees, step by step: a dot is a bit, and a box is the cell that takes it. */
export function dotDiagramChart(circuit: Circuit, options: ChartOptions = {}): string {
  checkCircuit(circuit);
  checkOptionNames(options, CHART_OPTIONS);
  const { name, structure } = circuit;
  if (!structure?.trees.length) throw new InexactError("circuit", `${name} has no reduction tree to draw`);
  const notes = [name, "Each step shows the bits before it. A box is a cell; the other bits pass."];
  const canvas = new Canvas({ title: "Dot diagram", notes }, options);
  const families = [...new Set(["full-adder", "half-adder", ...Object.keys(structure.cells).map(familyOf)])];
  const copies = countByName(structure.trees.map((tree) => ({ name: JSON.stringify(tree) })));
  Object.entries(copies).forEach(([shape, count], index) => {
    if (structure.trees.length > 1)
      canvas.write(`Tree ${index + 1}${count > 1 ? `, ${count} times` : ""}`, { "font-weight": "bold" });
    addTree(canvas, JSON.parse(shape) as Tree, families);
  });
  return canvas.svg();
}

function addTree(canvas: Canvas, { steps, heights, finalAdderBits }: Tree, families: readonly string[]): void {
  const columns = Math.max(heights.length, ...steps.map((step) => step.heights.length));
  const pitch = Math.min(MAX_PITCH, (canvas.width - 2 * MARGIN) / columns);
  const middleOf = (column: number): number => (canvas.width + pitch * (columns - 1)) / 2 - pitch * column;
  const box = (cell: string, [x, top]: Point, width: number, height: number): Content => {
    const colour = canvas.colour(families.indexOf(familyOf(cell)));
    const paint = { fill: colour, "fill-opacity": 0.25, stroke: colour };
    return element(
      "rect",
      { x: x - width / 2, y: top, width, height, rx: width / 3, ...paint },
      element("title", {}, cell),
    );
  };

  const addStep = (title: string, step: Omit<TreeStep, "kind">): void => {
    canvas.write(title);
    const entries = Object.entries(countByName(step.cells)).map(([cell, count]): LegendEntry => ({
      label: `${count} ${cell}`,
      sample: ([x, y]) => box(cell, [x, y - 6], 12, 12),
    }));
    if (entries.length > 0) canvas.legend(entries);
    const taken = step.heights.map(() => 0);
    for (const { name, column, ownInputs } of step.cells.filter((cell) => cell.ownInputs > 0)) {
      const top = canvas.bottom + pitch * (taken[column] + 0.08);
      canvas.add(box(name, [middleOf(column), top], 0.76 * pitch, pitch * (ownInputs - 0.16)));
      taken[column] += ownInputs;
    }
    step.heights.forEach((height, column) =>
      canvas.add(
        range(height).map((row) => dot([middleOf(column), canvas.bottom + pitch * (row + 0.5)], pitch / 6, {})),
      ),
    );
    canvas.bottom += pitch * Math.max(0, ...step.heights) + 8;
  };

  let stage = 0;
  for (const step of steps) addStep(step.kind === "stage" ? `Stage ${++stage}` : "Alteration", step);
  addStep(`Final adder of ${finalAdderBits} bits`, { heights, cells: [] });
  const small = { "text-anchor": "middle", "font-size": 10, fill: canvas.colours.faint };
  const numbered = range(columns).filter((column) => column % 2 ** Math.ceil(Math.log2(LABEL_PITCH / pitch)) === 0);
  canvas.add(numbered.map((column) => label(String(column), [middleOf(column), canvas.bottom], small)));
  canvas.add(label("Column (bit weight)", [canvas.width / 2, canvas.bottom + 14], small));
  canvas.bottom += 26;
}
