import type { Circuit, Port } from "../../circuit/circuit.js";
import { floatFormatNamed, floatWidth } from "../../circuit/float-format.js";
import { hardwareOf } from "../../circuit/hardware.js";
import { coneOf } from "../../circuit/netlist.js";
import { OPERATORS, type Operation, type WeightedSum } from "../../circuit/operation.js";
import { checkChoice, checkInteger } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase, tell } from "../../support/messages.js";
import type { PortOptions } from "../options.js";
import { listOf, printable } from "../source.js";
import { describePorts, findPort, gatherBuses, isBit, joinPorts, widthOf, type Word } from "./buses.js";
import { driveControls } from "./controls.js";
import { bitsOf, fittedCell } from "./fitted-cell.js";
import { describeReading, Guesser, withSign } from "./guess.js";
import { cut, resultLayouts, type Ports } from "./layouts.js";
import { Probe, shifted, type Reading } from "./probe.js";
import { hold, rewire, settled } from "./rewire.js";
import { looksLike } from "./roles.js";

/** Turns the ports that a file declares into operands and a result, and finds the operation. */
export function interpret(declared: Circuit, asked: PortOptions): Circuit {
  const { op, signed, signedOperands, resultShift = 0, needsOperation } = asked;
  if (op !== undefined) checkChoice("op", op, OPERATORS);
  checkInteger("the result's shift", resultShift, -1024, 1024);
  if (signedOperands && (signed !== undefined || asked.float !== undefined))
    throw new InexactError(
      "option",
      phrase`${option("signedOperands")} goes with none of ${option("signed")}, ${option("unsigned")} and ${option("float")}`,
    );
  const note = (text: string): void => asked.onNote?.(printable(`${declared.name}: ${text}`));

  const { circuit: driven, latency } = driveControls(hold(declared, asked.set ?? {}), { ...asked, onNote: note });
  const options = { ...asked, latency };
  const circuit = settled(driven, latency);
  const cell = asCompressor(circuit, options) ?? (options.cell ? fittedCell(circuit) : undefined);
  if (cell) {
    const weights = (cell.operation as WeightedSum).outputWeights!;
    const terms = cell.outputs.map(({ name }, index) => (weights[index] === 1 ? name : `${weights[index]} ${name}`));
    note(`taken as a cell that counts its input bits: ${terms.join(" + ")}`);
    return cell;
  }
  const named = namedPorts(circuit, options, note);
  if (options.float !== undefined) return asFloatMultiplier(circuit, named, options.float, options);
  const guesser = new Guesser(named, new Probe(circuit), { ...options, onNote: note }).reordered();
  const { ports } = guesser;
  const reading = op ? guesser.given(op) : guesser.guess();
  const operands = "question" in reading ? (ports.operands ?? ports.inputs) : reading.operands;
  for (const name of signedOperands ?? []) checkIsOperand(name, operands);
  if ("question" in reading) {
    const hint = circuit.hardware?.hasMemory
      ? [phrase`If its result takes several cycles, give ${option("latency")}`]
      : [];
    if (op || needsOperation)
      throw new InexactError("circuit", printable(`${circuit.name}: ${reading.question}`), {
        advice: [...(reading.advice ?? []), ...hint],
        kind: reading.kind,
      });
    const { words, isNamed } = resultLayouts(ports.outputs);
    const result = ports.result ?? (isNamed ? words[0] : joinPorts(ports.outputs[0]));
    const word = shifted({ ...result, signed: signed ?? (signedOperands !== undefined || result.signed) }, resultShift);
    return rewire(circuit, guesser.signed(operands, signed), resultFirst(word, ports.outputs), { latency });
  }

  const layout = describeLayout(reading, ports);
  if (!op)
    tell(
      guesser.options,
      `taken as ${describeReading(reading)}${layout}`,
      phrase`${option("op")} and ${option("signed")} overrule this`,
    );
  else if (layout) note(`read${layout}`);
  const operation = { kind: reading.op, ...(reading.shift < 0 && { fractionBits: -reading.shift }) };
  return rewire(circuit, reading.operands, resultFirst(shifted(reading.result, reading.shift), ports.outputs), {
    operation,
    latency,
  });
}

function checkIsOperand(name: string, operands: readonly Port[]): void {
  if (operands.some((port) => port.name === name)) return;
  const known = describePorts(operands);
  throw new InexactError(
    "option",
    phrase`there is no input "${printable(name)}" for ${option("signedOperands")} among ${printable(known)}`,
    { kind: "missing-input", names: [name] },
  );
}

