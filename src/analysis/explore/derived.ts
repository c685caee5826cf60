// Measures that are worked out from others: figures of merit, savings, and measures under a name of the user's.
import { InexactError } from "../../support/errors.js";
import {
  expressionText,
  leavesOf,
  parseExpression,
  spanOf,
  type Expression,
  type Leaf,
  type Span,
} from "./expression.js";
import { findMeasure, lookUpMeasure, type Measure } from "./measures.js";
import type { Score } from "./score.js";

/** What is known of one circuit. */
export interface Figures extends Pick<Score, "values"> {
  readonly savings: Readonly<Record<string, number>>;
  readonly intervals?: Readonly<Record<string, Span | undefined>>;
  readonly lowerBounds?: readonly string[];
}

const NAMED = /^([^=]*)=(.*)$/s;
/** A measure's column would take the place of these in a sheet. */
const FIELDS = ["circuit", "label", "name", "method", "baseline", "notes"];
const DIRECTED = /^\s*(min|max)\s*:(.*)$/is;

const leafName = ({ kind, name }: Leaf): string => (kind === "saved" ? `saved(${name})` : name);

/** All the measures of one comparison. It reads their names and expressions, and notes which were asked for. */
export class MeasureBook {
  readonly #measures: Measure[];
  readonly #expressions = new Map<string, Expression>();
  readonly #asked = new Set<string>();

  constructor(measures: readonly Measure[]) {
    this.#measures = [...measures];
  }

  /** Those that were asked for or that these are made from, and all the user's own. */
  get used(): Measure[] {
    return this.#measures.filter(({ name, kind }) => kind === "extra" || this.#asked.has(name));
  }

