// GHDL synthesises the design, its netlist becomes ours, and ours is held to GHDL's simulation of the source.
import type { Circuit, Port } from "../../circuit/circuit.js";
import { wordBounds, type Bounds } from "../../support/integers.js";
import { withoutBrokenExtras, withoutUnknowns, type Draft } from "../draft.js";
import type { ReadOptions } from "../options.js";
import { malformed, printable, textOf, type SourceFile } from "../source.js";
import { yosysInThread } from "../yosys/run.js";
import { checkUnknowns } from "../yosys/unknowns.js";
import { confirm, type Simulator } from "./confirm.js";
import { designEntities, gatherDesign, type VhdlDesign } from "./design.js";
import { flatten } from "./flatten.js";
import { failure, languageFlags, missingGhdl, type Ghdl, type Standard } from "./ghdl.js";
import { genericClause, sourcesAsWritten } from "./sources.js";
import { synthesize } from "./synthesize.js";
import { ROWS_FILE, testbench, TESTBENCH, type BenchPort } from "./testbench.js";
import { spell } from "./tokens.js";
import { layoutOf } from "./types.js";
import { interfaceOf, placeOf, unitsOf } from "./units.js";

/** Of files in two languages, such as a design and its testbench, whether those in VHDL hold the design. */
export function isVhdlDesign(
  vhdl: readonly SourceFile[],
  verilog: readonly SourceFile[],
  { top }: ReadOptions,
): boolean {
  if (verilog.length === 0) return true;
  const entities = designEntities(vhdl.flatMap(unitsOf));
  if (top !== undefined) return entities.some(({ owner }) => owner === top.replace(/\(.*/, "").trim().toLowerCase());
  return entities.length > 0 && !verilog.some((file) => /\binput\b/.test(textOf(file).replace(/\/\/.*/g, "")));
}

export async function readVhdl(files: readonly SourceFile[], options: ReadOptions): Promise<Circuit> {
  const { ghdl, yosys = yosysInThread } = options;
  if (!ghdl) throw missingGhdl();
  const design = gatherDesign(files, options);
  const { top } = design;
  const declared = interfaceOf(top, "port").map((port) => {
    const layout = layoutOf(port.type, design.units);
    const problem = `the port ${port.name.text} is of the type ${spell(port.type)}, and only bits, booleans, integers and arrays of bits are read at the top`;
    if (!layout) throw malformed(placeOf(top, port.name), printable(problem));
    return { ...port, layout };
  });

  const { modules, sources, standard, hasLatches } = await synthesize(ghdl, design, options);
  const locate = (location = ""): string | undefined => {
    const [alias, line] = location.split(":");
    return sources.names.has(alias) ? `${sources.names.get(alias)}:${line}` : undefined;
  };
  const whole = flatten({ file: top.file.name, modules, placeOf: locate, hasLatches }, top.name.text);
  const declarationOf = ({ name }: Port): (typeof declared)[number] | undefined =>
    declared.find((port) => port.name.word === name || port.name.text === name);
  const renamed = (port: Port): Port => ({ ...port, name: declarationOf(port)?.name.text ?? port.name });
  const draft = withoutBrokenExtras(
    { ...whole, inputs: whole.inputs.map(renamed), outputs: whole.outputs.map(renamed) },
    options,
  );
  await checkUnknowns(draft, yosys, options);

  const ports = [...draft.inputs, ...draft.outputs].flatMap((port) => {
    const declaration = declarationOf(port);
    return declaration ? { ...declaration, width: port.wires.length } : [];
  });
  const ranges = await confirm(
    draft,
    ports,
    simulatorOf(ghdl, design, ports, standard, options),
    top.file.name,
    options,
  );
  return withoutUnknowns(withSigns(draft, ports, ranges, options), options);
}

function simulatorOf(
  ghdl: Ghdl,
  design: VhdlDesign,
  ports: readonly BenchPort[],
  standard: Standard,
  options: ReadOptions,
): Simulator {
  const sources = sourcesAsWritten(design, options);
  const files = {
    ...sources.files,
    "testbench.vhd": testbench(design, genericClause(design, options.param ?? {}), ports),
  };
  const flags = languageFlags(standard);
  const commands = [
    ["-i", ...flags, ...Object.keys(files)],
    ["-m", ...flags, TESTBENCH],
    ["-r", ...flags, TESTBENCH, "--ieee-asserts=disable", "--assert-level=none"],
  ];
  return async (rows) => {
    const { ok, output, messages } = await ghdl({ commands, files: { ...files, [ROWS_FILE]: rows } });
    const lead = "GHDL cannot simulate it, so the gates cannot be held to its simulation";
    const said = `${messages}\n${output.replace(/^(inexact |.*\((assertion|report) ).*/gm, "")}`;
    return { output, failure: ok ? undefined : failure(said, sources, design.top.file.name, lead) };
  };
}

/** Gives each port the sign of its type. */
function withSigns(
  draft: Draft,
  ports: readonly BenchPort[],
  ranges: ReadonlyMap<BenchPort, Bounds>,
  { onNote }: ReadOptions,
): Draft {
  const signed = (port: Port): Port => {
    const declared = ports.find(({ name }) => name.text === port.name);
    const range = declared && ranges.get(declared);
    if (!range) return { ...port, signed: declared?.layout.kind === "array" && declared.layout.signed };
    const { min, max } = wordBounds(declared.width, range.min < 0n);
    if (declared.mode === "in" && (min !== range.min || max !== range.max))
      onNote?.(
        printable(
          `${port.name} is declared from ${range.min} to ${range.max}, and is read as its bits, from ${min} to ${max}`,
        ),
      );
    return { ...port, signed: range.min < 0n };
  };
  return { ...draft, inputs: draft.inputs.map(signed), outputs: draft.outputs.map(signed) };
}
