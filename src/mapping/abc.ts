import { buildCircuit } from "../circuit/circuit.js";
import { writeBlif } from "../formats/blif/write.js";
import { malformed, printable, textOf, type SourceFile } from "../formats/source.js";
import type { Yosys } from "../formats/yosys/run.js";
import type { LibertyGroup } from "../formats/cells/liberty.js";
import type { LibertyEntry } from "./libraries/liberty.js";
import { inputBitsOf, type Cycle } from "./cycle.js";

/** A bit of Yosys's netlist: the number of a wire, or a constant. */
export type Bit = number | string;

export interface YosysModule {
  readonly ports: Readonly<Record<"i" | "o", { readonly bits: readonly Bit[] } | undefined>>;
  readonly netnames: Readonly<Record<string, { readonly bits: readonly Bit[] } | undefined>>;
  readonly cells: Readonly<Record<string, { type: string; connections: Record<string, Bit[] | undefined> }>>;
}

export interface Mapping {
  readonly area: number;
  /** In ns. */
  readonly delay: number;
  /** The critical path: the places of its ends among the input and output bits, and its cells. */
  readonly path?: { from: number; to: number; steps: { cell: string; load: number; arrival: number }[] };
  readonly module: YosysModule;
}

const FOR_TIMING = "topo; buffer -p; upsize; dnsize";

/** No one script is best on every circuit, and ABC's own delay target is loose. So several run, and one is chosen. */
export const SCRIPTS = {
  area: ["dch; amap -m; topo", "dch; map -a; topo"],
  between: ["dch; amap -m; " + FOR_TIMING, "&get -n; &dch; &nf -R 30; &put; " + FOR_TIMING],
  delay: ["&get -n; &dch; &nf; &put; " + FOR_TIMING, "dch; map -G 250; " + FOR_TIMING],
};

const UNITS = ["time_unit", "capacitive_load_unit"];

/** ABC reads one file, so the cells that are not left out are written as one, with the templates of all. */
export function libertyForAbc(entries: readonly LibertyEntry[]): string {
  const files = [...new Set(entries.map(({ figures }) => figures))];
  const unitsOf = ({ attributes }: LibertyGroup): string =>
    UNITS.map((unit) => attributes.get(unit))
      .join()
      .toLowerCase();
  const odd = files.find(({ library }) => unitsOf(library) !== unitsOf(files[0].library));
  if (odd) throw malformed(odd.file, `ABC needs the same units of time and load as in ${printable(files[0].file)}`);
  const others = files.flatMap(({ library }) => library.groups.filter(({ kind }) => kind !== "cell"));
  const distinct = new Map(others.toReversed().map((group) => [`${group.kind} ${group.names.join()}`, group]));
  const groups = [...[...distinct.values()].reverse(), ...entries.map(({ group }) => group)];
  return libertyText({
    kind: "library",
    names: ["cells"],
    line: 1,
    attributes: files[0]?.library.attributes ?? new Map(),
    groups,
  });
}

function libertyText({ kind, names, attributes, groups }: LibertyGroup): string {
  const lines = [...attributes].map(([key, value]) => {
    if (/^(index_\d|values)$/.test(key)) return `${key} ("${value}");`;
    return key === "capacitive_load_unit"
      ? `${key} (${value});`
      : `${key} : ${/^[\w.+-]+$/.test(value) ? value : `"${value}"`};`;
  });
  return `${kind} (${names.map((name) => `"${name}"`).join()}) {\n${[...lines, ...groups.map(libertyText)].join("\n")}\n}`;
}

/** Maps and times a circuit's logic with one script. Its ports become `i` and `o`, so no name of a user's is parsed. */
export async function runAbc(cycle: Cycle, liberty: SourceFile, script: string, yosys: Yosys): Promise<Mapping> {
  const plain = buildCircuit({ name: "top", inputs: [{ name: "i", width: inputBitsOf(cycle) }] }, (net, bits) => {
    const wires = net.copy(cycle.netlist, bits);
    return [
      { name: "o", signed: false, wires: cycle.outputs.flatMap((port) => port.wires.map((wire) => wires[wire])) },
    ];
  });
  const { ok, output, messages } = await yosys({
    script:
      "read_blif -wideports top.blif; techmap; opt_expr; opt_clean; abc -liberty cells.lib -script map.abc; opt_clean; write_json",
    files: {
      "top.blif": writeBlif(plain),
      "cells.lib": textOf(liberty),
      "map.abc": `strash; ${script}; stime -p\n`,
    },
    verbose: true,
  });
  const json = /^\{\n {2}"creator"[^]*?^\}/m.exec(output)?.[0];
  const module = ok && json ? (JSON.parse(json) as { modules: { top: YosysModule } }).modules.top : undefined;
  if (module && Object.keys(module.cells).length === 0) return { area: 0, delay: 0, module };
  const [, area, delay] = /Area = *([\d.]+).*Delay = *([\d.]+) ps/.exec(output) ?? [];
  if (!module || delay === undefined) {
    const complaints = `${output}\n${messages}`.match(/^(ABC: .*(error|fail|cannot|only).*|ERROR.*)$/gim);
    const reason = printable(complaints?.slice(0, 2).join(" ") ?? messages.trim());
    throw malformed(
      liberty.name,
      `ABC cannot map to this library, which needs timing tables, an inverter, a buffer and a two-input gate (${reason})`,
    );
  }
  return { area: Number(area), delay: Number(delay) / 1000, path: pathIn(output, module), module };
}

/** ABC may name either end by any of the wires that it is joined to. */
function pathIn(log: string, { ports, netnames }: YosysModule): Mapping["path"] {
  const [from, to] = [["Start", ports.i] as const, ["End", ports.o] as const].map(([end, port]) => {
    const [, name = "", bit = 0] =
      new RegExp(String.raw`${end}-point = \S+ \(\\(\w+)(?: \[(\d+)\])?\)`).exec(log) ?? [];
    return port?.bits.indexOf(netnames[name]?.bits[Number(bit)] ?? "") ?? -1;
  });
  const rows = log.matchAll(/Path *\d+ -- +\d+ : [1-9]\d* +\d+ (\S+) +A =.*Df = *([\d.]+).*Cout = *([\d.]+)/g);
  const steps = [...rows].map(([, cell, arrival, load]) => ({ cell, load: +load, arrival: +arrival / 1000 }));
  return from < 0 || to < 0 ? undefined : { from, to, steps };
}
