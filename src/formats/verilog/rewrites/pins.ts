import { afterGroup, bracketsAt, nextOutside, positionsOf, Refusal, surround, type Token } from "../tokens.js";
import { GATES, type Argument } from "./instances.js";
import { chainOf, scopesOf } from "./scopes.js";

/** An input that Yosys found to be wider than what is connected to it. */
export interface WidePin {
  /** The line of the instance, and the name of the port. */
  readonly line: number;
  readonly port: string;
}

/**
 * Connecting a pin is an assignment, so `a + b` keeps its carry on a wider one. Yosys works the sum out at its own width,
 * unless it sees a `'0`, for which it looks up the width of the pin. A shift by `'0` changes neither value nor sign.
 */
export function widenPins(tokens: readonly Token[], wide: readonly WidePin[]): void {
  const scopes = scopesOf(tokens);
  const byLine = new Map<number, Set<string>>();
  for (const { line, port } of wide) byLine.set(line, (byLine.get(line) ?? new Set<string>()).add(port));
  for (const instance of scopes.instances) {
    if (GATES.includes(tokens[instance.type].text)) continue;
    instance.pins.forEach((pin, index) => {
      const value = tokens.slice(pin.start, pin.end);
      const port = scopes.portOf(instance, index);
      if (value.length === 0 || value[0].text === "." || (port && port.direction !== "input")) return;
      const wider = instance.isArray ? undefined : byLine.get(tokens[instance.start].line);
      // The ports of a library's cell are not among the tokens.
      const name = port?.name ?? pin.port;
      const isWide = name === undefined ? wider !== undefined : wider?.has(name);
      if (isWide && hasOperator(tokens, pin)) {
        const module = chainOf(scopes.scopeAt(instance.start)).at(-2);
        if (hasDefparam(tokens.slice(module?.start, module?.end), instance.name))
          throw new Refusal(
            value[0],
            "an expression on a wider pin is not read with defparam; give the parameters in #( )",
          );
        surround(value, "((", ") << '0)");
      } else if (changesSign(value)) {
        // Yosys aborts where a pin is a whole wire whose sign is changed. A shift hides the wire.
        surround(value, "((", ") << 1'b0)");
      }
    });
  }
}

function hasOperator(tokens: readonly Token[], { start, end }: Argument): boolean {
  if (tokens[start].text === "{") return afterGroup(tokens, start) < end;
  let at = bracketsAt(tokens, start + 1).end;
  while (at < end && tokens[at].text === ".") at = bracketsAt(tokens, at + 2).end;
  return at < end;
}

function changesSign(value: readonly Token[]): boolean {
  const words = value.filter(({ text }) => text !== "(" && text !== ")");
  const isWrapped = words.length === 3 && words[0].text === "{";
  return isWrapped || /^\$?(un)?signed$/.test(words[0]?.text) || words[1]?.text === "'";
}

const hasDefparam = (module: readonly Token[], instance: Token | undefined): boolean =>
  positionsOf(module, "defparam").some((at) =>
    module.slice(at, nextOutside(module, at, ";")).some(({ name }) => name === instance?.name),
  );

/**
 * Yosys keeps the line of an operator, but not that of `assign y = a`. So that a fault can be given its line, each such
 * value goes through an operator that changes nothing.
 */
export function markAssignments(tokens: readonly Token[]): void {
  for (const at of positionsOf(tokens, "assign")) {
    for (let end = at; end < tokens.length && tokens[end].text !== ";";) {
      const equals = nextOutside(tokens, end, "=", ";");
      end = nextOutside(tokens, equals, ",", ";");
      surround(tokens.slice(equals + 1, end), "((", ") << inexact$zero)");
    }
  }
  for (const { start } of scopesOf(tokens).modules.values()) {
    const header = tokens[nextOutside(tokens, start, ";")];
    if (header) header.output += " wire inexact$zero = 1'b0;";
  }
}
