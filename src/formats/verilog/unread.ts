// The constructs that are not read, so that a message can name one in place of a bare syntax error.
import { printable } from "../source.js";
import { Refusal, type Token } from "./tokens.js";

const UNREAD: readonly (readonly [sign: RegExp, name: string])[] = [
  [/\b(interface|modport)\b/, "an interface"],
  [/\{\s*(<<|>>)/, "a streaming operator"],
  [/\b(parameter|localparam)\s+type\b|#\s*\(\s*type\b/, "a type parameter"],
  [/'\s*\{/, "an assignment pattern for anything but an array"],
  [/\b(r?[npc]mos|r?tran(if[01])?|pullup|pulldown)\b/, "a switch"],
  [/\b(tri[01]|triand|trior|trireg)\b/, "a three-state net"],
  [/\b(force|release|deassign)\s+\w/, "forcing or releasing a variable"],
  [/^\s*(let|alias|bind)\s+\w/, "a let, an alias or a bind"],
];

/** What to say of a line at which Yosys has stopped, if it has such a construct. */
export function unreadConstruct(line: string): string | undefined {
  const [, name] = UNREAD.find(([sign]) => sign.test(line)) ?? [];
  return name && `${name} is not read`;
}

/** Refuses what the preprocessor could not carry out, if it is in the part of the text that is needed. */
export function checkDirectives(tokens: readonly Token[]): void {
  tokens.forEach((token, at) => {
    const { text } = token;
    if (!text.startsWith("`") || text === "`default_nettype") return;
    if (text === "`include")
      throw new Refusal(token, `the include file ${printable(tokens[at + 1].text.replaceAll('"', ""))} is not found`);
    const isDirective = /^`(unconnected_drive|pragma|default_trireg_strength|uselib)$/.test(text);
    throw new Refusal(token, isDirective ? `${text} is not read` : `the macro ${printable(text)} is not defined`);
  });
}
