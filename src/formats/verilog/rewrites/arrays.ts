import { WORDS_ATTRIBUTE } from "../../yosys/flatten.js";
import {
  afterGroup,
  blank,
  bracketsAt,
  inline,
  nextOutside,
  replace,
  spansOf,
  splitOutside,
  surround,
  type Token,
} from "../tokens.js";

const DIRECTIONS = ["input", "output", "inout"];
const PARAMETERS = ["parameter", "localparam"];
const INTEGER_WIDTHS = new Map([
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
interface Declaration {
  readonly type: readonly Token[];
  readonly variables: readonly Variable[];
  readonly isInList: boolean;
}

interface Variable {
  readonly name: Token;
  readonly at: number;
  readonly hasValue: boolean;
  /** The comma before it, if it is not the first. */
  readonly comma?: Token;
  readonly brackets: readonly Token[];
  /** The left and the right bound of each dimension. */
  readonly dimensions: readonly (readonly string[])[];
}

/** Yosys only indexes unpacked arrays. One that is a port or a constant, or is used whole, is made packed. */
export function packArrays(tokens: readonly Token[]): void {
  for (const module of spansOf(tokens, "module", "endmodule")) {
    const declarations = declarationsIn(module).filter(({ variables }) =>
      variables.some(({ dimensions }) => dimensions.length > 0),
    );
    if (declarations.length === 0) continue;
    const declared = new Set(declarations.flatMap(({ variables }) => variables.map(({ name }) => name)));
    const uses = new Map([...declared].map(({ name }) => [name, [] as number[]]));
    module.forEach((token, at) => {
      const isPinName = module[at - 1]?.text === "." && module[at + 1].text === "(";
      if (!isPinName && !declared.has(token)) uses.get(token.name)?.push(at);
    });
    const connectsAll = module.some(({ text }, at) => text === "*" && module[at - 1].text === ".");
    const isLoaded = (at: number): boolean => /^\$readmem/.test(module[at - 4]?.text);
    const isUsedWhole = ({ name, dimensions }: Variable): boolean =>
      uses.get(name.name)!.some((at) => bracketsAt(module, at + 1).groups.length < dimensions.length && !isLoaded(at));

    for (const declaration of declarations) {
      const isExposed =
        connectsAll || declaration.type.some(({ text }) => [...DIRECTIONS, ...PARAMETERS].includes(text));
      const packed = declaration.variables.filter(
        (variable) => variable.dimensions.length > 0 && (isExposed || variable.hasValue || isUsedWhole(variable)),
      );
      if (packed.length === 0) continue;
      const word = wordType(declaration.type);
      redeclare(declaration, packed, word);
      for (const variable of packed) {
        const places = [variable.at, ...uses.get(variable.name.name)!];
        for (const at of places) spellOutPattern(module, at, word.width);
        if (word.isSigned) for (const at of places.slice(1)) keepSign(module, at, variable.dimensions.length);
      }
    }
  }
}

function declarationsIn(module: readonly Token[]): Declaration[] {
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
    declarations.push({ type, variables, isInList: ["(", ","].includes(module[start - 1].text) });
    at--;
  }
  return declarations;
}

interface WordType {
  /** What comes before and after the dimensions of the array. */
  readonly kind: string;
  readonly ranges: string;
  readonly width: string;
  readonly isSigned: boolean;
}

function wordType(type: readonly Token[]): WordType {
  const open = nextOutside(type, 0, "[");
  const words = type.slice(0, open);
  const integer = words.find(({ text }) => INTEGER_WIDTHS.has(text));
  const has = (word: string): boolean => words.some(({ text }) => text === word);
  const isSigned = has("signed") || (integer !== undefined && !has("unsigned"));
  // Yosys has no parameters of several dimensions; a wire serves wherever the value need not be constant.
  const isConstant = [...PARAMETERS, "const"].some(has);
  const kind = isConstant ? "wire" : words.map((word) => (word === integer ? "logic" : inline([word]))).join(" ");
  if (integer)
    return {
      kind,
      ranges: `[${INTEGER_WIDTHS.get(integer.text)! - 1}:0]`,
      width: String(INTEGER_WIDTHS.get(integer.text)),
      isSigned,
    };
  const lengths = bracketsAt(type, open).groups.map((group) => lengthOf(splitOutside(group, ":").map(inline)));
  return { kind, ranges: inline(type.slice(open)), width: ["1", ...lengths].join(" * "), isSigned };
}

const lengthOf = ([left, right]: readonly string[]): string =>
  `((${left}) > (${right}) ? (${left}) - (${right}) + 1 : (${right}) - (${left}) + 1)`;

/** Gives each variable a declaration of its own, with the dimensions of the packed ones in front. */
function redeclare({ type, variables, isInList }: Declaration, packed: readonly Variable[], word: WordType): void {
  blank(type);
  for (const variable of variables) {
    const { name, comma, brackets, dimensions } = variable;
    if (comma && !isInList) comma.output = ";";
    if (!packed.includes(variable)) {
      name.output = `${inline(type)} ${name.output}`;
      continue;
    }
    const [left, right] = dimensions[0];
    const words = DIRECTIONS.includes(type[0].text)
      ? `(* ${WORDS_ATTRIBUTE} = ((${left}) < (${right}) ? -1 : 1) * ${lengthOf(dimensions[0])} *)`
      : "";
    name.output = `${words} ${word.kind} ${dimensions.map((bounds) => `[${bounds.join(":")}]`).join("")}${word.ranges} ${name.output}`;
    blank(brackets);
  }
}

/** `= '{1, 2}` after the name at `at` becomes a concatenation of words. */
function spellOutPattern(module: readonly Token[], at: number, width: string): void {
  const { end } = bracketsAt(module, at + 1);
  if (inline(module.slice(end, end + 3)).replaceAll(" ", "") !== "='{") return;
  const spell = (pattern: readonly Token[]): void => {
    if (pattern[0].text !== "'" || pattern[1]?.text !== "{") return surround(pattern, `(${width})'(`, ")");
    if (/^'\{default:('0|\d*'[bdh]0+|0)\}$/.test(inline(pattern).replaceAll(" ", ""))) return replace(pattern, "'0");
    pattern[0].output = "";
    for (const element of splitOutside(pattern.slice(2, -1), ",")) if (element.length > 0) spell(element);
  };
  spell(module.slice(end + 1, afterGroup(module, end + 2)));
}

/** A word of a packed array is unsigned, so where a signed one is read, that has to be said. */
function keepSign(module: readonly Token[], at: number, dimensions: number): void {
  const { groups, end } = bracketsAt(module, at + 1);
  if (groups.length !== dimensions) return;
  const [before, after] = [module[at - 1].text, module[end].text];
  const startsStatement =
    /^(;|\)|begin|end|else|assign)$/.test(before) || (before === ":" && module[end + 1].text === "=");
  const isPin = before === "(" && after === ")" && module[at - 3].text === ".";
  const isListed = (/^[{,]$/.test(before) && after === "}") || (before === "{" && after === ",");
  if (after !== "=" && !startsStatement && !isPin && !isListed) surround(module.slice(at, end), "$signed(", ")");
}
