import { printable } from "../../source.js";
import { WORDS_ATTRIBUTE } from "../../yosys/flatten.js";
import { afterGroup, blank, bracketsAt, inline, nextOutside, openBracket, Refusal, replace } from "../tokens.js";
import { splitOutside, surround, type Token } from "../tokens.js";
import { DIRECTIONS, has, PARAMETERS, type Declaration, type Variable } from "./declarations.js";
import { ASSIGNMENT, chainOf, scopesOf, type Entity, type Scopes } from "./scopes.js";
import { nextColon } from "./statements.js";
import { lengthOf, shapeOf, type Shape } from "./words.js";

/** A constant array will be a wire, so one from a package moves into the modules. Its name is the only one of its kind. */
export function copyConstantArrays(tokens: readonly Token[]): void {
  const scopes = scopesOf(tokens);
  for (const { declarations, uses } of scopes.outermost.names.values()) {
    const { declaration, variable } = declarations.at(0) ?? {};
    if (!declaration || !isConstant(declaration) || declaration.variables.length > 1) continue;
    if (shapeOf(scopes, declaration, variable!).unpacked.length === 0) continue;
    const statement = tokens.slice(declaration.start, declaration.end + 1);
    const homes = new Set(uses.map((at) => chainOf(scopes.scopeAt(at)).at(-2)));
    // A function outside all modules may be called from any of them.
    const isInFunction = [...homes].some((home) => home?.kind !== "module");
    for (const module of scopes.modules.values())
      if (isInFunction || homes.has(module))
        tokens[nextOutside(tokens, module.start, ";")].output += ` ${inline(statement)}`;
    blank(statement);
  }
}

/** Yosys only indexes unpacked arrays. One that is a port or a constant, or is used whole, is made packed. */
export function packArrays(tokens: readonly Token[]): void {
  const scopes = scopesOf(tokens);
  const wildcards = scopes.instances.flatMap(({ pins }) =>
    pins.filter(({ start }) => tokens[start + 1].text === "*" && tokens[start].text === "."),
  );
  const connectedWhole = new Set(wildcards.flatMap(({ start }) => chainOf(scopes.scopeAt(start))));
  const arrays = new Map<Entity, Shape>();
  for (const entity of scopes.entities) {
    const { declarations, uses, direction, scope } = entity;
    if (declarations.length === 0 || has(declarations[0].declaration, "typedef")) continue;
    const shapes = declarations.map(({ declaration, variable }) => shapeOf(scopes, declaration, variable));
    const shape = { ...shapes.at(-1)!, isSigned: shapes.some(({ isSigned }) => isSigned) };
    if (shape.unpacked.length === 0) continue;
    const isLoaded = (at: number): boolean => /^\$readmem/.test(tokens[at - 4]?.text);
    const isUsedWhole = uses.some((at) => indicesAt(tokens, at) < shape.unpacked.length && !isLoaded(at));
    const hasValue = declarations.some(({ variable }) => variable.initialiser.length > 0);
    if (direction || hasValue || isUsedWhole || connectedWhole.has(scope)) arrays.set(entity, shape);
  }

  // From the right, so that a word in the index of another has its sign before that one is copied.
  const uses = [...arrays].flatMap(([{ uses }, shape]) => uses.map((at) => ({ at, shape })));
  for (const { at, shape } of uses.sort((x, y) => y.at - x.at)) keepSign(scopes, at, shape);
  for (const [entity, shape] of arrays) {
    checkPackable(scopes, entity, shape);
    for (const at of [...entity.places, ...entity.uses]) spellOutPattern(scopes, at, shape, entity.places.includes(at));
  }
  const packed = new Map(
    [...arrays].flatMap(([entity, shape]) => entity.declarations.map(({ variable }) => [variable, shape])),
  );
  for (const declaration of new Set(
    [...arrays.keys()].flatMap(({ declarations }) => declarations.map((one) => one.declaration)),
  ))
    if (declaration.type.length > 0) redeclare(scopes, declaration, packed);
}

/** How many of the brackets after the name at `at` hold one index, up to the first that holds a range. */
function indicesAt(tokens: readonly Token[], at: number): number {
  const { groups } = bracketsAt(tokens, at + 1);
  const isRange = (group: Token[]): boolean =>
    Math.min(nextColon(group, 0), nextOutside(group, 0, "+:", "-:")) < group.length;
  const first = groups.findIndex(isRange);
  return first < 0 ? groups.length : first;
}

function checkPackable({ tokens }: Scopes, { name, scope, declarations }: Entity, shape: Shape): void {
  const { declaration, variable } = declarations.at(-1)!;
  const refusal = (what: string): Refusal =>
    new Refusal(variable.name, `${printable(name)} is ${what}, which is not read`);
  if (shape.isStruct) throw refusal("an array of structs that is a port or is used whole");
  if (has(declaration, "real", "string", "time")) throw refusal("an array of real numbers, strings or times");
  if (
    isConstant(declaration, scope.names.get(name)) &&
    (declaration.isInList || scope.kind === "function" || !scope.parent)
  )
    throw refusal("a constant array in a list of parameters or in a function");
  const isReachedByPath = (token: Token, at: number): boolean =>
    token.name === name && tokens[at - 1]?.text === "." && tokens[at + 1].text === "[";
  if (shape.isSigned && scope.kind === "begin" && tokens.some(isReachedByPath))
    throw refusal("a signed array that is used both whole and by a hierarchical name");
}

const isConstant = (declaration: Declaration, entity?: Entity): boolean =>
  has(declaration, ...PARAMETERS, "const") || entity?.isConstant === true;

