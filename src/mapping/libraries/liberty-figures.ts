// The figures of the cells of one Liberty file, in our own units.
import { libertyCells } from "../../formats/cells/liberty-cells.js";
import type { LibertyGroup } from "../../formats/cells/liberty.js";
import { malformed, quote } from "../../formats/source.js";
import { range, sum } from "../../support/arrays.js";
import { cellLogic, FALL, lookUp, RISE } from "./library.js";
import type { Arc, Cell, CellOutput, FlipFlop, LookupTable } from "./library.js";

const PREFIXES: Readonly<Record<string, number | undefined>> = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3 };
const EDGE_NAMES = ["fall", "rise"];

/** A unit such as "10nW" or "1,pf", in SI. */
function unitOf(text = ""): number {
  const [, amount = "0", prefix = ""] = /^([\d.]+)[\s,]*([fpnum](?=.))?/i.exec(text) ?? [];
  return Number(amount) * (PREFIXES[prefix.toLowerCase()] ?? 1);
}

export const within = ({ groups }: LibertyGroup, kind: RegExp): LibertyGroup[] =>
  groups.filter((one) => kind.test(one.kind));
const pinOf = (cell: LibertyGroup, name: string): LibertyGroup | undefined =>
  within(cell, /^pin$/).find(({ names }) => names.includes(name));
const mean = (values: readonly number[]): number => (values.length === 0 ? 0 : sum(values) / values.length);

export function numberIn(group: LibertyGroup | undefined, attribute: string): number | undefined {
  const value = parseFloat(group?.attributes.get(attribute) ?? "");
  return Number.isFinite(value) ? value : undefined;
}

export class LibertyFigures {
  /** 0 if the file does not say. */
  readonly volts: number;
  readonly #logic: ReturnType<typeof libertyCells>;
  readonly #templates: Map<string, LibertyGroup>;
  readonly #units: Readonly<Record<"time" | "load" | "energy" | "leakage", number>>;

  constructor(
    readonly library: LibertyGroup,
    readonly file: string,
  ) {
    const unit = (attribute: string, usual: string): number => unitOf(library.attributes.get(attribute) ?? usual);
    const [volt, load] = [unit("voltage_unit", "1V"), unit("capacitive_load_unit", "1pf") * 1e15];
    const conditions = within(library, /^operating_conditions$/)[0];
    this.volts = (numberIn(library, "nom_voltage") ?? numberIn(conditions, "voltage") ?? 0) * volt;
    this.#logic = libertyCells(library, file);
    this.#templates = new Map(within(library, /_template$/).map((one) => [`${one.kind} ${one.names[0]}`, one]));
    const [time, leakage] = [unit("time_unit", "1ns") * 1e9, unit("leakage_power_unit", "") * 1e6];
    this.#units = { time, load, energy: load * volt ** 2, leakage };
  }

