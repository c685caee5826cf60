import type { Circuit } from "../../circuit/circuit.js";
import { InexactError } from "../../support/errors.js";
import { didYouMean } from "../../support/suggest.js";
import type { CellLibrary, LibraryCell } from "../cells/library.js";
import { withoutBrokenExtras, withoutUnknowns } from "../draft.js";
import type { ReadOptions } from "../options.js";
import { listOf, malformed, printable, type SourceFile } from "../source.js";
import { flatten } from "../yosys/flatten.js";
import { parseRtlil } from "../yosys/rtlil.js";
import { yosysInThread } from "../yosys/run.js";
import { checkUnknowns } from "../yosys/unknowns.js";
import { elaborate, WRAPPER } from "./elaborate.js";
import { chooseTop, outline, reachable, type ModuleText } from "./outline.js";
import { blank } from "./tokens.js";
import { gatherUnits, keepDeclarations, readingOrder } from "./units.js";

export async function readVerilog(
  files: readonly SourceFile[],
  library: CellLibrary,
  options: ReadOptions,
): Promise<Circuit> {
  const units = gatherUnits(files, options);
  const paths = files.map(({ name }) => name);
  const contents = outline(units);
  const top = chooseTop(contents, paths, options);
  const needed = reachable(contents, top, options);
  // What the top does not need, a testbench above all, may well be more than Yosys can parse.
  for (const module of contents.modules) if (!needed.modules.has(module)) blank(module.tokens);

  const modules = [...needed.modules];
  const neededUnits = new Set(modules.map(({ unit }) => unit));
  for (const unit of units) if (!unit.included && !neededUnits.has(unit)) keepDeclarations(unit);
  const defined = new Set(modules.map(({ name }) => name));
  const cells = [...library].filter(([name]) => needed.names.has(name) && !defined.has(name));
  for (const [, { caveat }] of cells) if (caveat) options.onNote?.(caveat);
  const topText = modules.find(({ name }) => name === top)!;
  const prelude = [
    ...Object.entries(options.define ?? {}).map(([name, value]) => macro(name, value)),
    ...cells.map(([name, cell]) => blackBox(name, cell)),
    `module ${WRAPPER}; \\${top} ${overrides(topText, options.param ?? {})} top (); endmodule`,
  ];
  const roots = readingOrder(units, new Set(contents.modules.map(({ unit }) => unit)));
  const yosys = options.yosys ?? yosysInThread;
  const file = topText.unit.name;
  const rtlil = await elaborate(yosys, { file, prelude: prelude.join("\n"), units, roots, modules: defined });
  const design = parseRtlil(rtlil);
  const placeOf = (src = ""): string => {
    const [, index, line] = /source(\d+)\.v:([1-9]\d*)/.exec(src) ?? [];
    return index ? `${units[Number(index)].name}:${line}` : file;
  };
  const topModule = design.get(design.get(`\\${WRAPPER}`)!.cells[0].type);
  if (!topModule) throw malformed(file, `the module ${printable(top)} is switched off by an \`ifdef (see --define)`);
  const whole = flatten({ file, modules: design, library: new Map(cells), placeOf }, topModule, top);
  const draft = withoutBrokenExtras(whole, options);
  await checkUnknowns(draft, yosys, options);
  return withoutUnknowns(draft, options);
}

function blackBox(name: string, { inputs, outputs }: LibraryCell): string {
  const ports = [...inputs.map((pin) => `input \\${pin} `), ...outputs.map((pin) => `output \\${pin} `)];
  return `(* blackbox *) module \\${name} (${ports.join(", ")}); endmodule`;
}

function macro(name: string, value: string): string {
  if (/^[a-z_]\w*$/i.test(name) && !/[\r\n]|\\$/.test(value)) return `\`define ${name} ${value}`;
  throw new InexactError(
    "option",
    `a macro needs a plain name and a value of one line; got "${printable(`${name}=${value}`)}"`,
  );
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
  const isOpaque = tokens.some(({ text }) => text === "`include");
  const settings = Object.entries(values).map(([name, value]) => {
    if (declared.has(name) || (isOpaque && /^\w+$/.test(name))) return `.\\${name} (${literal(String(value))})`;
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
