// GHDL 2.0 drops all the logic of a signal that some path does not assign, even if that path never matters. Given a
// value for those paths, it keeps the logic, and the search for unknown values can settle whether they matter.
import type { DumpModule } from "./dump.js";
import { spell, splitAt, type Edits, type Token } from "./tokens.js";
import type { DesignUnit } from "./units.js";

/** The name of a signal that nothing drives starts with this, and stands for the old value of the one that it ends with. */
export const OLD_VALUE = "inexact_old_";

const STATEMENT_STARTS = [";", "begin", "then", "else", "=>", "loop", "generate", ":"];

/** The signals to which GHDL gave no logic. */
export function droppedSignals(modules: readonly DumpModule[]): string[] {
  return modules.flatMap(({ instances }) => {
    const blanks = new Set(
      instances.filter(({ type }) => /^\$const_[XZ]$/.test(type)).map(({ outputs }) => outputs[0].id),
    );
    const isDropped = ({ type, inputs: [value, initial] }: (typeof instances)[number]): boolean =>
      /^\$i?signal$/.test(type) && (!value || blanks.has(value.id) || value.id === initial?.id);
    return instances.filter(isDropped).map(({ name }) => name.replace(/.*\./, ""));
  });
}

/** Gives each of the `signals` a default in each combinational process or conditional assignment that drives it. */
export function assignDefaults({ tokens }: DesignUnit, signals: readonly string[], edits: Edits): void {
  const append = (token: Token, text: string): void =>
    void edits.set(token, `${edits.get(token) ?? token.text} ${text}`);
  const next = (from: number, word: string): number =>
    tokens.findIndex((token, at) => at >= from && token.word === word);
  const declared = new Set<string>();
  const isTarget = (at: number): boolean =>
    declared.has(tokens[at].word) && tokens[at + 1]?.text === "<=" && STATEMENT_STARTS.includes(tokens[at - 1].word);
  const mentions = (from: number, to: number, pattern: RegExp): number =>
    tokens.slice(from, to).filter(({ word }) => pattern.test(word)).length;
  const EDGE = /^(event|stable|wait|(rising|falling)_edge)$/;

  for (let at = 1; at < tokens.length; at++) {
    if (tokens[at].word === "signal" && [";", "is", "generate", "block"].includes(tokens[at - 1].word)) {
      const end = next(at, ";");
      const [names, type = []] = splitAt(tokens.slice(at + 1, end), ":");
      for (const { word } of names.filter(({ word }) => signals.includes(word) && /^\w/.test(word))) {
        declared.add(word);
        append(tokens[end], `signal ${OLD_VALUE}${word} : ${spell(splitAt(type, ":=")[0])};`);
      }
    } else if (tokens[at].word === "process") {
      const [begin, end] = [next(at, "begin"), next(at + 1, "process")];
      if (end < 0) return;
      const targets = new Set(
        tokens
          .slice(begin, end)
          .filter((_, step) => isTarget(begin + step))
          .map(({ word }) => word),
      );
      if (mentions(at, end, EDGE) + mentions(at, begin, /^(function|procedure)$/) === 0)
        for (const word of targets) append(tokens[begin], `${word} <= ${OLD_VALUE}${word};`);
      at = end;
    } else if (isTarget(at)) {
      const end = next(at, ";");
      if (mentions(at, end, /^when$/) > mentions(at, end, /^else$/) && mentions(at, end, EDGE) === 0)
        append(tokens[end - 1], `else ${OLD_VALUE}${tokens[at].word}`);
    }
  }
}
