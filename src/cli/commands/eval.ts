import type { Command } from "commander";
import type { Circuit, Port } from "../../circuit/circuit.js";
import { evaluateOutputs, mainResult } from "../../circuit/evaluate.js";
import { clockNotes } from "../../circuit/hardware.js";
import { exactResult } from "../../circuit/operation.js";
import { table } from "../../report/text/layout.js";
import { InexactError } from "../../support/errors.js";
import { addCircuitFlags, isSpec, loadCircuit, type CircuitFlags } from "../circuits/circuit-argument.js";
import { examples, print, printJson, printNote } from "../output/output.js";

interface Flags extends CircuitFlags {
  readonly json?: boolean;
}

export function register(program: Command): void {
  addCircuitFlags(program.command("eval"))
    .description("run a circuit on one input")
    .argument("<circuit>", "a spec string, or the files of one design")
    .argument("<operand...>", "integers: decimal, 0x hex or 0b binary; in floating point, numbers or 0x bit patterns")
    .option("--json", "print one JSON document")
    .addHelpText(
      "after",
      examples(
        "eval mul/sdlc:width=8,depth=2 183 237",
        "eval mul/sdlc:signed=1 -73 0x6d",
        "eval fpmul/spm 1.5 0x40490fdb",
      ),
    )
    .action(run);
}

async function run(first: string, rest: string[], flags: Flags): Promise<void> {
  const firstOperand = rest.findIndex(
    (word) => /^[+-]?(\.?\d|(inf|infinity|nan)$)/i.test(word) && !/\.[a-z]+$/i.test(word),
  );
  const fileCount = firstOperand < 0 ? 0 : firstOperand;
  const [names, words] = [[first, ...rest.slice(0, fileCount)], rest.slice(fileCount)];
  let circuit = await loadCircuit(names, flags, { needsOperation: false });
  // An enable or a start that gets no value here is driven as for an analysis.
  if (words.length < circuit.inputs.length)
    circuit = await loadCircuit(names, { ...flags, drivesControls: true }, { needsOperation: false });
  if (!isSpec(first) && isGivenAsBits(circuit, words, flags)) {
    printNote("an operand is too large to be signed, so the ports are taken as unsigned");
    circuit = await loadCircuit(names, { ...flags, unsigned: true }, { needsOperation: false });
  }
  clockNotes(circuit).forEach(printNote);
  if (circuit.float)
    return (await import("../runs/float-commands.js")).evalFloatCommand(circuit, circuit.float, words, flags);

  const operands = words.map(parseOperand);
  const values = evaluateOutputs(circuit, operands);
  const result = mainResult(circuit, values);
  const outputs = Object.fromEntries(circuit.outputs.map(({ name }, index) => [name, values[index]]));
  const exact = circuit.operation && exactResult(circuit.operation, operands);
  const fractionBits = circuit.operation?.fractionBits ?? 0;
  if (flags.json)
    return printJson({
      circuit: circuit.name,
      operands,
      result,
      outputs,
      exact,
      ...(fractionBits > 0 && { fractionBits }),
    });

  const scaled = (word: bigint): string => String(fractionBits > 0 ? Number(word) / 2 ** fractionBits : word);
  const rows = [["result", scaled(result), fractionBits > 0 ? `(the word ${result} over 2^${fractionBits})` : ""]];
  if (exact !== undefined)
    rows.push(["exact", String(exact)], ["error", scaled(result - (exact << BigInt(fractionBits)))]);
  if (values.length > 1)
    rows.push(...circuit.outputs.map(({ name }, index) => [`port ${name}`, String(values[index])]));
  print(table(rows, "lr").join("\n"));
}

/** Whether a file was only guessed to be signed, and the operands are its ports' bits, as a simulator shows them. */
function isGivenAsBits(circuit: Circuit, words: readonly string[], flags: Flags): boolean {
  if (circuit.float || flags.signed || flags.signedOperands) return false;
  const operands = words.map(parseOperand);
  const isHigh = ({ signed, wires }: Port, at: number): boolean =>
    signed && operands[at] >> BigInt(wires.length - 1) === 1n;
  return (
    operands.length === circuit.inputs.length && operands.every((value) => value >= 0n) && circuit.inputs.some(isHigh)
  );
}

function parseOperand(text: string): bigint {
  const match = /^([+-]?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(text.replaceAll("_", ""));
  if (!match)
    throw new InexactError("option", `an operand must be an integer in decimal, 0x hex or 0b binary; got "${text}"`);
  return match[1] === "-" ? -BigInt(match[2]) : BigInt(match[2]);
}
