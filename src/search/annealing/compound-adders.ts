// Adders that are built of a library's gates. The search first moves them as wholes, which finds a good tree and good
// polarities in few steps, and then dissolves them to work on the gates.
import { AND2, AND_OR, CARRY, HALF_ADDER, MUX, SUM, XOR2 } from "#abi/search";
import type { Literal } from "../../logic/gate-graph.js";
import { groupBy, range, sum } from "../../support/arrays.js";
import { Pen, type Drawing } from "./drawing.js";
import type { Form, Part } from "./forms.js";

type Recipe = readonly (readonly [shape: number, flip: number, ...pins: Literal[]])[];

const not = (literal: Literal): Literal => literal ^ 1;

/** An XNOR is a'b' + ab, so it takes one gate more than the AND that the carry needs anyway. */
function halfAdderRecipes(): Recipe[] {
  const [a, b, first, second] = [0, 2, 4, 6];
  return [
    [
      [AND2, 0, a, b],
      [AND_OR, 1, not(a), not(b), first],
      [AND2, 0, a, b],
    ],
    [
      [AND2, 0, not(a), not(b)],
      [AND_OR, 1, a, b, first],
      [AND2, 0, a, b],
    ],
    [
      [AND2, 0, a, b],
      [AND2, 0, not(a), not(b)],
      [AND2, 0, not(first), not(second)],
      [AND2, 0, a, b],
    ],
    [
      [XOR2, 0, a, b],
      [AND2, 0, a, b],
    ],
  ];
}

/** Two half adders, of which `c` passes only the second. */
function fullAdderRecipes(a: Literal, b: Literal, c: Literal): Recipe[] {
  const [both, differ, third] = [6, 8, 10];
  return [
    [
      [AND2, 0, a, b],
      [AND_OR, 1, not(a), not(b), both],
      [AND2, 0, not(differ), not(c)],
      [AND_OR, 1, differ, c, third],
      [AND_OR, 0, differ, c, both],
    ],
    [
      [AND2, 0, a, b],
      [AND_OR, 1, not(a), not(b), both],
      [AND2, 0, differ, c],
      [AND_OR, 1, not(differ), not(c), third],
      [AND2, 1, not(both), not(third)],
    ],
    [
      [AND2, 0, a, b],
      [XOR2, 0, a, b],
      [XOR2, 0, differ, c],
      [AND_OR, 0, differ, c, both],
    ],
    [
      [XOR2, 0, a, b],
      [XOR2, 0, both, c],
      [MUX, 0, both, c, a],
    ],
  ];
}

/** Complementing a full adder's pins complements its outputs. */
function dual(recipe: Recipe): Recipe {
  const outputs = (index: number): number => Number(index >= recipe.length - 2);
  return recipe.map(([shape, flip, ...pins], index) => [
    shape,
    flip ^ outputs(index),
    ...pins.map((pin) => (pin < 6 ? not(pin) : pin)),
  ]);
}

/** Every compound form that needs no inverter inside, and is not outdone by another with an inverter or two outside. */
export function compoundAdders(shape: number, gates: readonly Form[]): Form[] {
  const rotations = [
    [0, 2, 4],
    [2, 4, 0],
    [4, 0, 2],
  ].flatMap(([a, b, c]) => fullAdderRecipes(a, b, c));
  const recipes = shape === HALF_ADDER ? halfAdderRecipes() : [...rotations, ...rotations.map(dual)];
  const pinCount = shape === HALF_ADDER ? 2 : 3;
  const forms = recipes
    .flatMap((recipe) =>
      range(1 << pinCount).flatMap((inverted) =>
        buildings(
          recipe,
          gates,
          range(pinCount).map((pin) => (inverted >> pin) & 1),
        ),
      ),
    )
    .map(({ parts, natives }) => formOf(shape, pinCount, parts, natives, gates))
    .sort((x, y) => x.area - y.area);
  const distinct = [...groupBy(forms, (form) => `${form.invertedPins} ${form.invertedOutputs}`).values()];
  return distinct.map(([smallest]) => smallest).filter(({ area }) => area < forms[0].area + gates[0].area);
}

