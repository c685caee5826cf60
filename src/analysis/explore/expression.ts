// Arithmetic on measures, such as `nmed*powerDelay`. The text is parsed into a tree, and is never run as code.
import { checkChoice } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";

/** Each rises with its argument, but for `abs`. */
const FUNCTIONS = { abs: Math.abs, sqrt: Math.sqrt, ln: Math.log, log2: Math.log2, log10: Math.log10 };
const OPERATORS = {
  "+": (x: number, y: number) => x + y,
  "-": (x: number, y: number) => x - y,
  "*": (x: number, y: number) => x * y,
  "/": (x: number, y: number) => x / y,
};

export type Expression =
  | { readonly kind: "number"; readonly value: number }
  /** `saved` is a cost's saving against the baseline. */
  | { readonly kind: "measure" | "saved"; readonly name: string }
  | { readonly kind: "call"; readonly name: keyof typeof FUNCTIONS; readonly of: Expression }
  | { readonly kind: "power"; readonly of: Expression; readonly exponent: number }
  | { readonly kind: keyof typeof OPERATORS; readonly left: Expression; readonly right: Expression };

export type Leaf = Extract<Expression, { kind: "measure" | "saved" }>;

/** The least and the greatest value that a figure may have. */
export type Span = readonly [low: number, high: number];

export interface Names {
  has(name: string): boolean;
  /** The measure's own name. It throws if there is none. */
  find(name: string, role: Leaf["kind"]): string;
}

const MAX_LENGTH = 500;
const NUMBER = /^(\d[\d_]*\.?\d*|\.\d+)(e[-+]?\d+)?%?/i;
const NAME = /^[a-z_]\w*([.-]\w+)*/i;
const SPELLINGS: Readonly<Record<string, string>> = { "×": "*", "·": "*", "−": "-", "**": "^" };

export function parseExpression(text: string, names: Names): Expression {
  let rest = text.replace(/[×·−]|\*\*/g, (sign) => SPELLINGS[sign]).trim();
  const refusal = (wanted: string): InexactError =>
    new InexactError("option", `in "${text}", expected ${wanted} ${rest ? `at "${rest}"` : "at the end"}`);
  const take = (length: number): string => {
    const taken = rest.slice(0, length);
    rest = rest.slice(length).trimStart();
    return taken;
  };
  const takeOne = <Sign extends string>(...signs: Sign[]): Sign | undefined =>
    signs.find((sign) => rest.startsWith(sign) && take(1));
  const closed = <Inner>(inner: Inner, sign: string): Inner => {
    if (!takeOne(sign)) throw refusal(`"${sign}"`);
    return inner;
  };

  function number(): number | undefined {
    const digits = take(NUMBER.exec(rest)?.[0].length ?? 0).replaceAll("_", "");
    return digits === "" ? undefined : parseFloat(digits) / (digits.endsWith("%") ? 100 : 1);
  }

  /** A hyphen is part of a name where that makes one, as in `power-delay`, and is otherwise a minus. */
  function name(): string {
    const parts = NAME.exec(rest)?.[0].split("-");
    if (!parts) throw refusal("a measure or a number");
    const longestFirst = parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join("-"));
    return take((longestFirst.find((candidate) => names.has(candidate)) ?? parts[0]).length);
  }

  function atom(): Expression {
    if (takeOne("(")) return closed(sum(), ")");
    if (takeOne("|")) return { kind: "call", name: "abs", of: closed(sum(), "|") };
    const value = number();
    if (value !== undefined) return { kind: "number", value };
    const word = name();
    if (!takeOne("(")) return { kind: "measure", name: names.find(word, "measure") };
    const known = [...(Object.keys(FUNCTIONS) as (keyof typeof FUNCTIONS)[]), "saved" as const];
    const called = checkChoice(`a function in "${text}"`, word, known);
    if (called === "saved") return { kind: "saved", name: closed(names.find(name(), "saved"), ")") };
    return { kind: "call", name: called, of: closed(sum(), ")") };
  }

  function factor(): Expression {
    if (takeOne("-")) return { kind: "*", left: { kind: "number", value: -1 }, right: factor() };
    const base = atom();
    if (!takeOne("^")) return base;
    const [sign, exponent] = [takeOne("-") ? -1 : 1, number()];
    if (exponent === undefined) throw refusal("a number as the exponent");
    return { kind: "power", of: base, exponent: sign * exponent };
  }

  function chain(operand: () => Expression, ...signs: (keyof typeof OPERATORS)[]): Expression {
    let left = operand();
    for (let kind = takeOne(...signs); kind; kind = takeOne(...signs)) left = { kind, left, right: operand() };
    return left;
  }

  const sum = (): Expression => chain(() => chain(factor, "*", "/"), "+", "-");

  if (rest.length > MAX_LENGTH)
    throw new InexactError("option", `"${text.slice(0, 40)}…" is over ${MAX_LENGTH} characters`);
  const expression = sum();
  if (rest !== "") throw refusal("one of + - * / ^");
  return expression;
}

