import { describe, expect, test } from "vitest";
import { describeSpec } from "../../src/catalog/index.js";
import { catalog, design, evaluate, InexactError } from "../../src/index.js";
import { resultsOf, sampledInputs } from "../support/behaviour.js";

/** The choices of a parameter, or the ends of its range, with the numbers just outside. */
function limitsOf({ range, default: fallback }) {
  const ends = /^an integer from (-?\d+) to (\d+)/.exec(range)?.slice(1).map(Number);
  if (ends) return { inside: ends, outside: [ends[0] - 1, ends[1] + 1] };
  return { inside: /^[\w-]+( \| [\w-]+)*$/.test(range) ? range.split(" | ") : [fallback], outside: [] };
}

const specOf = (id, settings) => `${id}:${settings.join()}`;

/** Sets each parameter in turn to the lowest or the highest value that the earlier ones leave it. */
function corner(id, ends) {
  return ends.reduce((settings, end, index) => {
    const parameter = describeSpec(specOf(id, settings)).parameters[index];
    return [...settings, `${parameter.name}=${limitsOf(parameter).inside.at(end)}`];
  }, []);
}

function expectBuildsOrRefuses(spec) {
  let circuit;
  try {
    circuit = design(spec);
  } catch (error) {
    expect(error, spec).toMatchObject({ name: "InexactError", code: "spec" });
    return;
  }
  const zeros = circuit.inputs.map(() => 0n);
  expect(evaluate(circuit, zeros), spec).toBeTypeOf("bigint");
}

test("no two designs share an id", () => {
  const ids = catalog().map(({ id }) => id);
  expect(ids).toEqual([...new Set(ids)]);
});

describe.each(catalog().map(({ id, ...entry }) => [id, entry]))("%s", (id, { parameters, fidelity, note }) => {
  test("builds at its defaults, under a name that builds it again", () => {
    const circuit = design(id);
    expect(design(circuit.name).outputs).toEqual(circuit.outputs);
  });

  if (fidelity !== "reproduced") test("says how it departs from its paper", () => expect(note).toMatch(/\w/));

  if (parameters.length === 0) return;

  test("builds, or refuses the spec, at the ends of its ranges", () => {
    // A filter repeats one tap, and dozens of them take seconds to build.
    const fewTaps = (name) => (name !== "taps" && parameters.some((other) => other.name === "taps") ? ["taps=2"] : []);
    const alone = parameters.flatMap((parameter) =>
      limitsOf(parameter).inside.map((value) => [`${parameter.name}=${value}`, ...fewTaps(parameter.name)]),
    );
    const smallest = [0, -1].map((end) =>
      corner(
        id,
        parameters.map((_, index) => (index === 0 ? 0 : end)),
      ),
    );
    for (const settings of [...alone, ...smallest]) expectBuildsOrRefuses(specOf(id, settings));
  });

  const finalAdders = parameters.find(({ name, range }) => name === "adder" && range.includes("rca"));
  if (finalAdders)
    test("gives the same results with every final adder", () => {
      const [first, ...others] = limitsOf(finalAdders).inside.map((adder) => design(`${id}:adder=${adder}`));
      const rows = sampledInputs(first).slice(0, 64);
      for (const other of others) expect(resultsOf(other, rows), other.name).toEqual(resultsOf(first, rows));
    });

  test("refuses values beyond them", () => {
    for (const parameter of parameters) {
      for (const value of [...limitsOf(parameter).outside, "?"])
        expect(() => design(`${id}:${parameter.name}=${value}`)).toThrow(InexactError);
    }
  });
});
