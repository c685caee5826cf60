import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { tell } from "../../support/messages.js";
import { didYouMean } from "../../support/suggest.js";
import { portsOfPins, type LibraryCell } from "../cells/cell.js";
import type { CellLibrary } from "../cells/library.js";
import { Deadline } from "../deadline.js";
import { withoutBrokenExtras, withoutUnknowns, type Draft } from "../draft.js";
import type { ReadOptions } from "../options.js";
import { listOf, printable, type SourceFile } from "../source.js";
import { flatten } from "../yosys/flatten.js";
import { yosysInThread } from "../yosys/run.js";
import { checkUnknowns } from "../yosys/unknowns.js";
import { Elaborator, WRAPPER } from "./elaborate.js";
import { outline, reachable, type ModuleText } from "./outline.js";
import { blank } from "./tokens.js";
import { chooseTop, missingFiles } from "./top.js";
import { dropIdlePackages, gatherUnits, keepDeclarations, originOf } from "./units.js";

export async function readVerilog(
  files: readonly SourceFile[],
  library: CellLibrary,
  options: ReadOptions,
): Promise<Circuit> {
  const deadline = new Deadline(Infinity);
  const units = gatherUnits(files, options, deadline);
  const paths = files.map(({ name }) => name);
  const contents = outline(units);
  const top = chooseTop(contents, paths, options);
  const needed = reachable(contents, top, options);
  const more = missingFiles([...needed.modules], files, library, options);
  if (more.length > 0) return readVerilog([...files, ...more], library, { ...options, top });
  // What the top does not need, a testbench above all, may well be more than Yosys can parse.
  for (const module of contents.modules) if (!needed.modules.has(module)) blank(module.tokens);

  const modules = [...needed.modules];
  const neededFiles = new Set(modules.map(({ unit, tokens }) => originOf(unit, tokens[0]).file.name));
  for (const unit of units) if (!neededFiles.has(unit.name)) keepDeclarations(unit);
  dropIdlePackages(units);
  const defined = new Set(modules.map(({ name }) => name));
  const cells = [...library].filter(([name]) => needed.names.has(name) && !defined.has(name));
  for (const caveat of new Set(cells.map(([, { caveat }]) => caveat)))
    if (caveat) tell(options, caveat.text, ...(caveat.advice ?? []));
  const topText = modules.find(({ name }) => name === top)!;
  const prelude = [
    ...cells.map(([name, cell]) => blackBox(name, cell)),
    `module ${WRAPPER}; \\${top} ${overrides(topText, options.param ?? {})} top (); endmodule`,
  ];
  const yosys = deadline.limit(options.yosys ?? yosysInThread);
  const file = originOf(topText.unit, topText.tokens[0]).file.name;
  const elaborator = new Elaborator({ file, prelude: prelude.join("\n"), units, modules: defined }, yosys, deadline);
  const build = async (locatesDrivers: boolean): Promise<Draft> => {
    const modules = await elaborator.design(locatesDrivers);
    const topModule = modules.get(modules.get(`\\${WRAPPER}`)!.cells[0].type)!;
    return flatten({ file, modules, library: new Map(cells), placeOf: elaborator.placeOf, deadline }, topModule, top);
  };
  const draft = withoutBrokenExtras(await withTrueLines(build), options);
  await checkUnknowns(draft, yosys, options, deadline);
  return withoutUnknowns(draft, options);
}

/** Only a design with a fault in its wiring is worth the second reading that gives every driver a line. */
async function withTrueLines(build: (locatesDrivers: boolean) => Promise<Draft>): Promise<Draft> {
  try {
    return await build(false);
  } catch (fault) {
    if (!(fault instanceof InexactError) || (fault.kind !== "two-drivers" && fault.kind !== "loop")) throw fault;
    await build(true).catch((located: unknown) => {
      if (!(located instanceof InexactError) || located.kind === fault.kind) throw located;
    });
    throw fault;
  }
}

function blackBox(name: string, { inputs, outputs, outputsFirst, parameters = [] }: LibraryCell): string {
  const declare = (direction: string, pins: readonly string[]): string[] =>
    portsOfPins(pins).map(({ name, width }) => `${direction} ${width ? `[${width - 1}:0] ` : ""}\\${name} `);
  const sides = [declare("input", inputs), declare("output", outputs)];
  const ports = (outputsFirst ? sides.reverse() : sides).flat().join(", ");
  const body = parameters.map((parameter) => `parameter ${parameter}; `).join("");
  return `(* blackbox *) module \\${name} (${ports}); ${body}endmodule`;
}

function overrides({ name: module, tokens }: ModuleText, values: NonNullable<ReadOptions["param"]>): string {
  const declared = new Set<string>();
  let isParameter = false;
  tokens.forEach(({ text, name }, at) => {
    if (text === "parameter" || (text === "#" && at === 2)) isParameter = true;
    else if ([";", "localparam", "input", "output"].includes(text)) isParameter = false;
    else if (isParameter && name && ["=", ",", ")"].includes(tokens[at + 1]?.text)) declared.add(name);
  });
  const names = [...declared];
  const settings = Object.entries(values).map(([name, value]) => {
    if (declared.has(name)) return `.\\${name} (${literal(String(value))})`;
    const known = names.length > 0 ? `it has ${listOf(names)}` : "it has none";
    throw new InexactError(
      "option",
      `${printable(module)} has no parameter "${name}" (${known})${didYouMean(name, names)}`,
      { kind: "missing-parameter", names: [name] },
    );
  });
  return settings.length > 0 ? `#(${settings.join(", ")})` : "";
}

/** A number as it is, and anything else as a string. */
function literal(value: string): string {
  if (/^(0x[\da-f]+|0b[01]+)$/i.test(value)) return String(BigInt(value));
  if (/^-?(\d+(\.\d+)?|\d*'s?[bodh][\da-f_]+)$/i.test(value)) return value;
  return JSON.stringify(printable(value.replace(/^"(.*)"$/, "$1")));
}