  /** `undefined` for a cell with state, with three states, without a function, or with over `maxPins` inputs. */
  cell(group: LibertyGroup, maxPins = Infinity): Cell | undefined {
    const { inputs, outputs, build } = this.#logic.get(group.names[0])!;
    const signals = inputs.filter((name) => pinOf(group, name)?.attributes.get("direction") === "input");
    if (!build || signals.length > maxPins) return undefined;
    const pins = signals.map((name) => ({ name, load: this.#loadOf(pinOf(group, name)) }));
    const typicalLoad = 2 * mean(pins.map(({ load }) => load));
    return {
      ...this.#basics(group),
      pins,
      outputs: outputs.map((name) => this.#output(name, pinOf(group, name)!, signals, typicalLoad)),
      ...cellLogic(pins.length, build),
    };
  }

  /** `undefined` unless the cell stores one pin on the rising edge of another. */
  flipFlop(group: LibertyGroup): FlipFlop | undefined {
    const [state] = within(group, /^ff$/);
    const [data, clock] = ["next_state", "clocked_on"].map((key) =>
      pinOf(group, state?.attributes.get(key)?.replace(key === "next_state" ? /[()!'\s]/g : /[()\s]/g, "") ?? ""),
    );
    const output = within(group, /^pin$/).find(({ attributes }) => attributes.get("direction") === "output");
    if (!data || !clock || !output) return undefined;
    // It is taken to drive two pins like its own, with sharp edges.
    const load = 2 * this.#loadOf(data);
    const valuesOf = (groups: LibertyGroup[], kind: RegExp, unit: number): number[] =>
      groups
        .flatMap((one) => within(one, kind))
        .map((one) => this.#table(one, unit))
        .map((table) => lookUp(table, table.slews[0], load));
    const slowest = (pin: LibertyGroup, type: string, kind: RegExp): number => {
      const timings = within(pin, /^timing$/).filter(({ attributes }) => attributes.get("timing_type") === type);
      return Math.max(0, ...valuesOf(timings, kind, this.#units.time));
    };
    const energy = (pin: LibertyGroup): number =>
      Math.max(0, mean(valuesOf(within(pin, /^internal_power$/), /power$/, this.#units.energy))) +
      0.5 * this.#loadOf(pin) * this.volts ** 2;
    return {
      ...this.#basics(group),
      overhead: slowest(output, "rising_edge", /^cell_/) + slowest(data, "setup_rising", /_constraint$/),
      clockEnergy: 2 * energy(clock),
      changeEnergy: energy(data) + energy(output),
    };
  }

  #basics(group: LibertyGroup): Pick<Cell, "name" | "area" | "leakage" | "transistors"> {
    const byState = within(group, /^leakage_power$/).filter(({ attributes }) => !isGround(attributes));
    const leakage = numberIn(group, "cell_leakage_power") ?? mean(byState.map((one) => numberIn(one, "value") ?? 0));
    const area = numberIn(group, "area") ?? 0;
    return { name: group.names[0], area, leakage: leakage * this.#units.leakage, transistors: 0 };
  }

  #loadOf(pin: LibertyGroup | undefined): number {
    const isInput = pin?.attributes.get("direction") === "input";
    const usual = isInput ? numberIn(this.library, "default_input_pin_cap") : 0;
    return (numberIn(pin, "capacitance") ?? numberIn(pin, "rise_capacitance") ?? usual ?? 0) * this.#units.load;
  }

  #output(name: string, pin: LibertyGroup, signals: readonly string[], typicalLoad: number): CellOutput {
    const arcs = within(pin, /^timing$/).flatMap((timing) => this.#arcs(timing, signals));
    // The straight line through two loads, each with the slew that the cell itself would give to it.
    const [light, heavy] = [typicalLoad / 2, 2 * typicalLoad].map((load) =>
      mean(arcs.map(({ delay, slew }) => lookUp(delay, lookUp(slew, slew.slews[0], load), load))),
    );
    const slope = typicalLoad > 0 ? Math.max(0, heavy - light) / (1.5 * typicalLoad) : 0;
    return {
      name,
      intrinsic: light - (slope * typicalLoad) / 2,
      slope,
      arcs,
      energies: within(pin, /^internal_power$/)
        .filter(({ attributes }) => !isGround(attributes))
        .flatMap((power) => within(power, /power$/))
        .map((table) => this.#table(table, this.#units.energy)),
      maxLoad: (numberIn(pin, "max_capacitance") ?? 1e9) * this.#units.load,
    };
  }

  #arcs(timing: LibertyGroup, signals: readonly string[]): Arc[] {
    const sense = timing.attributes.get("timing_sense");
    const pins = (timing.attributes.get("related_pin") ?? "").split(/\s+/).map((name) => signals.indexOf(name));
    return [FALL, RISE].flatMap((to) => {
      const [delay, slew] = [`cell_${EDGE_NAMES[to]}`, `${EDGE_NAMES[to]}_transition`].map((kind) => {
        const group = timing.groups.find((one) => one.kind === kind);
        return group && this.#table(group, this.#units.time);
      });
      const edges = sense === "positive_unate" ? [to] : sense === "negative_unate" ? [1 - to] : [FALL, RISE];
      if (!delay || !slew) return [];
      return pins.flatMap((pin) => (pin < 0 ? [] : edges.map((from) => ({ pin, from, to, delay, slew }))));
    });
  }

  /** A template names the axes, in either order. An axis that is neither a slew nor a load stays at its first value. */
  #table(group: LibertyGroup, unit: number): LookupTable {
    const kinds = group.kind.endsWith("power") ? ["power_lut", "lu_table"] : ["lu_table"];
    const template = kinds.map((kind) => this.#templates.get(`${kind}_template ${group.names[0]}`)).find(Boolean);
    const numbers = (text = ""): number[] =>
      text
        .split(/[\s,]+/)
        .filter(Boolean)
        .map(Number);
    const axes = range(1, 4).map((axis) => ({
      variable: template?.attributes.get(`variable_${axis}`) ?? "",
      points: numbers(group.attributes.get(`index_${axis}`) ?? template?.attributes.get(`index_${axis}`) ?? "0"),
    }));
    const values = numbers(group.attributes.get("values"));
    const strideAfter = (axis: number): number => axes.slice(axis + 1).reduce((n, { points }) => n * points.length, 1);
    const rises = (points: number[]): boolean => points.every((x, at) => x > (points[at - 1] ?? -Infinity));
    const fault = (problem: string): Error =>
      malformed(`${this.file}:${group.line}`, `the table ${quote(group.kind)} ${problem}`);
    if (!template && values.length > 1) throw fault(`needs the template ${quote(group.names[0] ?? "")}`);
    if (values.length !== strideAfter(-1) || !values.every(Number.isFinite) || !axes.every((one) => rises(one.points)))
      throw fault("must have rising indices, and a number for each place in them");

    const [slews, loads] = [/transition/, /^total_output_net_capacitance$/].map((pattern) => {
      const axis = axes.findIndex(({ variable }) => pattern.test(variable));
      return axis < 0 ? { points: [0], stride: 0 } : { points: axes[axis].points, stride: strideAfter(axis) };
    });
    return {
      slews: slews.points.map((slew) => slew * this.#units.time),
      loads: loads.points.map((load) => load * this.#units.load),
      values: slews.points.flatMap((_, row) =>
        loads.points.map((_, column) => values[row * slews.stride + column * loads.stride] * unit),
      ),
    };
  }
}

/** Some libraries give each figure once for the supply and once more, as 0 or next to it, for the ground. */
const isGround = (attributes: LibertyGroup["attributes"]): boolean =>
  /^(vss|v?gnd)/i.test(attributes.get("related_pg_pin") ?? "");
