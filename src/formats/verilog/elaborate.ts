import type { InexactError } from "../../support/errors.js";
import { malformed, printable, quote } from "../source.js";
import type { Yosys, YosysResult } from "../yosys/run.js";
import { rewriteForYosys } from "./rewrites/index.js";
import { originalText } from "./tokens.js";
import { ALIAS, type Unit } from "./units.js";

/** The module of the prelude that instantiates the top one, so that no name of the user's goes into the script. */
export const WRAPPER = "inexact$wrapper";

export interface Sources {
  /** The file to blame where Yosys names none. */
  readonly file: string;
  readonly prelude: string;
  readonly units: readonly Unit[];
  readonly modules: ReadonlySet<string>;
}

/** The design in RTLIL. Yosys only elaborates: no pass optimises or maps, so the gates are those of the files. */
export async function elaborate(yosys: Yosys, sources: Sources): Promise<string> {
  const { file, units, modules } = sources;
  if (units.every(({ included }) => included)) throw malformed(file, "the file includes itself");
  const tokens = units.map((unit) => unit.tokens);
  const rewrite = (boundsWhile: boolean, scattersArrays: boolean): string[] =>
    rewriteForYosys(tokens, { modules, boundsWhile, scattersArrays });

  const quick = rewrite(false, true);
  let result = await inEitherDialect(yosys, sources, quick);
  if (!result.ok) {
    const plain = rewrite(false, false);
    if (plain.some((text, at) => text !== quick[at])) result = await inEitherDialect(yosys, sources, plain);
  }
  if (!result.ok && result.messages.includes("While loops"))
    result = await inEitherDialect(yosys, sources, rewrite(true, false));
  if (!result.ok) throw failure(result.messages, sources);
  return result.output;
}

/** As SystemVerilog and, failing that, as Verilog, in which `logic` or `bit` may name a wire. */
async function inEitherDialect(
  yosys: Yosys,
  { prelude, units }: Sources,
  texts: readonly string[],
): Promise<YosysResult> {
  const files = Object.fromEntries(units.map(({ alias }, at) => [alias, `${texts[at]}\n`]));
  const roots = units.filter(({ included }) => !included).map(({ alias }) => alias);
  const run = (dialect: string): Promise<YosysResult> =>
    yosys({
      script: [
        `read_verilog ${dialect} -defer -mem2reg -noblackbox -nodisplay -nooverwrite prelude.v ${roots.join(" ")}`,
        `hierarchy -top ${WRAPPER}`,
        "proc -norom -noopt",
        "write_rtlil",
      ].join("; "),
      files: { ...files, "prelude.v": `${prelude}\n` },
    });
  const modern = await run("-sv");
  if (modern.ok || !modern.messages.includes("syntax error")) return modern;
  const classic = await run("");
  // The dialect that got further is the one that was meant.
  const reach = ({ messages }: YosysResult): number => {
    const [, alias, line] = /(\S+):(\d+): ERROR: (syntax error|.*SystemVerilog)/.exec(messages) ?? [];
    return alias ? roots.indexOf(alias) * 2 ** 32 + Number(line) : Infinity;
  };
  return reach(classic) > reach(modern) ? classic : modern;
}

/** Yosys's error in the user's terms, with the line that it speaks of. */
function failure(messages: string, { file, units }: Sources): InexactError {
  const error = /^(?:(source\d+\.v):(\d+): |.*: )?ERROR: (.*)/m.exec(messages);
  if (!error) {
    const cause = printable(messages.trim().split("\n").at(-1)!);
    return malformed(
      file,
      `Yosys ran out of room (${cause}); does a module contain itself, or an expression nest too deep?`,
    );
  }
  const unitOf = (name: string): Unit | undefined => units.find(({ alias }) => alias === name);
  const [, alias, line, words] = error;
  const problem = printable(words.replace(ALIAS, (name) => unitOf(name)?.name ?? name))
    .replace(/\bTOK_/g, "")
    .replace(/\bID\b/g, "name")
    .replace(/`(?:\$abstract)?\\?([^']*)'/g, "$1")
    .replace(/[.!]$/, "");
  const unit = unitOf(alias);
  if (!unit || line === "0") return malformed(unit?.name ?? file, problem);
  const text = originalText(unit.tokens).split("\n")[Number(line) - 1]?.trim();
  return malformed(`${unit.name}:${line}`, text ? `${problem}, in ${quote(text)}` : problem);
}
