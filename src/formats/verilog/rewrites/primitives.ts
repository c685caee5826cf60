import { range } from "../../../support/arrays.js";
import {
  afterGroup,
  blank,
  bracketsAt,
  inline,
  nextOutside,
  positionsOf,
  replace,
  spansOf,
  splitOutside,
  type Token,
} from "../tokens.js";

const GATES = ["and", "nand", "or", "nor", "xor", "xnor", "not", "buf"];

/** Yosys stops at an array of gates, but takes an array of modules that hold one gate each. */
export function wrapGateArrays(tokens: readonly Token[]): void {
  const wrappers = new Set<string>();
  for (const at of positionsOf(tokens, ...GATES)) {
    // `or` also joins the events of a sensitivity list, where no bracket follows the range.
    let start = at + 1;
    if (tokens[start].text === "#") start = tokens[start + 1].text === "(" ? afterGroup(tokens, start + 1) : start + 2;
    if (tokens[bracketsAt(tokens, start + 1).end]?.text !== "(" && tokens[start]?.text !== "(") continue;
    const end = nextOutside(tokens, start, ";");
    const instances = splitOutside(tokens.slice(start, end), ",");
    if (!instances.some(([name, next]) => name?.name && next?.text === "[")) continue;

    const gate = tokens[at].text;
    blank(tokens.slice(at, start));
    let separator = start - 1;
    for (const instance of instances) {
      const count = splitOutside(instance.slice(nextOutside(instance, 0, "(") + 1, -1), ",").length;
      const wrapper = `inexact$${gate}${count}`;
      const pins = range(count).map((pin) => `p${pin}`);
      const outputs = gate === "not" || gate === "buf" ? count - 1 : 1;
      const ports = pins.map((pin, index) => `${index < outputs ? "output" : "input"} ${pin}`);
      wrappers.add(`module ${wrapper} (${ports.join(", ")}); ${gate} (${pins.join(", ")}); endmodule`);
      tokens[separator].output = `${separator < start ? "" : ";"} ${instance[1]?.text === "[" ? wrapper : gate} `;
      separator += instance.length + 1;
    }
  }
  if (wrappers.size > 0) tokens[tokens.length - 1].output = `\n${[...wrappers].join(" ")}`;
}

/** A user-defined primitive becomes a module: its table a sum of products, or a flip-flop if it has state. */
export function spellOutPrimitives(tokens: readonly Token[]): void {
  for (const primitive of spansOf(tokens, "primitive", "endprimitive")) {
    const ports = splitOutside(primitive.slice(3, afterGroup(primitive, 2) - 1), ",");
    const [output, ...inputs] = ports.map((port) => inline(port.slice(-1)));
    const table = inline(spansOf(primitive, "table", "endtable").flat().slice(1, -1));
    const rows = table
      .replaceAll(" ", "")
      .split(";")
      .filter(Boolean)
      .map((row) => row.split(":"));
    const where = (value: string): string => {
      const cubes = rows.filter(([cube, result]) => result === value && !/x/i.test(cube));
      const terms = cubes.map(([cube]) => inputs.flatMap((pin, at) => ({ 0: `~${pin}`, 1: pin })[cube[at]] ?? []));
      return ["1'b0", ...terms.map((term) => ["1'b1", ...term].join(" & "))].join(" | ");
    };
    const body = rows.some((row) => row.length > 2)
      ? `reg state; always @(posedge ${inputs[0]}) state <= ~state; assign ${output} = state;`
      : `assign ${output} = ${where("1")} ? 1'b1 : ${where("0")} ? 1'b0 : 1'bx;`;
    replace(
      primitive,
      `module ${inline([primitive[1]])} (output ${output}, input ${inputs.join(", ")}); ${body} endmodule`,
    );
  }
}

/** An instance of a primitive needs no name, and many simulators allow the same for a module. */
export function nameInstances(tokens: readonly Token[], modules: ReadonlySet<string>): void {
  tokens.forEach((token, at) => {
    const startsItem = [";", "begin", "end"].includes(tokens[at - 1]?.text);
    if (startsItem && modules.has(token.name ?? "") && tokens[at + 1].text === "(")
      tokens[at + 1].output = ` inexact$${at} (`;
  });
}