/** The choices of forms in which each gate reads only the literals that `natives` and the gates before it give. */
function buildings(
  recipe: Recipe,
  gates: readonly Form[],
  natives: readonly number[],
  parts: readonly Part[] = [],
): { parts: readonly Part[]; natives: readonly number[] }[] {
  if (parts.length === recipe.length) return [{ parts, natives }];
  const [shape, flip, ...pins] = recipe[parts.length];
  return gates.flatMap((gate, form) => {
    const fits =
      gate.shape === shape && pins.every((pin, at) => ((pin ^ (gate.invertedPins >> at)) & 1) === natives[pin >> 1]);
    return fits
      ? buildings(recipe, gates, [...natives, flip ^ gate.invertedOutputs], [...parts, { form, flip, pins }])
      : [];
  });
}

const keyOf = ({ form, flip, pins }: Part): string => [form, flip, ...pins].join();

function formOf(
  shape: number,
  pinCount: number,
  parts: readonly Part[],
  natives: readonly number[],
  gates: readonly Form[],
): Form {
  // A half adder's carry may repeat its first gate, and is then that gate.
  const built = parts.filter((part, index) => parts.findIndex((other) => keyOf(other) === keyOf(part)) === index);
  const total = (figure: (form: Form) => number): number => sum(built.map(({ form }) => figure(gates[form])));
  const loadOn = (node: number): number =>
    sum(built.flatMap(({ form, pins }) => pins.map((pin, at) => (pin >> 1 === node ? gates[form].loads[at] : 0))));
  const pathsFrom = (source: number): number[] => {
    const arrivals = range(pinCount).map((pin) => (pin === source ? 0 : -Infinity));
    for (const { form, pins } of parts) {
      const { pinDelays, delays, slopes } = gates[form];
      const start = Math.max(...pins.map((pin, at) => arrivals[pin >> 1] + pinDelays[at]));
      arrivals.push(start + delays[0] + slopes[0] * loadOn(arrivals.length));
    }
    return arrivals.slice(-2);
  };
  const paths = range(pinCount).map(pathsFrom);
  const [fastest] = paths.toSorted((x, y) => sum(x) - sum(y));
  const [outputPower, pinPower] = [
    total((form) => form.outputPower),
    total((form) => form.pinPower * form.loads.length),
  ];
  return {
    shape,
    parts,
    invertedPins: sum(natives.slice(0, pinCount).map((bit, pin) => bit << pin)),
    invertedOutputs: natives.at(-2)! | (natives.at(-1)! << 1),
    area: total(({ area }) => area),
    outputPower: outputPower / 2,
    pinPower: pinPower / pinCount,
    loads: range(pinCount).map(loadOn),
    pinDelays: paths.map((path) => (sum(path) - sum(fastest)) / 2),
    delays: fastest,
    slopes: parts.slice(-2).map(({ form }) => gates[form].slopes[0]),
  };
}

/** The same circuit, with the gates of each compound adder in its place. */
export function dissolve({ inputCount, cells, outputs }: Drawing, forms: readonly Form[]): Drawing {
  const pen = new Pen(inputCount);
  const literals = range(inputCount + 1).map((node) => 2 * node);
  const drawn = (literal: Literal): Literal => literals[literal >> 1] ^ (literal & 1);
  let taps: Literal[] | undefined;
  for (const [shape, form, flip, ...pins] of cells) {
    const parts = forms[form]?.parts;
    if (shape !== SUM && shape !== CARRY) taps = parts && drawParts(pen, parts, pins.map(drawn), forms);
    if (!taps) literals.push(pen.gate(shape, pins.map(drawn), form, flip));
    else literals.push(taps[Number(shape === CARRY)] ^ flip);
  }
  return pen.finish(outputs.map(drawn));
}

function drawParts(pen: Pen, parts: readonly Part[], pins: readonly Literal[], forms: readonly Form[]): Literal[] {
  const nodes = [...pins];
  const made = new Map<string, Literal>();
  for (const part of parts) {
    const literals = part.pins.map((pin) => nodes[pin >> 1] ^ (pin & 1));
    if (!made.has(keyOf(part))) made.set(keyOf(part), pen.gate(forms[part.form].shape, literals, part.form, part.flip));
    nodes.push(made.get(keyOf(part))!);
  }
  return nodes.slice(-2);
}
