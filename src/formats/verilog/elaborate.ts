import type { Deadline } from "../deadline.js";
import { malformed, printable, quote } from "../source.js";
import { parseRtlil, plain, widthOf, type RtlModule } from "../yosys/rtlil.js";
import type { Yosys, YosysResult } from "../yosys/run.js";
import { placeOf, type Origin } from "./preprocess.js";
import { NARROWING_CAST } from "./rewrites/casts.js";
import { NO_REMEDIES, rewriteForYosys, type Remedies } from "./rewrites/index.js";
import type { WidePin } from "./rewrites/pins.js";
import { Refusal, render, tokenize } from "./tokens.js";
import { textOfRaw, type Unit } from "./units.js";
import { checkDirectives, unreadConstruct } from "./unread.js";

/** The module of the prelude that instantiates the top one, so that no name of the user's goes into the script. */
export const WRAPPER = "inexact$wrapper";

export interface Sources {
  /** The file to blame where Yosys names none. */
  readonly file: string;
  readonly prelude: string;
  readonly units: readonly Unit[];
  readonly modules: ReadonlySet<string>;
}

/** Turns Verilog into RTLIL. Yosys only elaborates: no pass optimises or maps, so the gates are those of the files. */
export class Elaborator {
  /** All units as one text, and where each of its lines is from. */
  readonly #text: string;
  readonly #lines: (Origin & { readonly unit: Unit })[];
  #remedies = NO_REMEDIES;

  constructor(
    readonly sources: Sources,
    readonly yosys: Yosys,
    readonly deadline: Deadline,
  ) {
    // One file's `default_nettype none` must not reach the next.
    this.#text = sources.units.map(({ tokens }) => `${render(tokens)} \`default_nettype wire\n`).join("");
    this.#lines = sources.units.flatMap((unit) => unit.origins.map((origin) => ({ ...origin, unit })));
  }

  /** Turns Yosys's `src` attribute into a file and a line. */
  readonly placeOf = (src?: string): string => {
    const origin = this.#lines[lineIn(src) - 1];
    return origin ? placeOf(origin) : this.sources.file;
  };

