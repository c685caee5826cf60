import type { Circuit } from "../../circuit/circuit.js";
import { Gate } from "../../circuit/netlist.js";
import { kernelModule } from "../../runtime/wasm.js";
import { malformed, quote, type SourceFile } from "../../formats/source.js";
import { yosysInThread, type Yosys } from "../../formats/yosys/run.js";
import { sum } from "../../support/arrays.js";
import { checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { settledActivity, SETTLED_SAMPLES } from "./power/activity.js";
import { cycleOf } from "../../mapping/cycle.js";
import { withRegisters } from "./power/clocking.js";
import { figuresOf, frequencyOf, tallyNames, type Figures, type PowerOptions } from "./figures.js";
import { FIRST_INPUT, type Instance, type MappedNetlist, type Net } from "../../mapping/mapped.js";
import { bitName, type CriticalPath } from "../../mapping/timing.js";
import { WORKLOAD_OPTIONS, workloadOf } from "../inputs/workload.js";
import { libertyForAbc, runAbc, SCRIPTS, type Bit, type Mapping, type YosysModule } from "../../mapping/abc.js";
import {
  filesText,
  libertyEntries,
  libraryName,
  type LibertyEntry,
  type LibertyOptions,
} from "../../mapping/libraries/liberty.js";
import { voltageNotes, type Cell } from "../../mapping/libraries/library.js";
import { energyOfLogic } from "./power/energy.js";

/** The options of `synthesize`. */
export interface SynthesisOptions extends PowerOptions, LibertyOptions {
  /** Liberty files with timing tables, which may be gzipped. */
  readonly liberty: SourceFile | readonly SourceFile[];
  /** The least area, which is the default; the least delay; or the least area within a delay, in ns. */
  readonly goal?: "area" | "delay" | number;
  /** @internal Another way to run Yosys than in this thread. */
  readonly yosys?: Yosys;
}

/** What a circuit takes in the cells of a Liberty library. */
export interface SynthesisReport extends Figures {
  readonly circuit: string;
  readonly method: "synthesis";
  readonly library: string;
  readonly goal: "area" | "delay" | number;
  /** For a goal in ns. If it is not met, the figures are those of the fastest mapping. */
  readonly isMet?: boolean;
  /** By name, the most numerous first. */
  readonly cells: Readonly<Record<string, number>>;
  readonly criticalPath?: CriticalPath;
  readonly notes: readonly string[];
}

/** Maps a circuit to a Liberty library and times it, with Yosys and ABC. It needs the package `@yowasp/yosys`. */
export async function synthesize(circuit: Circuit, options: SynthesisOptions): Promise<SynthesisReport> {
  checkOptionNames(options, [...WORKLOAD_OPTIONS, "frequency", "liberty", "dontUse", "goal", "yosys"]);
  const { liberty, goal = "area", yosys = yosysInThread, signal } = options;
  if (goal !== "area" && goal !== "delay" && !(Number.isFinite(goal) && goal > 0))
    throw new InexactError("option", `the goal must be area, delay or a positive number of ns; got ${goal}`);
  if ([liberty].flat().some((file) => file?.content === undefined))
    throw new InexactError("option", "liberty must be a file, as { name, content }");
  const frequency = frequencyOf(options);
  const cycle = cycleOf(circuit);
  const workload = workloadOf(circuit, options, {
    isOrdered: cycle.registers.length > 0,
    defaultSamples: SETTLED_SAMPLES,
  });
  const entries = libertyEntries(liberty, options.dontUse);
  const library = { name: libraryName(entries), volts: entries[0]?.figures.volts ?? 0, wireLoad: 0, outputLoad: 0 };
  const file = { name: filesText(liberty), content: libertyForAbc(entries) };

  const mappings: Mapping[] = [];
  for (const script of goal === "area" ? SCRIPTS.area : Object.values(SCRIPTS).flat()) {
    signal?.throwIfAborted();
    mappings.push(await runAbc(cycle, file, script, yosys));
  }
  const { area, delay, path, module } = choose(mappings, goal);
  const mapped = { library, ...netlistOf(module, entries, file.name) };
  const run = { kernels: kernelModule(), signal };
  const { toggles } = await settledActivity(mapped, withRegisters(workload, cycle), run);
  const energy = energyOfLogic(mapped, toggles);
  const leakage = sum(mapped.instances.map(({ cell }) => cell.leakage));

  const notes = [
    cycle.registers.length > 0 &&
      `the figures are for the logic alone, without its ${cycle.registers.length} flip-flops`,
    cycle.netlist.gates.includes(Gate.Keep) && "synthesis removes redundant gates, so the protection is not paid for",
    ...voltageNotes(library),
  ];
  return {
    circuit: circuit.name,
    method: "synthesis",
    library: library.name,
    goal,
    ...(typeof goal === "number" && { isMet: delay <= goal }),
    ...figuresOf({ area, delay, energy, leakage }, frequency, {
      area: `cells of ${library.name}, mapped by ABC for ${typeof goal === "number" ? `${goal} ns` : goal}`,
      delay: "ABC's static timing, without wires",
      energy: `an estimate from the library's pins and internal power at ${library.volts} V, without glitches`,
      leakage: "the sum over the cells",
    }),
    cells: tallyNames(mapped.instances.map(({ cell }) => cell.name)),
    ...(path && {
      criticalPath: { from: bitName(cycle.inputs, path.from), to: bitName(cycle.outputs, path.to), steps: path.steps },
    }),
    notes: notes.filter((note) => note !== false),
  };
}

function choose(mappings: readonly Mapping[], goal: SynthesisReport["goal"]): Mapping {
  const [fastest] = mappings.toSorted((x, y) => x.delay - y.delay || x.area - y.area);
  const limit = goal === "area" ? Infinity : goal === "delay" ? fastest.delay : goal;
  return mappings.filter(({ delay }) => delay <= limit).sort((x, y) => x.area - y.area)[0] ?? fastest;
}

/** Yosys's netlist, with each cell after those that drive it. */
function netlistOf(
  { ports, cells }: YosysModule,
  entries: readonly LibertyEntry[],
  file: string,
): Omit<MappedNetlist, "library"> {
  const types = new Set(Object.values(cells).map(({ type }) => type));
  const used = entries.filter(({ group }) => types.has(group.names[0]));
  const priced = new Map<string, Cell | undefined>(
    used.map(({ group, figures }) => [group.names[0], figures.cell(group)]),
  );
  const inputBits = ports.i?.bits ?? [];
  const netOf = new Map<Bit, Net>([
    ["0", 0],
    ["1", 1],
    ...inputBits.map((bit, at) => [bit, FIRST_INPUT + at] as const),
  ]);
  const instances: Instance[] = [];
  let waiting = Object.values(cells);
  while (waiting.length > 0) {
    const later = waiting.filter(({ type, connections }) => {
      const cell = priced.get(type);
      if (!cell) throw malformed(file, `the cell ${quote(type)} has no function that can be read`);
      const inputs = cell.pins.map(({ name: pin }) => netOf.get(connections[pin]?.[0] ?? "0") ?? -1);
      if (inputs.includes(-1)) return true;
      const outputs = cell.outputs.map(
        ({ name: pin }) => netOf.set(connections[pin]?.[0] ?? `open ${netOf.size}`, netOf.size).size - 1,
      );
      instances.push({ cell, inputs, outputs });
      return false;
    });
    if (later.length === waiting.length) throw new Error("ABC's netlist has a loop or an undriven wire");
    waiting = later;
  }
  const outputs = (ports.o?.bits ?? []).map((bit) => netOf.get(bit)!);
  return { inputBits: inputBits.length, nets: netOf.size, instances, outputs };
}
