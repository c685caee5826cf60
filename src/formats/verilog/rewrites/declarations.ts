import { afterGroup, bracketsAt, inline, nextOutside, splitOutside, type Token } from "../tokens.js";

export const DIRECTIONS = ["input", "output", "inout"];
export const PARAMETERS = ["parameter", "localparam"];
export const INTEGER_WIDTHS = new Map([
  ["byte", 8],
  ["shortint", 16],
  ["int", 32],
  ["integer", 32],
  ["longint", 64],
]);
const STARTERS = new Set([
  ...DIRECTIONS,
  ...PARAMETERS,
  ...INTEGER_WIDTHS.keys(),
  "wire",
  "reg",
  "logic",
  "bit",
  "const",
]);

/** `input signed [7:0] a, b [0:3]` is a type and two variables. */
export interface Declaration {
  readonly type: readonly Token[];
  readonly variables: readonly Variable[];
  readonly isInList: boolean;
}

export interface Variable {
  readonly name: Token;
  readonly at: number;
  readonly hasValue: boolean;
  /** The comma before it, if it is not the first. */
  readonly comma?: Token;
  readonly brackets: readonly Token[];
  /** The left and the right bound of each dimension. */
  readonly dimensions: readonly (readonly string[])[];
}

/** The declarations of a module that have an unpacked array in them. */
export function arrayDeclarations(module: readonly Token[]): Declaration[] {
  const declarations: Declaration[] = [];
  const isName = (at: number): boolean =>
    module[at]?.name !== undefined && /^[,;)=]$/.test(module[bracketsAt(module, at + 1).end]?.text);
  for (let at = 0; at < module.length; at++) {
    if (!STARTERS.has(module[at].text) || module[at + 1].text === "'") continue;
    const start = at++;
    while (!isName(at) && (module[at]?.name || ["[", "::"].includes(module[at]?.text)))
      at = module[at].text === "[" ? afterGroup(module, at) : at + 1;
    const type = module.slice(start, at);
    const variables: Variable[] = [];
    for (let comma: Token | undefined; isName(at) && !STARTERS.has(module[at].text); at++) {
      const { groups, end } = bracketsAt(module, at + 1);
      const dimensions = groups
        .map((group) => splitOutside(group, ":").map(inline))
        .map((bounds) => (bounds.length > 1 ? bounds : ["0", `(${bounds[0]}) - 1`]));
      variables.push({
        name: module[at],
        at,
        hasValue: module[end].text === "=",
        comma,
        brackets: module.slice(at + 1, end),
        dimensions,
      });
      comma = module[(at = nextOutside(module, end, ",", ";", ")"))];
      if (comma?.text !== ",") break;
    }
    if (variables.some(({ dimensions }) => dimensions.length > 0))
      declarations.push({ type, variables, isInList: ["(", ","].includes(module[start - 1].text) });
    at--;
  }
  return declarations;
}

/** Where each declared name stands, other than in a declaration or as the name of a pin. */
export function usesOf(
  module: readonly Token[],
  declarations: readonly Declaration[],
): Map<string | undefined, number[]> {
  const declared = new Set(declarations.flatMap(({ variables }) => variables.map(({ name }) => name)));
  const uses = new Map([...declared].map(({ name }) => [name, [] as number[]]));
  module.forEach((token, at) => {
    const isPinName = module[at - 1]?.text === "." && module[at + 1].text === "(";
    if (!isPinName && !declared.has(token)) uses.get(token.name)?.push(at);
  });
  return uses;
}
