// What `analyze` and `eval` do for a floating-point multiplier.
import { analyzeFloat, type FloatOptions } from "../../analysis/float/analyze-float.js";
import type { Circuit } from "../../circuit/circuit.js";
import { evaluateOutputs } from "../../circuit/evaluate.js";
import { decodeFloat, encodeFloat, type FloatFormat } from "../../circuit/float-format.js";
import { parseFloatOperand } from "../../formats/float-operand.js";
import { reportRecords } from "../../report/tables/records.js";
import { table } from "../../report/text/layout.js";
import { InexactError } from "../../support/errors.js";
import { decimalText, floatLayout, patternText } from "../../report/text/float.js";
import { noteUnsampled } from "../flags/input-flags.js";
import { longRun } from "./long-run.js";
import { print, printCsv, printJson, printNote } from "../output/output.js";

interface OutputFlags {
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** Flags of `analyze` that become no option, and would otherwise be passed over in silence. */
const INTEGER_FLAGS = ["checkpoint", "shard", "redis", "html", "svg", "pins", "rows"] as const;

/** `options` are those of `analyze`, of which only some suit floating point. */
export async function analyzeFloatCommand(
  circuit: Circuit,
  options: FloatOptions & { readonly method?: string; readonly threads?: number },
  flags: OutputFlags & Partial<Record<(typeof INTEGER_FLAGS)[number], unknown>>,
): Promise<void> {
  const { distribution, mixture, inputs, samples, seed, backend, method = "auto", ...others } = options;
  const unsuited =
    INTEGER_FLAGS.find((name) => flags[name] !== undefined) ??
    Object.entries(others).find(([name, value]) => value !== undefined && name !== "threads")?.[0];
  if (unsuited || !["auto", "exhaustive", "sample"].includes(method)) {
    const flag = unsuited?.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`) ?? `method ${method}`;
    throw new InexactError("option", `--${flag} is for integer circuits, and ${circuit.name} works in floating point`);
  }
  const drawn = method === "exhaustive" ? undefined : (samples ?? (method === "sample" ? 10 ** 6 : undefined));
  const report = await longRun(({ signal }) =>
    analyzeFloat(circuit, { distribution, mixture, inputs, samples: drawn, seed, backend, signal }),
  );
  if (method === "exhaustive" && report.method === "sampled")
    throw new InexactError(
      "limit",
      "a sweep in floating point takes up to 2^22 inputs, all equally likely: narrow them with --distribution",
    );
  report.notes.forEach(printNote);
  noteUnsampled({ samples, seed }, report.method);
  if (options.threads !== undefined)
    printNote("--threads had no effect, since floating point is analysed on one thread");
  if (flags.json) printJson(report);
  else if (flags.csv) await printCsv(reportRecords(report));
  else print(floatLayout(report));
}

export function evalFloatCommand(
  circuit: Circuit,
  format: FloatFormat,
  words: readonly string[],
  flags: OutputFlags,
): void {
  const patterns = words.map((word) => {
    const pattern = parseFloatOperand(format, word);
    if (pattern === undefined)
      throw new InexactError(
        "option",
        `an operand must be a number such as 1.5 or inf, or a bit pattern such as ${patternText(format, encodeFloat(format, 1.5))}; got "${word}"`,
      );
    if (/^\d+$/.test(word) && decodeFloat(format, pattern) !== Number(word))
      printNote(`${word} is taken as a number, and rounded; write a bit pattern in hexadecimal`);
    return pattern;
  });
  const values = evaluateOutputs(circuit, patterns);
  const exact = decodeFloat(format, patterns[0]) * decodeFloat(format, patterns[1]);
  const [result, truncated, nearest] = [
    Number(values[0]),
    encodeFloat(format, exact, "truncated"),
    encodeFloat(format, exact),
  ];
  const others = circuit.outputs.map(({ name }, index) => [name, values[index]] as const);
  const named = { a: patterns[0], b: patterns[1], result, truncated, nearest };
  if (flags.json) {
    // JSON has no infinity and no NaN, so the numbers are text.
    const decimal = Object.fromEntries(
      Object.entries(named).map(([name, pattern]) => [name, decimalText(format, pattern)]),
    );
    const words = { operands: patterns.map(BigInt), result: values[0], outputs: Object.fromEntries(others) };
    return printJson({ circuit: circuit.name, ...words, decimal: { ...decimal, exact: String(exact) } });
  }
  const rows = Object.entries(named).map(([name, pattern]) => [
    name,
    decimalText(format, pattern),
    patternText(format, pattern),
  ]);
  const ports = others
    .slice(1)
    .map(([name, value], index) => [
      `port ${name}`,
      circuit.outputs[index + 1].wires.length === circuit.outputs[0].wires.length
        ? decimalText(format, Number(value))
        : String(value),
    ]);
  print(table([...rows, ["exact", String(exact)], ...ports], "lr").join("\n"));
}
