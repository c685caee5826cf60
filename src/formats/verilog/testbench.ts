import type { Circuit, Port } from "../../circuit/circuit.js";
import { runCycles } from "../../circuit/cycles.js";
import { range, sum } from "../../support/arrays.js";
import { checkInteger } from "../../support/checks.js";
import { wrap } from "../../support/integers.js";
import { Random } from "../../support/random.js";
import { headerLines } from "../naming.js";
import { declaration, verilogNames } from "./write.js";

const widthOf = (ports: readonly Port[]): number => sum(ports.map(({ wires }) => wires.length));

/** A testbench for the module that `writeVerilog` gives. With registers, a vector is a clock cycle. It prints PASS, or the wrong results and then fails. */
export function writeTestbench(circuit: Circuit, name?: string, count = 1024): string {
  checkInteger("the number of vectors", count, 1, 2 ** 20);
  const { module, inputs, outputs, clocking, namer } = verilogNames(circuit, name);
  const [check, given, expected, failures, dut] = ["check", "given", "expected", "failures", "dut"].map((word) =>
    namer.claim(word),
  );
  const joined = (ports: readonly Port[]): string => `{${ports.map(({ name }) => name).join(", ")}}`;
  const literal = (ports: readonly Port[], values: readonly bigint[]): string =>
    `{${ports.map(({ wires }, at) => `${wires.length}'h${BigInt.asUintN(wires.length, values[at]).toString(16)}`).join(", ")}}`;
  const vectors = testVectors(inputs, count, clocking !== undefined);
  const results = [...runCycles(circuit, vectors)];
  const controls = Object.values(clocking ?? {});
  const edge = clocking ? `\n      ${clocking.clock} = 1; #1; ${clocking.clock} = 0;` : "";
  const start = clocking
    ? `\n    ${clocking.clock} = 0; ${clocking.reset} = 1; #1;${edge.replace("  ", "")} ${clocking.reset} = 0;`
    : "";
  const shown = [...inputs, ...outputs].map(({ name }) => name);

  return `${headerLines(circuit)
    .map((line) => `// ${line}`)
    .join("\n")}
module ${module}_tb;
${[...controls.map((name) => `reg ${name}`), ...inputs.map((port) => declaration("reg", port)), ...outputs.map((port) => declaration("wire", port))].map((line) => `  ${line};`).join("\n")}
  integer ${failures} = 0;

  ${module} ${dut} (${[...controls, ...shown].map((name) => `.${name}(${name})`).join(", ")});

  task ${check}(input [${widthOf(inputs) - 1}:0] ${given}, input [${widthOf(outputs) - 1}:0] ${expected});
    begin
      ${joined(inputs)} = ${given};
      #1;
      if (${joined(outputs)} !== ${expected}) begin
        ${failures} = ${failures} + 1;
        if (${failures} <= 10)
          $display("wrong: ${shown.map((name) => `${name}=%0d`).join(" ")}; the outputs should be %h", ${shown.join(", ")}, ${expected});
      end${edge}
    end
  endtask

  initial begin${start}
${vectors.map((operands, at) => `    ${check}(${literal(inputs, operands)}, ${literal(outputs, results[at])});`).join("\n")}
    if (${failures} != 0) $fatal(1, "FAIL: %0d of ${vectors.length} vectors", ${failures});
    $display("PASS: ${vectors.length} vectors");
    $finish;
  end
endmodule
`;
}

/** Every input if there are no more than `count`, unless they are a stream. Otherwise the corners, then operands of random length and value. */
function testVectors(inputs: readonly Port[], count: number, isStream: boolean): bigint[][] {
  const operands = (pattern: (width: number, port: number) => bigint): bigint[] =>
    inputs.map(({ wires, signed }, port) => wrap(pattern(wires.length, port), wires.length, signed));
  if (!isStream && 2 ** widthOf(inputs) <= count)
    return range(2 ** widthOf(inputs)).map((index) =>
      operands((_, port) => BigInt(index >> widthOf(inputs.slice(0, port)))),
    );

  const corners = (width: number): bigint[] => [0n, 1n, -1n, 1n << BigInt(width - 1), (1n << BigInt(width - 1)) - 1n];
  const random = new Random(1);
  return range(count).map((index) =>
    operands((width, port) => {
      if (index < 25) return corners(width)[port % 2 === 0 ? index % 5 : Math.floor(index / 5)];
      // Short operands reach what uniform ones hardly ever do: the low end of a leading-one detector, a large quotient.
      return random.bits(random.below(4) === 0 ? 1 + random.below(width) : width);
    }),
  );
}