  /** A measure by its name, or a new one from `[NAME=][min:|max:]EXPRESSION`. */
  find(text: string): Measure {
    const [, given, rest = text] = NAMED.exec(text) ?? [];
    const [, direction, formula = rest] = DIRECTED.exec(rest) ?? [];
    const known = given === undefined && direction === undefined && lookUpMeasure(this.#measures, formula);
    const measure = known || this.#derive(formula, given?.trim(), direction?.toLowerCase());
    this.#asked.add(measure.name);
    return measure;
  }

  #derive(formula: string, given?: string, direction?: string): Measure {
    const costs = this.#measures.filter(({ kind }) => kind === "cost");
    const expression = parseExpression(formula, {
      has: (name) => lookUpMeasure(this.#measures, name) !== undefined,
      find: (name, role) => {
        const where = name === formula.trim() ? "" : ` in "${formula}"`;
        return role === "saved"
          ? findMeasure(costs, name, `a saving${where}`).name
          : findMeasure(this.#measures, name, `a measure${where}`).name;
      },
    });
    const leaves = leavesOf(expression);
    if (leaves.length === 0) throw new InexactError("option", `"${formula}" holds no measure`);
    for (const { name } of leaves) this.#asked.add(name);

    const text = expressionText(expression, leafName);
    const earlier = lookUpMeasure(this.#measures, given ?? text);
    const directed = direction === "max" ? "high" : "low";
    if (earlier && given === undefined && (direction === undefined || earlier.prefer === directed)) return earlier;
    const isTaken = earlier !== undefined || FIELDS.includes(given ?? text);
    if (isTaken || (given !== undefined && !/^[^\p{Cc}<>≤≥|]+$/u.test(given))) {
      const problem = isTaken ? "is taken" : "must not be empty or hold < > |";
      throw new InexactError("option", `the name ${JSON.stringify(given ?? text)} for "${formula}" ${problem}`);
    }
    const heading = expressionText(expression, (leaf) => this.#headingOf(leaf), " × ");
    const measure: Measure = {
      name: given ?? text,
      kind: "derived",
      title: given ?? heading,
      heading: given ?? heading,
      formula: heading,
      unit: "",
      prefer: direction ? directed : this.#preferenceOf(expression),
    };
    this.#measures.push(measure);
    this.#expressions.set(measure.name, expression);
    return measure;
  }

  #headingOf({ kind, name }: Leaf): string {
    const { heading } = findMeasure(this.#measures, name);
    return kind === "saved" ? `${heading} saved` : heading;
  }

  /** The way that the expression moves as its measures get better, if they all agree. */
  #preferenceOf(expression: Expression): Measure["prefer"] {
    const preferenceOf = ({ kind, name }: Leaf): Measure["prefer"] =>
      kind === "saved" ? "high" : findMeasure(this.#measures, name).prefer;
    const leaves = leavesOf(expression);
    if (leaves[0] === expression) return preferenceOf(leaves[0]);
    if (leaves.some((leaf) => preferenceOf(leaf) === "none")) return "none";
    // Shares lie under 1 and other figures mostly above it, which matters to `1 - nmed` and to a logarithm.
    const typical = (leaf: Leaf): number =>
      leaf.kind === "saved" || /ssim$/.test(leaf.name) || findMeasure(this.#measures, leaf.name).unit === "%"
        ? 0.25
        : 30;
    const valueWith = (changed?: Leaf, factor = 1): number =>
      spanOf(expression, (leaf) => {
        const value = typical(leaf) * (changed && leafName(leaf) === leafName(changed) ? factor : 1);
        return [value, value];
      })[0];
    const moves = leaves.map((leaf) =>
      Math.sign(valueWith(leaf, preferenceOf(leaf) === "high" ? 1.1 : 0.9) - valueWith()),
    );
    const isSigned = leaves.some((leaf) => preferenceOf(leaf) === "zero" && valueWith(leaf, -1) !== valueWith());
    if (moves.every((move) => move < 0)) return isSigned ? "zero" : "low";
    return moves.every((move) => move > 0) && !isSigned ? "high" : "none";
  }

  /** `used`, with the units of the costs and of what is made from them. */
  withUnits(costUnits: Readonly<Record<string, string>>): Measure[] {
    const units = new Map<string, string>();
    return this.used.map((measure) => {
      const expression = this.#expressions.get(measure.name);
      const own = measure.kind === "cost" ? costUnits[measure.name] : measure.unit;
      const unit = expression
        ? unitOf(expression, ({ kind, name }) => (kind === "saved" ? "%" : units.get(name)!))
        : own;
      units.set(measure.name, unit);
      return { ...measure, unit };
    });
  }

  /** A circuit's figures with the derived ones. One that has no value, as for 0/0 or a missing figure, is left out. */
  complete<Known extends Figures>(known: Known): Known {
    const [values, intervals] = [{ ...known.values }, { ...known.intervals }];
    const lowerBounds = [...(known.lowerBounds ?? [])];
    const pointOf = ({ kind, name }: Leaf): Span => {
      const value = (kind === "saved" ? known.savings[name] : values[name]) ?? NaN;
      const isInfinite = kind === "measure" && Math.abs(value) === findMeasure(this.#measures, name).infinity;
      return isInfinite ? [value * Infinity, value * Infinity] : [value, value];
    };
    const rangeOf = (leaf: Leaf): Span =>
      lowerBounds.includes(leaf.name) ? [values[leaf.name], Infinity] : (intervals[leaf.name] ?? pointOf(leaf));

    for (const [name, expression] of this.#expressions) {
      const [value] = spanOf(expression, pointOf);
      if (Number.isNaN(value)) continue;
      values[name] = value;
      if (!leavesOf(expression).some((leaf) => leaf.name in intervals || lowerBounds.includes(leaf.name))) continue;
      const [low, high] = spanOf(expression, rangeOf);
      if (low === value && high === Infinity) lowerBounds.push(name);
      else intervals[name] = low <= high ? [low, high] : [-Infinity, Infinity];
    }
    return { ...known, values, ...(known.intervals && { intervals, lowerBounds }) };
  }
}

/** Shares count as plain fractions in a product. Where units do not combine, there is none. */
function unitOf(expression: Expression, ofLeaf: (leaf: Leaf) => string): string {
  type Powers = (readonly [unit: string, power: number])[];
  const raised = (powers: Powers, exponent: number): Powers => powers.map(([unit, power]) => [unit, power * exponent]);
  const powersOf = (node: Expression): Powers => {
    if (node.kind === "number") return [];
    if (node.kind === "power") return raised(powersOf(node.of), node.exponent);
    if (node.kind === "call") return raised(powersOf(node.of), { abs: 1, sqrt: 0.5 }[node.name as string] ?? 0);
    if (!("left" in node)) return ["", "%"].includes(ofLeaf(node)) ? [] : [[ofLeaf(node), 1]];
    const [left, right] = [powersOf(node.left), powersOf(node.right)];
    if (node.kind === "*" || node.kind === "/") return [...left, ...raised(right, node.kind === "*" ? 1 : -1)];
    return String(left) === String(right) ? left : [["", NaN]];
  };
  const inner = expression.kind === "call" && expression.name === "abs" ? expression.of : expression;
  if (inner.kind === "measure" || inner.kind === "saved") return ofLeaf(inner);
  const totals = new Map<string, number>();
  for (const [unit, power] of powersOf(expression)) totals.set(unit, (totals.get(unit) ?? 0) + power);
  const powers = [...totals].filter(([, power]) => power !== 0);
  // A number in a product may be a change of scale, and a compound unit cannot simply be raised or divided by.
  const isScaled = (node: Expression): boolean =>
    (node.kind === "*" || node.kind === "/") &&
    [node.left, node.right].some((part) => (part.kind === "number" && Math.abs(part.value) !== 1) || isScaled(part));
  if (isScaled(expression) || powers.some(([unit, power]) => power !== 1 && (power !== -1 || unit.includes("·"))))
    return "";
  const [above, below] = [1, -1].map((sign) => powers.filter(([, power]) => power === sign).map(([unit]) => unit));
  return below.length > 0 ? [above.join("·") || "1", ...below].join("/") : above.join("·");
}
