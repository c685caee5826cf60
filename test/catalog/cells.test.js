import { expect, test } from "vitest";
import { design, evaluate } from "../../src/index.js";
import { range, sum } from "../../src/support/arrays.js";
import { espositoOutputs } from "./models/staged.js";
import { lookUp, MA, MOMENI2, SIGN_FOCUSED, VENKATACHALAM } from "./models/bits.js";

const table = (text) => (pins) => lookUp(text, pins);
const tableFromTheLeft = (text) => (pins) => lookUp(text, pins.toReversed());

test.each([
  ...["half-adder", "full-adder", "fa-xnor-mux", "exact42", "ma-fa", "ma-exact53"].map((name) => [name, sum]),
  ["momeni1", table(`${MOMENI2} 2222 2444 2444 2444`)],
  ["momeni2", table(MOMENI2)],
  ["lin42", (pins) => (sum(pins) === 4 ? 2 : sum(pins))],
  ...["yang1", "kong:variant=1"].map((name) => [name, table("0112 1223 1223 2333")]),
  ...["yang2", "kong:variant=3"].map((name) => [name, table("0112 1223 1223 3333")]),
  ["kong:variant=2", table("0112 1223 1223 2332")],
  ["yang3", table("0112 1223 1223 3223")],
  ["ahmadinejad", table("0111 1333 1333 1333")],
  ["sabetzadeh", table("1111 1313 1313 3333")],
  ["strollo2", table("0112 1222 1223 2333")],
  ["akbari1", table("0101 0101 2323 2323")],
  ["akbari2", table("0101 2323 2323 4545".repeat(2))],
  ["akbari3", table("0110 1111 3333 2332")],
  ["akbari4", table("0112 1113 1113 2332")],
  ["marimuthu:variant=4", table("0110 3223 3223 0114 1001 2336 2336 1445")],
  ["table:values=0312_7000", table("0312 7000")],
  ["or:inputs=5", (pins) => Math.max(...pins)],
  ...Object.entries(VENKATACHALAM).map(([inputs, text]) => [`venkatachalam:inputs=${inputs}`, table(text)]),
  ...Object.entries(MA).map(([name, text]) => [`ma-${name}`, tableFromTheLeft(text)]),
  ...Object.entries(SIGN_FOCUSED).map(([kind, text]) => [`sf3:kind=${kind}`, tableFromTheLeft(text)]),
  ["sf4:kind=exact", (pins) => sum(pins) + 1],
  ["sf4:kind=sat", (pins) => Math.min(3, sum(pins) + 1)],
  ...range(2, 5).map((inputs) => [`esposito:inputs=${inputs}`, (pins) => Math.min(sum(pins), Math.ceil(inputs / 2))]),
  ...range(5, 11).map((inputs) => [`esposito:inputs=${inputs}`, (pins) => sum(espositoOutputs(pins))]),
])("cell/%s has its truth table", (spec, valueOf) => {
  const circuit = design(`cell/${spec}`);
  const rows = range(2 ** circuit.inputs.length).map((row) => circuit.inputs.map((_, pin) => (row >> pin) & 1));
  expect(rows.map((pins) => Number(evaluate(circuit, pins)))).toEqual(rows.map((pins) => valueOf(pins)));
});

test("the excess-1 converter adds one, and wraps unless it has a carry", () => {
  const results = (carry) => range(8).map((x) => Number(evaluate(design(`cell/bec:width=3,carry=${carry}`), [x])));
  expect(results(0)).toEqual([1, 2, 3, 4, 5, 6, 7, 0]);
  expect(results(1)).toEqual(range(1, 9));
});
