import type { Deadline } from "../deadline.js";
import { checkLimit, LIMITS } from "../limits.js";
import { malformed, printable } from "../source.js";
import { afterGroup, inline, splitOutside, tokenize, type Token } from "./tokens.js";

/** A file as it was written. */
export interface RawFile {
  readonly name: string;
  readonly tokens: readonly Token[];
}

/** Where a line of preprocessed text was written. */
export interface Origin {
  readonly file: RawFile;
  readonly line: number;
}

export const placeOf = ({ file, line }: Origin): string => `${file.name}:${line}`;

interface Macro {
  readonly parameters?: readonly { readonly name: string; readonly fallback?: string }[];
  readonly body: readonly Token[];
}

/** Directives that only a simulator acts on, and a pattern for the arguments of each. */
const IGNORED: readonly (readonly [name: RegExp, argument: RegExp])[] = [
  [/^((end)?celldefine|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults|(no)?accelerate)$/, /^(?!)/],
  [/^(end_keywords|(end)?protect|nounconnected_drive)$/, /^(?!)/],
  [/^(timescale|default_decay_time|begin_keywords|line)$/, /^([\d"/]|[munpf]?s$|infinite$)/],
];

/**
 * Carries out macros, conditions and includes, and drops comments and attributes, so that all later steps see only the
 * text that counts. A macro that is not defined and a file that is not found stay in the text, since they may be in a
 * testbench that nothing needs.
 */
export class Preprocessor {
  /** The names that the text has used or asked about. */
  readonly consulted = new Set<string>();
  /** The macros that the text has defined, and where it last did. */
  readonly definitions = new Map<string, Origin>();
  readonly #macros = new Map<string, Macro>();
  #pieces: string[] = [];
  #origins: Origin[] = [];
  #expanded = 0;

  constructor(
    macros: Readonly<Record<string, string>>,
    readonly findInclude: (path: string, from: RawFile) => RawFile | undefined,
    readonly deadline: Deadline,
  ) {
    for (const [name, value] of Object.entries({ SYNTHESIS: "1", YOSYS: "1", ...macros }))
      this.#macros.set(name, { body: tokenize(value) });
  }

  /** Macros carry over to the next file. */
  run(file: RawFile): { text: string; origins: Origin[] } {
    [this.#pieces, this.#origins] = [[], []];
    this.#scan(file.tokens, (line) => ({ file, line }), 0);
    return { text: this.#pieces.join(""), origins: this.#origins };
  }

  #scan(tokens: readonly Token[], originOf: (line: number) => Origin, depth: number): void {
    const conditions: { origin: Origin; isOn: boolean; isSettled: boolean }[] = [];
    let isTranslated = true;
    for (let at = 0; at < tokens.length; at++) {
      const { lead, text, line } = tokens[at];
      const origin = originOf(line);
      const isOn = conditions.at(-1)?.isOn ?? true;
      if (isOn && lead.includes("translate_"))
        for (const [, state] of lead.matchAll(/\/[/*]\s*(?:synopsys|synthesis|pragma)\s+translate_(on|off)/g))
          isTranslated = state === "on";
      const directive = text.startsWith("`") ? /^`([\w$]*)/.exec(text)![1] : "";
      const holds = (): boolean => this.#isDefined(tokens[++at], text, origin) !== (directive === "ifndef");

      if (directive === "ifdef" || directive === "ifndef") {
        const isChosen = holds() && isOn;
        conditions.push({ origin, isOn: isChosen, isSettled: isChosen || !isOn });
      } else if (directive === "elsif" || directive === "else" || directive === "endif") {
        const condition = directive === "endif" ? conditions.pop() : conditions.at(-1);
        if (!condition) throw malformed(placeOf(origin), `this ${text} has no \`ifdef`);
        condition.isOn = (directive !== "elsif" || holds()) && !condition.isSettled;
        condition.isSettled ||= condition.isOn;
        this.#pieces.push(" ");
      } else if (!isOn || text === "") continue;
      else if (directive === "define") this.#define(text, origin);
      else if (directive === "undef") this.#macros.delete(tokens[++at].text);
      else if (directive === "undefineall") this.#macros.clear();
      else if (!isTranslated) continue;
      else if (directive) at = this.#carryOut(tokens, at, origin, depth);
      else this.#emit(lead, text, origin);
    }
    if (conditions.length > 0) throw malformed(placeOf(conditions[0].origin), "this `ifdef has no `endif");
  }

  #isDefined({ name }: Token, directive: string, origin: Origin): boolean {
    if (name === undefined) throw malformed(placeOf(origin), `${directive} needs the name of one macro`);
    this.consulted.add(name);
    return this.#macros.has(name);
  }

  #define(text: string, origin: Origin): void {
    const [name, ...rest] = tokenize(text.slice("`define".length).replace(/\\[ \t]*\n/g, "\n"));
    if (!name.name) throw malformed(placeOf(origin), "`define needs a name");
    const end = rest[0].text === "(" && !rest[0].lead ? afterGroup(rest, 0) : 0;
    const list = splitOutside(rest.slice(1, end - 1), ",").filter(({ length }) => length > 0);
    const parameters = list.map(([{ text }, equals, ...value]) => ({ name: text, fallback: equals && inline(value) }));
    this.#macros.set(name.name, { parameters: end > 0 ? parameters : undefined, body: rest.slice(end) });
    this.definitions.set(name.name, origin);
  }

  /** Returns the index of the last token of the directive or the macro at `at`. */
  #carryOut(tokens: readonly Token[], at: number, origin: Origin, depth: number): number {
    const { lead, text } = tokens[at];
    const name = text.slice(1);
    this.deadline.check();
    if (depth > LIMITS.nesting)
      throw malformed(placeOf(origin), `${name === "include" ? "the file includes" : `${text} expands to`} itself`);
    const macro = this.#macros.get(name);
    if (macro) {
      const { expansion, last } = this.#expand(macro, tokens, at, origin);
      this.#emit(lead, "", origin);
      this.#scan(tokenize(expansion), () => origin, depth + 1);
      if (/\\\S+\s*$/.test(expansion)) this.#pieces.push(" ");
      return last;
    }
    if (name === "include") {
      const named = this.#macros.get(tokens[at + 1].text.slice(1));
      const { expansion, last } = named
        ? this.#expand(named, tokens, at + 1, origin)
        : { expansion: tokens[at + 1].text, last: at + 1 };
      const file = /^".*"$/.test(expansion) ? this.findInclude(expansion.slice(1, -1), origin.file) : undefined;
      if (file) this.#scan(file.tokens, (line) => ({ file, line }), depth + 1);
      else this.#emit(" ", `${text} ${expansion}`, origin);
      return last;
    }
    const [, argument] = IGNORED.find(([pattern]) => pattern.test(name)) ?? [];
    const builtIn = new Map([
      ["__LINE__", String(origin.line)],
      ["__FILE__", '"file"'],
      ["resetall", "`default_nettype wire"],
    ]);
    if (!argument) this.#emit(lead, builtIn.get(name) ?? text, origin);
    while (argument?.test(tokens[at + 1].text)) at++;
    return at;
  }

  #expand(macro: Macro, tokens: readonly Token[], at: number, origin: Origin): { expansion: string; last: number } {
    const { parameters, body } = macro;
    const name = printable(tokens[at].text);
    this.consulted.add(name.slice(1));
    const values = new Map<string, string>();
    let last = at;
    if (parameters) {
      last = afterGroup(tokens, at + 1) - 1;
      if (tokens[at + 1].text !== "(" || tokens[last].text !== ")")
        throw malformed(placeOf(origin), `${name} needs its arguments in brackets`);
      const given = splitOutside(tokens.slice(at + 2, last), ",").map((part) => inline(part).trimStart());
      const isShort = parameters.slice(given.length).some(({ fallback }) => fallback === undefined);
      if (isShort || given.length > Math.max(1, parameters.length))
        throw malformed(placeOf(origin), `${name} takes ${parameters.length} arguments, not ${given.length}`);
      parameters.forEach(({ name, fallback = "" }, index) => values.set(name, given[index] || fallback.trimStart()));
    }
    const words = body.map(({ lead, text }, index) => {
      const word = values.get(text) ?? MARKS.get(text) ?? text;
      return lead && text && index > 0 ? ` ${word}` : word;
    });
    const expansion = words.join("");
    checkLimit(placeOf(origin), (this.#expanded += expansion.length), LIMITS.fileBytes, "bytes from macros");
    return { expansion, last };
  }

  #emit(lead: string, text: string, origin: Origin): void {
    const current = this.#origins.at(-1);
    if (current?.line !== origin.line || current.file !== origin.file) {
      if (current) this.#pieces.push("\n");
      this.#origins.push(origin);
    }
    // Other attributes could make Yosys build something else than a simulator does.
    const [, kept] = /\(\*[^]*?\b(keep_hierarchy(?:\s*=\s*(?:"\w*"|[\w']+))?)/.exec(withoutComments(lead)) ?? [];
    this.#pieces.push(kept ? ` (* ${kept.replace(/\s/g, "")} *) ${text}` : lead ? ` ${text}` : text);
  }
}

/** In a macro: the mark that joins two words, and the quotes that let arguments into a string. */
const MARKS = new Map([
  ["``", ""],
  ['`"', '"'],
  ['`\\`"', '\\"'],
]);

const withoutComments = (lead: string): string =>
  lead.includes("keep_hierarchy") ? lead.replace(/\/\/.*|\/\*[^]*?\*\//g, "") : "";
