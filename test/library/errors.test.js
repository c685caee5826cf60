import { expect, test } from "vitest";
import { parseCircuit } from "../../src/formats/index.ts";
import { InexactError, wordMessage } from "../../src/index.ts";
import { option, phrase } from "../../src/support/messages.ts";

const HALF_ADDER = ".model half\n.inputs a b\n.outputs s\n.names a b s\n10 1\n01 1\n.end\n";

const failureOf = (content, options) =>
  parseCircuit({ name: "half.blif", content }, options).then(
    () => expect.unreachable(),
    (error) => error,
  );

test("an error has the file and the line at fault", async () => {
  expect(await failureOf(HALF_ADDER.replace("01 1", "0 1"))).toMatchObject({
    kind: "format",
    file: "half.blif",
    line: 6,
  });
});

test.each([
  [{ top: "full" }, "missing-module", "full"],
  [{ set: { c: 1 } }, "missing-input", "c"],
  [{ result: ["t"] }, "missing-output", "t"],
])("an error names what %j asks for in vain", async (options, kind, name) => {
  expect(await failureOf(HALF_ADDER, options)).toMatchObject({ code: "option", kind, names: [name] });
});

test("a front end names the options, and drops advice that it cannot follow", () => {
  const advice = [phrase`Give ${option("resultShift", 2)}`, phrase`(see ${option("yosysTimeout")})`];
  const { message, wording } = new InexactError("option", "--a is short", { advice });
  expect(message).toBe("--a is short. Give --result-shift 2 (see --yosys-timeout)");
  const fields = ({ option, value }) => (option === "resultShift" ? `Shift = ${value}` : undefined);
  expect(wordMessage(structuredClone(wording), fields)).toBe("--a is short. Give Shift = 2");
});