/** Gives each variable a declaration of its own, with the dimensions of the packed ones in front. */
function redeclare(scopes: Scopes, declaration: Declaration, packed: ReadonlyMap<Variable, Shape>): void {
  const { type, variables, isInList } = declaration;
  const written = inline(type);
  blank(type);
  variables.forEach((variable, index) => {
    const { name, at, brackets } = variable;
    if (index > 0 && !isInList) scopes.tokens[at - 1].output = ";";
    const shape = packed.get(variable);
    if (!shape) return void (name.output = ` ${written} ${name.output}`);
    const scope = scopes.scopeAt(at);
    const [[left, right]] = shape.unpacked;
    const count = shape.unpacked.map(lengthOf).join(" * ");
    const isPort = scope.kind === "module" && scope.names.get(name.name!)?.direction !== undefined;
    const attribute = isPort ? `(* ${WORDS_ATTRIBUTE} = ((${left}) < (${right}) ? -1 : 1) * ${count} *)` : "";
    const direction = DIRECTIONS.find((word) => has(declaration, word)) ?? "";
    // Yosys has no parameters of several dimensions; a wire serves wherever the value need not be constant.
    const isVariable = !has(declaration, "wire") && (type.length > 0 || !direction) && !has(declaration, "input");
    const kind = isConstant(declaration) ? "wire" : has(declaration, "reg") ? "reg" : isVariable ? "logic" : "";
    const ranges = [...shape.unpacked, ...(shape.packed.length > 0 ? shape.packed : [["0", "0"]])];
    const sign = shape.isSigned ? "signed" : "";
    name.output = ` ${attribute} ${direction} ${kind || (direction ? "" : "wire")} ${sign} ${ranges.map((bounds) => `[${bounds.join(":")}]`).join("")} ${name.output}`;
    blank(brackets);
  });
}

/** `= '{1, 2}` or `= {1, 2}` after the array at `at` becomes a concatenation, with each value cut to a word. */
function spellOutPattern(scopes: Scopes, at: number, shape: Shape, isDeclaration: boolean): void {
  const { tokens } = scopes;
  const { end } = bracketsAt(tokens, at + 1);
  const depth = isDeclaration ? 0 : indicesAt(tokens, at);
  if (depth >= shape.unpacked.length || !/^<?=$/.test(tokens[end].text)) return;
  const width = ["1", ...shape.packed.map(lengthOf)].join(" * ");
  const refusal = (token: Token): Refusal =>
    new Refusal(token, "an array is only read from another, from a list of all its words, or from '{default: …}");

  const spell = (value: readonly Token[], level: number): void => {
    if (value.length === 0) throw refusal(tokens[at]);
    const isPattern = value[0].text === "'" && value[1]?.text === "{";
    const open = isPattern ? 1 : 0;
    const isList = value[open].text === "{" && afterGroup(value, open) === value.length;
    if (level === shape.unpacked.length) {
      if (isPattern || isArrayIn(scopes, tokens.indexOf(value[0], at))) throw refusal(value[0]);
      return surround(value, `(${width})'(`, ")");
    }
    if (!isList) {
      // A choice between arrays is fine, unless one of them is a list.
      if (nextOutside(value, 0, "{") < value.length) throw refusal(value[0]);
      return;
    }
    if (isPattern) value[0].output = "";
    const inside = value.slice(open + 1, -1);
    const repeated = nextOutside(inside, 0, "{");
    if (isPattern && inside[0]?.text === "default" && nextOutside(inside, 0, ",") === inside.length) {
      if (!isDeclaration && bracketsAt(tokens, at + 1).groups.length > depth) throw refusal(value[0]);
      replace(inside.slice(0, 2), `(${shape.unpacked.slice(level).map(lengthOf).join(" * ")}) {`);
      spell(inside.slice(2), shape.unpacked.length);
      return surround(inside, "", "}");
    }
    const isRepeat =
      isPattern &&
      repeated > 0 &&
      repeated < inside.length &&
      /[\w)]$/.test(inside[repeated - 1].text) &&
      nextOutside(inside, 0, ",") === inside.length;
    for (const element of splitOutside(isRepeat ? inside.slice(repeated + 1, -1) : inside, ",")) {
      if (nextColon(element, 0) < element.length) throw refusal(value[0]);
      spell(element, level + 1);
    }
  };
  spell(tokens.slice(end + 1, nextOutside(tokens, end, ";", ",", ")")), depth);
}

/** Whether an array, and not a word of one, starts at `at`. */
function isArrayIn(scopes: Scopes, at: number): boolean {
  const { declaration, variable } = scopes.entityAt(at)?.declarations.at(-1) ?? {};
  return !!declaration && indicesAt(scopes.tokens, at) < shapeOf(scopes, declaration, variable!).unpacked.length;
}

/** A word of a packed array is unsigned, so wherever a signed one is read, that has to be said. */
function keepSign(scopes: Scopes, at: number, { isSigned, unpacked }: Shape): void {
  const { tokens } = scopes;
  const { groups, end } = bracketsAt(tokens, at + 1);
  if (!isSigned || groups.length !== unpacked.length || indicesAt(tokens, at) !== groups.length) return;
  const word = tokens.slice(at, end);
  const operator = tokens[end].text;
  if (operator !== "=" && ASSIGNMENT.test(operator)) {
    tokens[end].output = `= $signed(${inline(word)}) ${operator.slice(0, -1)} (`;
    const last = tokens[nextOutside(tokens, end, ";", ")")];
    last.output = `) ${last.output}`;
  } else if (
    !scopes.isWritten(at) &&
    !/^\$(size|left|right|low|high|bits)$/.test(tokens[openBracket(tokens, at) - 1]?.text)
  ) {
    surround(word, "$signed(", ")");
  }
}