/** A compressor has only single bits for outputs: a sum, and carries that are each worth two. */
function asCompressor(
  circuit: Circuit,
  { op = "add", signed, signedOperands, operands, widths, result, resultShift, latency }: PortOptions,
): Circuit | undefined {
  const { outputs } = circuit;
  const inputs = circuit.inputs.flatMap(bitsOf);
  const [sums, carries] = (["sum", "carryOut"] as const).map((role) => outputs.filter((port) => looksLike(role, port)));
  const hasItsPorts =
    sums.length === 1 && carries.length > 0 && carries.length === outputs.length - 1 && inputs.length > 1;
  if (!hasItsPorts || !outputs.every(isBit) || inputs.some((port) => looksLike("control", port))) return undefined;
  if (op !== "add" || signed || signedOperands || operands || widths || result || resultShift) return undefined;
  const operation: Operation = {
    kind: "weighted",
    weights: inputs.map(() => 1),
    outputWeights: [1, ...carries.map(() => 2)],
  };
  return rewire(circuit, inputs, [...sums, ...carries], { operation, latency });
}

function asFloatMultiplier(circuit: Circuit, ports: Ports, format: string, { op, latency }: PortOptions): Circuit {
  const float = floatFormatNamed(format);
  const width = floatWidth(float);
  if (op !== undefined && op !== "mul")
    throw new InexactError("option", "only multiplication is measured in floating point");
  const operands = ports.operands ?? ports.inputs;
  const result = ports.result ?? resultLayouts(ports.outputs).words.find((word) => widthOf(word) === width);
  if (operands.length !== 2 || !result || [...operands, result].some((port) => widthOf(port) !== width)) {
    const found = `it has ${describePorts(operands)} in and ${describePorts(ports.outputs)} out`;
    const problem = `${circuit.name}: ${format} needs two operands and a result of ${width} bits, but ${found}`;
    throw new InexactError("circuit", printable(problem), {
      advice: [phrase`(see ${option("operands")}, ${option("result")} and ${option("set")})`],
    });
  }
  return rewire(circuit, withSign(operands, false), resultFirst({ ...result, signed: false }, ports.outputs), {
    float,
    latency,
  });
}

function namedPorts(circuit: Circuit, options: PortOptions, note: (text: string) => void): Ports {
  const buses = gatherBuses(circuit.inputs, "in");
  const outputs = gatherBuses(circuit.outputs, "out");
  // A control input may act only in later cycles than those that are probed.
  const { netlist, registers, outputs: built } = hardwareOf(circuit);
  const isRead = coneOf(netlist, [...built.flatMap(({ wires }) => wires), ...registers.map(({ next }) => next)]);
  const parts = options.result?.map((name) => findPort([...outputs, ...circuit.outputs], name, "output"));
  const result = parts?.length ? joinPorts(...parts) : undefined;

  const cuts = options.widths && cut(buses, options.widths);
  const operands =
    options.operands?.map((name) => findPort(cuts ?? [...buses, ...circuit.inputs], name, "input")) ?? cuts;
  if (operands) {
    const bits = operands.flatMap(({ wires }) => wires);
    const taken = new Set(bits);
    if (taken.size < bits.length)
      throw new InexactError("option", phrase`${option("operands")} names an input bit twice`);
    const loose = buses.find(({ wires }) => wires.some((wire) => isRead[wire] && !taken.has(wire)));
    if (loose)
      throw new InexactError("option", `the input ${printable(loose.name)} is not among the operands`, {
        names: [loose.name],
        advice: [phrase`add it, or hold it with ${option("set")}`],
      });
    return { inputs: operands, outputs, operands, result };
  }

  // An approximate circuit may ignore a carry-in or even an operand, so only a clock, a supply or the like is dropped.
  const idle = buses.filter((port) => looksLike("control", port) && !port.wires.some((wire) => isRead[wire]));
  if (idle.length === 0 || idle.length === buses.length) return { inputs: buses, outputs, result };
  note(`left out the unused input${idle.length > 1 ? "s" : ""} ${listOf(idle.map(({ name }) => name))}`);
  return { inputs: buses.filter((port) => !idle.includes(port)), outputs, result };
}

/** The choice of ports, unless it is the plain one or the user's own. */
function describeLayout({ operands, result }: Reading, ports: Ports): string {
  const asDeclared = operands.length <= 2 && operands.every(({ name }, at) => name === ports.inputs[at]?.name);
  const word = result.parts.length > 1 ? `{${result.parts.join(", ")}}` : result.name;
  const parts = [
    ...(ports.operands || asDeclared ? [] : [`the operands ${describePorts(operands)}`]),
    ...(ports.result || ports.outputs.length === 1 ? [] : [`the result ${word}`]),
  ];
  return parts.length > 0 ? ` with ${parts.join(" and ")}` : "";
}

/** The result, then the outputs that are no part of it. */
function resultFirst({ parts, ...result }: Word, outputs: readonly Port[]): Port[] {
  const others = outputs.filter(({ name }) => !parts.includes(name));
  return [result, ...others.map((port) => (looksLike("remainder", port) ? { ...port, signed: result.signed } : port))];
}
