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
import {
  arrayDeclarations,
  DIRECTIONS,
  INTEGER_WIDTHS,
  PARAMETERS,
  usesOf,
  type Declaration,
  type Variable,
} from "./declarations.js";

/** Yosys only indexes unpacked arrays. One that is a port or a constant, or is used whole, is made packed. */
export function packArrays(tokens: readonly Token[]): void {
  for (const module of spansOf(tokens, "module", "endmodule")) {
    const declarations = arrayDeclarations(module);
    const uses = usesOf(module, declarations);
    const connectsAll =
      declarations.length > 0 && module.some(({ text }, at) => text === "*" && module[at - 1].text === ".");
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