  /** With `locatesDrivers`, the design has more cells, which tell the line of every assignment. */
  async design(locatesDrivers = false): Promise<Map<string, RtlModule>> {
    this.#remedies = { ...this.#remedies, locatesDrivers };
    let [text, result] = ["", { ok: false, output: "", messages: "" }];
    for (;;) {
      const earlier = text;
      text = this.#rewritten();
      if (text !== earlier) result = await this.#inEitherDialect(text);
      const design = result.ok ? parseRtlil(result.output) : undefined;
      const next = design ? widenedFor(design, this.#remedies) : remedyFor(result.messages, this.#remedies);
      if (!next && design) return design;
      if (!next) throw this.#failure(result.messages);
      this.#remedies = next;
    }
  }

  #rewritten(): string {
    const { deadline, sources } = this;
    const originAt = (line: number): Origin & { readonly unit: Unit } =>
      this.#lines[Math.min(line, this.#lines.length) - 1];
    try {
      const tokens = tokenize(this.#text);
      checkDirectives(tokens);
      return rewriteForYosys(
        tokens,
        { ...sources, deadline, fileOf: ({ line }) => originAt(line).unit },
        this.#remedies,
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw faultAt(originAt(error.line), error.message);
    }
  }

  /** As SystemVerilog and, failing that, as Verilog, in which `logic` or `bit` may name a wire. */
  async #inEitherDialect(text: string): Promise<YosysResult> {
    const { prelude, units } = this.sources;
    const data = Object.fromEntries(units.flatMap(({ data }) => Object.entries(data)));
    const run = (dialect: string): Promise<YosysResult> =>
      this.yosys({
        script: [
          `read_verilog ${dialect} -defer -mem2reg -noblackbox -nodisplay -nooverwrite prelude.v source.v`,
          `hierarchy -keep_portwidths -top ${WRAPPER}`,
          // The steps of `proc`, but for `proc_dlatch`: see `findLatches`. `proc_dff` is slow on blocks without a clock.
          "proc_clean; proc_rmdead; proc_prune; proc_init; proc_arst; proc_mux",
          ...(/\b(pos|neg)edge\b/.test(text) ? ["proc_dff; proc_memwr"] : []),
          "proc_clean",
          "write_rtlil",
        ].join("; "),
        files: { ...data, "source.v": text, "prelude.v": `${prelude}\n` },
      });
    const modern = await run("-sv");
    if (modern.ok || !modern.messages.includes("syntax error")) return modern;
    const classic = await run("");
    // The dialect that got further is the one that was meant.
    const reach = ({ messages }: YosysResult): number =>
      Number(/:(\d+): ERROR: (syntax error|.*SystemVerilog)/.exec(messages)?.[1] ?? Infinity);
    return reach(classic) > reach(modern) ? classic : modern;
  }

  /** Yosys's error in the user's terms, with the line that it speaks of. */
  #failure(messages: string): Error {
    const { file } = this.sources;
    const [error, words] = /^.*?ERROR: (.*)/m.exec(messages) ?? [];
    if (!error) {
      const cause = printable(messages.trim().split("\n").at(-1)!);
      const question = "does a module contain itself, or an expression nest too deep?";
      return malformed(file, `Yosys ran out of room (${cause}); ${question}`);
    }
    const problem = printable(words.replace(/source\.v:\d+[\d.-]*/g, this.placeOf))
      .replace(/\bTOK_/g, "")
      .replace(/\bID\b/g, "name")
      .replace(/`(?:\$abstract)?\\?([^']*)'/g, "$1")
      .replace(/[.!]$/, "");
    const line = error.startsWith("source.v") ? lineIn(error) : 0;
    if (!this.#lines[line - 1]) return malformed(file, problem);
    if (words.includes(NARROWING_CAST))
      return faultAt(
        this.#lines[line - 1],
        "a cast that cuts bits off is not read in this expression; assign it to a variable first",
      );
    return faultAt(this.#lines[line - 1], unreadConstruct(this.#text.split("\n")[line - 1]) ?? problem);
  }
}

const lineIn = (src = ""): number => Number(/source\.v:([1-9]\d*)/.exec(src)?.[1] ?? 0);

function faultAt(origin: Origin, problem: string): Error {
  const text = textOfRaw(origin.file).split("\n")[origin.line - 1]?.trim();
  return malformed(placeOf(origin), text ? `${problem}, in ${quote(text)}` : problem);
}

/** What to try after an error, if anything is left. */
function remedyFor(messages: string, tried: Remedies): Remedies | undefined {
  if (!tried.boundsLoops && /While loops|Repeat loops/.test(messages)) return { ...tried, boundsLoops: true };
  if (!tried.rangesPorts && messages.includes("Incompatible re-declaration")) return { ...tried, rangesPorts: true };
  const line = lineIn(/.*ERROR: .*procedural for-loop/.exec(messages)?.[0]);
  if (line && !tried.openLoops.includes(line)) return { ...tried, openLoops: [...tried.openLoops, line] };
  return tried.scattersArrays ? { ...tried, scattersArrays: false } : undefined;
}

/** What to try if some input is wider than what is connected to it, and that has not been seen to. */
function widenedFor(design: ReadonlyMap<string, RtlModule>, tried: Remedies): Remedies | undefined {
  const pins = new Map<string, WidePin>(tried.widePins.map((pin) => [`${pin.line} ${pin.port}`, pin]));
  for (const { type, pins: connected, attributes } of [...design.values()].flatMap(({ cells }) => cells)) {
    for (const [name, signal] of design.has(type) ? connected : []) {
      const [port, line] = [design.get(type)!.wires.get(name), lineIn(attributes.src)];
      if (port?.direction === "input" && signal.length > 0 && widthOf(signal) < port.width)
        pins.set(`${line} ${plain(name)}`, { line, port: plain(name) });
    }
  }
  return pins.size > tried.widePins.length ? { ...tried, widePins: [...pins.values()] } : undefined;
}
