import { printable } from "../../source.js";
import { blank, inline, nextOutside, Refusal, surround, type Token } from "../tokens.js";
import { DIRECTIONS, has, PARAMETERS, type Declaration, type Variable } from "./declarations.js";
import { scopesOf, type Entity } from "./scopes.js";
import { endOf, isRoutine, procedures, walk, type Statement } from "./statements.js";

const TWO_STATE = ["bit", "byte", "shortint", "int", "longint"];

/**
 * Yosys takes no initial value in a block, and knows no lifetimes. An automatic variable starts afresh each time its
 * block does, so its value becomes an assignment. A static one gets its value once, as a variable of the module does.
 */
export function spellOutLifetimes(tokens: readonly Token[]): void {
  const scopes = scopesOf(tokens);
  for (const procedure of procedures(tokens)) {
    const hoisted: string[] = [];
    walk(procedure, (block) => {
      if (block.kind !== "begin" && !isRoutine(block)) return;
      const assignments: string[] = [];
      const declarations = block.parts.flatMap(({ start }) => scopes.declarations.get(start) ?? []);
      for (const declaration of declarations) {
        if (has(declaration, ...PARAMETERS, ...DIRECTIONS, "typedef")) continue;
        const scope = scopes.scopeAt(declaration.start);
        const isAutomatic = has(declaration, "automatic") || (scope.isAutomatic && !has(declaration, "static"));
        const isExplicit = has(declaration, "automatic");
        blank(declaration.type.filter(({ text }) => ["automatic", "static", "const"].includes(text)));
        for (const variable of declaration.variables) {
          const { name, at, initialiser } = variable;
          const entity = scope.names.get(name.name!)!;
          if (!isAutomatic && initialiser.length === 0) continue;
          if (!isAutomatic && !isOverwrittenFirst(tokens, entity.uses, block)) {
            if (!scopes.isConstant(at + 1, at + 1 + variable.brackets.length + initialiser.length))
              throw staticRefusal(name);
            const isChanged = entity.uses.some((use) => scopes.isWritten(use));
            if (isChanged && isRoutine(procedure)) throw staticRefusal(name);
            if (isChanged && procedure.kind !== "initial") {
              hoisted.push(hoist(tokens, declaration, variable, entity));
              continue;
            }
          }
          const value = inline(initialiser) || startValue(declaration, variable, isExplicit || !isRoutine(procedure));
          if (value) assignments.push(`${inline([name])} ${value};`);
          blank(initialiser);
        }
      }
      if (assignments.length > 0) tokens[declarations.at(-1)!.end].output += ` ${assignments.join(" ")}`;
    });
    if (hoisted.length === 0) continue;
    // A block that is the whole branch of a generate construct needs brackets to hold a second item.
    const isBranch = /^([):]|else|default)$/.test(tokens[procedure.start - 1].text);
    surround(procedure.tokens, `${isBranch ? "begin" : ""} ${hoisted.join(" ")}`, isBranch ? "end" : "");
  }
}

/** Yosys itself starts the variables of a function at `x`. */
function startValue(declaration: Declaration, { dimensions }: Variable, needsUnknown: boolean): string {
  const value = has(declaration, ...TWO_STATE) ? "'0" : needsUnknown ? "'x" : undefined;
  return !value ? "" : dimensions.length > 0 ? `= '{default: ${value}}` : `= ${value}`;
}

const staticRefusal = (name: Token): Refusal =>
  new Refusal(
    name,
    `${printable(name.text)} is static, so it gets this value only once, at time 0, and then keeps its old value; ` +
      "declare it automatic, or set it in a statement of its own",
  );

/** Whether the block sets the whole variable before anything reads it, so that its initial value never shows. */
function isOverwrittenFirst(tokens: readonly Token[], uses: readonly number[], block: Statement): boolean {
  const [first = Infinity, second = Infinity] = uses;
  const part = block.parts.find((part) => first < endOf(part));
  if (part?.kind === "begin") return isOverwrittenFirst(tokens, uses, part);
  const startsPart = part?.start === first || (part?.kind === "for" && part.start + 2 === first);
  return startsPart && tokens[first + 1].text === "=" && second > nextOutside(tokens, first, ";");
}

/** Returns a declaration for the module, under a new name. The old one stays behind, unused. */
function hoist(tokens: readonly Token[], { type }: Declaration, variable: Variable, { uses }: Entity): string {
  const name = `\\${variable.name.name!}$${variable.at} `;
  const declaration = `${inline(type)} ${name}${inline([...variable.brackets, ...variable.initialiser])};`;
  for (const at of uses) tokens[at].output = name;
  blank(variable.initialiser);
  return declaration;
}
