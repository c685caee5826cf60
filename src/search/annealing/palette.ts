// A cell library as the annealer sees it: the forms in which each shape can be built, priced and timed in NANDs.
import { AND2, AND3, AND_AND_OR, AND_OR, FULL_ADDER, HALF_ADDER, MUX, XOR2 } from "#abi/search";
import { CARRY_TABLES, SUM_TABLES } from "../../logic/adders.js";
import { compose, flipped, VARIABLES, type TruthTable } from "../../logic/truth-table.js";
import { builtInLibrary } from "../../mapping/libraries/built-in.js";
import { lookUp, type Cell, type CellLibrary, type CellLogic } from "../../mapping/libraries/library.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { compoundAdders } from "./compound-adders.js";
import type { Figures, Form } from "./forms.js";

interface LibraryCell extends Figures {
  readonly logic: CellLogic;
}

export interface Palette {
  readonly inverter: Figures;
  /** By shape, and within a shape from the smallest. */
  readonly forms: readonly Form[];
  readonly outputLoad: number;
  /** The library's figures for what counts as 1 here. */
  readonly units: Readonly<Record<"area" | "power" | "delay", number>>;
}

const [A, B, C, D] = VARIABLES;
const GATE_SHAPES = [
  [AND2, 2, A & B],
  [XOR2, 2, A ^ B],
  [AND3, 3, A & B & C],
  [AND_OR, 3, (A & B) | C],
  [MUX, 3, (A & B) | (~A & C)],
  [AND_AND_OR, 4, (A & B) | (C & D)],
];
/** How often the output of a NAND of two fair bits changes. */
const NAND_ACTIVITY = 0.375;

const powerOf = ({ outputPower, pinPower, loads }: Figures): number =>
  NAND_ACTIVITY * (outputPower + pinPower * loads.length);

/** Power is in fJ for each operation, which leaves leakage out: it is small at any useful clock. */
function figuresOf(
  { area, tables, gates, results, pins, outputs }: Cell,
  { volts, wireLoad, inverter }: CellLibrary,
): LibraryCell {
  const mean = (values: readonly number[]): number => sum(values) / (values.length || 1);
  const loads = pins.map(({ load }) => load + wireLoad);
  const energies = outputs.flatMap(({ energies }) =>
    energies.map((table) => lookUp(table, table.slews[0], 2 * inverter.pins[0].load)),
  );
  return {
    logic: { tables, gates, results },
    area,
    outputPower: Math.max(0, mean(energies)),
    pinPower: 0.5 * mean(loads) * (volts || 1) ** 2,
    loads,
    pinDelays: pins.map(() => 0),
    delays: outputs.map(({ intrinsic }) => intrinsic),
    slopes: outputs.map(({ slope }) => slope),
  };
}

export function paletteOf(library: CellLibrary = builtInLibrary()): Palette {
  const cells = [...library.gates, ...library.adders].map((cell) => figuresOf(cell, library));
  const bySize = cells.sort((x, y) => x.area - y.area || powerOf(x) - powerOf(y));
  const inverter: Figures = figuresOf(library.inverter, library);
  const gates = GATE_SHAPES.flatMap(([shape, pins, table]) => formsOf(shape, pins, [table], bySize));
  const nand = gates.find(({ shape }) => shape === AND2);
  if (!nand) throw new InexactError("option", "the search needs a library with a NAND, NOR, AND or OR of two pins");

  const adders = [2, 3].flatMap((pins) => {
    const shape = pins === 2 ? HALF_ADDER : FULL_ADDER;
    const tables = [SUM_TABLES[pins], CARRY_TABLES[pins]];
    const compounds = compoundAdders(shape, gates);
    // An adder cell that gates can beat would only hide those gates from the search.
    const own = formsOf(shape, pins, tables, bySize).filter(({ area }) =>
      compounds.every((other) => area <= other.area),
    );
    return own.length > 0 ? own : compounds;
  });
  const units = {
    area: nand.area || 1,
    power: powerOf(nand) || 1,
    delay: nand.delays[0] + 2 * nand.slopes[0] * nand.loads[0] || 1,
  };
  const inNands = <Some extends Figures>(figures: Some): Some => ({
    ...figures,
    area: figures.area / units.area,
    outputPower: figures.outputPower / units.power,
    pinPower: figures.pinPower / units.power,
    pinDelays: figures.pinDelays.map((delay) => delay / units.delay),
    delays: figures.delays.map((delay) => delay / units.delay),
    slopes: figures.slopes.map((slope) => slope / units.delay),
  });
  return {
    inverter: inNands(inverter),
    forms: [...gates, ...adders].map(inNands),
    outputLoad: library.outputLoad,
    units,
  };
}

/** For each way of inverting the pins and outputs of a shape, the smallest cell that computes it. */
function formsOf(shape: number, pins: number, tables: readonly TruthTable[], cells: readonly LibraryCell[]): Form[] {
  const fitting = cells.filter((cell) => cell.loads.length === pins && cell.logic.tables.length === tables.length);
  const distinct = [...groupBy(fitting, (cell) => cell.logic.tables.join()).values()].map(([smallest]) => smallest);
  const forms = new Map<string, Form>();
  for (const { logic, ...cell } of distinct) {
    for (const order of permutations(pins)) {
      for (const invertedPins of range(1 << pins)) {
        const made = logic.tables.map((table) =>
          compose(
            table,
            order.map((pin) => flipped(VARIABLES[pin], invertedPins >> pin)),
          ),
        );
        const outputs = tables.map((table) => made.findIndex((one) => one === table || one === flipped(table, 1)));
        if (outputs.includes(-1)) continue;
        const invertedOutputs = outputs.reduce(
          (bits, output, at) => bits | (Number(made[output] !== tables[at]) << at),
          0,
        );
        const byPin = (values: readonly number[]): number[] => range(pins).map((pin) => values[order.indexOf(pin)]);
        const byOutput = (values: readonly number[]): number[] => outputs.map((output) => values[output]);
        const key = `${invertedPins} ${invertedOutputs}`;
        if (forms.has(key)) continue;
        forms.set(key, {
          ...cell,
          shape,
          invertedPins,
          invertedOutputs,
          wiring: { logic, order, outputs },
          loads: byPin(cell.loads),
          pinDelays: byPin(cell.pinDelays),
          delays: byOutput(cell.delays),
          slopes: byOutput(cell.slopes),
        });
      }
    }
  }
  return [...forms.values()];
}

function permutations(count: number): number[][] {
  if (count === 0) return [[]];
  return permutations(count - 1).flatMap((shorter) =>
    range(count).map((at) => shorter.toSpliced(count - 1 - at, 0, count - 1)),
  );
}
