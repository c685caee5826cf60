import type { InexactError } from "../../support/errors.js";
import { malformed, printable, quote } from "../source.js";
import type { Yosys, YosysResult } from "../yosys/run.js";
import { rewriteForYosys, type Remedies } from "./rewrites/index.js";
import { originalText } from "./tokens.js";
import { ALIAS, type Unit } from "./units.js";

/** The module of the prelude that instantiates the top one, so that no name of the user's goes into the script. */
export const WRAPPER = "inexact$wrapper";

export interface Sources {
  /** The file to blame where Yosys names none. */
  readonly file: string;
  readonly prelude: string;
  readonly units: readonly Unit[];
  /** Those that no other includes, in the order in which they are read. */
  readonly roots: readonly Unit[];
  readonly modules: ReadonlySet<string>;
}

/** The design in RTLIL. Yosys only elaborates: no pass optimises or maps, so the gates are those of the files. */
export async function elaborate(yosys: Yosys, sources: Sources): Promise<string> {
  const { file, units, roots, modules } = sources;
  if (roots.length === 0) throw malformed(file, "the file includes itself");
  const tokens = units.map((unit) => unit.tokens);
  let remedies: Remedies = { scattersArrays: true, boundsLoops: false, openLoops: [], rangesPorts: false };
  let texts: readonly string[] = [];
  let result!: YosysResult;
  for (;;) {
    const earlier = texts;
    texts = rewriteForYosys(tokens, modules, remedies);
    if (texts.some((text, at) => text !== earlier[at])) result = await inEitherDialect(yosys, sources, texts);
    if (result.ok) return result.output;
    const next = remedyFor(result.messages, remedies);
    if (!next) throw failure(result.messages, sources);
    remedies = next;
  }
}

/** What to try after an error, if anything is left. */
function remedyFor(messages: string, tried: Remedies): Remedies | undefined {
  if (!tried.boundsLoops && /While loops|Repeat loops/.test(messages)) return { ...tried, boundsLoops: true };
  if (!tried.rangesPorts && messages.includes("Incompatible re-declaration")) return { ...tried, rangesPorts: true };
  const [file, line] = /source(\d+)\.v:(\d+): ERROR: .*procedural for-loop/.exec(messages)?.slice(1).map(Number) ?? [];
  if (line && !tried.openLoops.some((loop) => loop.file === file && loop.line === line))
    return { ...tried, boundsLoops: true, openLoops: [...tried.openLoops, { file, line }] };
  return tried.scattersArrays ? { ...tried, scattersArrays: false } : undefined;
}

/** As SystemVerilog and, failing that, as Verilog, in which `logic` or `bit` may name a wire. */
async function inEitherDialect(
  yosys: Yosys,
  { prelude, units, roots }: Sources,
  texts: readonly string[],
): Promise<YosysResult> {
  const files = Object.fromEntries(units.map(({ alias }, at) => [alias, `${texts[at]}\n`]));
  const aliases = roots.map(({ alias }) => alias);
  const run = (dialect: string): Promise<YosysResult> =>
    yosys({
      script: [
        `read_verilog ${dialect} -defer -mem2reg -noblackbox -nodisplay -nooverwrite prelude.v ${aliases.join(" ")}`,
        `hierarchy -top ${WRAPPER}`,
        // A simulator takes the first branch that matches, whatever a pragma promises.
        "attrmap -remove parallel_case",
        // The steps of `proc`, but for `proc_dlatch`: see `findLatches`. `proc_dff` is slow on blocks without a clock.
        "proc_clean; proc_rmdead; proc_prune; proc_init; proc_arst; proc_mux",
        ...(texts.some((text) => /\b(pos|neg)edge\b/.test(text)) ? ["proc_dff; proc_memwr"] : []),
        "proc_clean",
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
    return alias ? aliases.indexOf(alias) * 2 ** 32 + Number(line) : Infinity;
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
