import { libertyCells } from "../formats/cells/liberty-cells.js";
import { parseLiberty, type LibertyGroup } from "../formats/cells/liberty.js";
import type { LibraryCell } from "../formats/cells/library.js";
import type { SourceFile } from "../formats/source.js";
import { sum } from "../support/arrays.js";

/** What a Liberty file says of a cell's power. A figure that it does not give is 0. */
export interface PricedCell extends LibraryCell {
  readonly name: string;
  /** In µW. */
  readonly leakage: number;
  /** By input: the fJ to charge or discharge it. */
  readonly pinEnergies: readonly number[];
  /** The fJ spent inside the cell when its output changes: the mean of its tables at their first load and slew. */
  readonly innerEnergy: number;
}

const PREFIXES: Readonly<Record<string, number | undefined>> = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3 };

/** A unit such as "10nW" or "1,pf", in SI. */
function unitOf(text = ""): number {
  const [, amount = "0", prefix = ""] = /^([\d.]+)[\s,]*([fpnum](?=.))?/i.exec(text) ?? [];
  return Number(amount) * (PREFIXES[prefix.toLowerCase()] ?? 1);
}

const within = ({ groups }: LibertyGroup, kind: RegExp): LibertyGroup[] => groups.filter((one) => kind.test(one.kind));
const mean = (values: readonly number[]): number => (values.length === 0 ? 0 : sum(values) / values.length);

function numberIn(group: LibertyGroup | undefined, attribute: string): number | undefined {
  const value = parseFloat(group?.attributes.get(attribute) ?? "");
  return Number.isFinite(value) ? value : undefined;
}

export interface PricedLibrary {
  readonly name: string;
  readonly volts: number;
  readonly cells: ReadonlyMap<string, PricedCell>;
}

export function readLibrary(file: SourceFile): PricedLibrary {
  const library = parseLiberty(file);
  const logic = libertyCells(library, file.name);
  const { attributes } = library;
  const voltUnit = unitOf(attributes.get("voltage_unit") ?? "1V");
  const volts = (numberIn(library, "nom_voltage") ?? 0) * voltUnit;
  const femtofarads = unitOf(attributes.get("capacitive_load_unit")) * 1e15;
  const microwatts = unitOf(attributes.get("leakage_power_unit")) * 1e6;

  const price = (cell: LibertyGroup): PricedCell => {
    const [name] = cell.names;
    const { inputs, outputs, build } = logic.get(name)!;
    const pin = (pinName: string): LibertyGroup | undefined => cell.groups.find(({ names }) => names.includes(pinName));
    const tables = outputs
      .flatMap((output) => within(pin(output)!, /^internal_power$/))
      .flatMap((group) => within(group, /power$/));
    const leakages = within(cell, /^leakage_power$/).map((group) => numberIn(group, "value") ?? 0);
    return {
      name,
      inputs,
      outputs,
      build,
      leakage: (numberIn(cell, "cell_leakage_power") ?? mean(leakages)) * microwatts,
      pinEnergies: inputs.map((input) => 0.5 * (numberIn(pin(input), "capacitance") ?? 0) * femtofarads * volts ** 2),
      innerEnergy:
        Math.max(0, mean(tables.map((table) => numberIn(table, "values") ?? 0))) * femtofarads * voltUnit ** 2,
    };
  };
  const cells = within(library, /^cell$/).map(price);
  return { name: library.names[0] ?? file.name, volts, cells: new Map(cells.map((cell) => [cell.name, cell])) };
}