export function leavesOf(node: Expression): Leaf[] {
  if ("of" in node) return leavesOf(node.of);
  if ("left" in node) return [...leavesOf(node.left), ...leavesOf(node.right)];
  return node.kind === "number" ? [] : [node];
}

const spanning = (values: readonly number[]): Span => [Math.min(...values), Math.max(...values)];

/** By interval arithmetic, a span that holds every value that the leaves' spans allow. Points give a point. */
export function spanOf(node: Expression, ofLeaf: (leaf: Leaf) => Span): Span {
  if (node.kind === "number") return [node.value, node.value];
  if ("left" in node) {
    const [left, right] = [spanOf(node.left, ofLeaf), spanOf(node.right, ofLeaf)];
    if (node.kind === "/" && right[0] < 0 && right[1] >= 0) return [-Infinity, Infinity];
    const corners = left.flatMap((x) => right.map((y) => OPERATORS[node.kind](x, y)));
    // A corner such as 0 · ∞ has no value, and the others bound the span.
    return spanning(corners.every(Number.isNaN) ? corners : corners.filter((value) => !Number.isNaN(value)));
  }
  if (!("of" in node)) return ofLeaf(node);
  const [low, high] = spanOf(node.of, ofLeaf);
  const hasZero = low < 0 && high >= 0;
  if (node.kind === "power" && node.exponent < 0 && hasZero) return [-Infinity, Infinity];
  const apply = node.kind === "call" ? FUNCTIONS[node.name] : (value: number) => value ** node.exponent;
  return spanning([low, high, ...(hasZero ? [0] : [])].map((value) => apply(value)));
}

/** How loosely each kind of node binds. */
const LOOSENESS: Partial<Record<Expression["kind"], number>> = { "+": 3, "-": 3, "*": 2, "/": 2, power: 1 };

/** With no more brackets than it needs. `times` is the sign of a product. */
export function expressionText(node: Expression, leafText: (leaf: Leaf) => string, times = "*"): string {
  const within = (part: Expression, loosest: number): string => {
    const text = expressionText(part, leafText, times);
    return (LOOSENESS[part.kind] ?? 0) > loosest ? `(${text})` : text;
  };
  if (node.kind === "number") return String(node.value);
  if (node.kind === "power") return `${within(node.of, 0)}^${node.exponent}`;
  if (node.kind === "call")
    return node.name === "abs" ? `|${within(node.of, 3)}|` : `${node.name}(${within(node.of, 3)})`;
  if (!("left" in node)) return leafText(node);
  const own = LOOSENESS[node.kind]!;
  if (node.kind === "*" && node.left.kind === "number" && node.left.value === -1) return `-${within(node.right, 1)}`;
  return `${within(node.left, own)}${{ "*": times, "/": "/", "+": " + ", "-": " - " }[node.kind]}${within(node.right, own - 1)}`;
}
