// The inputs that are no operands and that any testbench would drive in the same way: enables, and a start pulse.
import type { Circuit, Port } from "../../circuit/circuit.js";
import { hardwareOf, isClocked } from "../../circuit/hardware.js";
import { coneOf, ONE } from "../../circuit/netlist.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase, wordMessage, type Phrase } from "../../support/messages.js";
import type { PortOptions } from "../options.js";
import { listOf, printable } from "../source.js";
import { findPort, isBit } from "./buses.js";
import { awaitResult, pulsed, type Done, type Timed } from "./handshake.js";
import { hold } from "./rewire.js";
import { looksLike } from "./roles.js";

const [SET, START, DONE, LATENCY] = ["set", "start", "done", "latency"].map((name) => option(name));

/** The circuit with its control inputs driven, and the latency at which to read it, if that is known. */
export function driveControls(circuit: Circuit, options: PortOptions): Timed {
  const { op, float, needsOperation, start, done, latency } = options;
  const isAsked = start !== undefined || done !== undefined;
  if (isAsked && !isClocked(circuit))
    throw new InexactError("option", phrase`${START} and ${DONE} are for a design with a clock`);
  if (done !== undefined && latency !== undefined)
    throw new InexactError("option", phrase`${DONE} and ${LATENCY} both say when to read the result: give one of them`);
  // A circuit that is only priced or exported keeps all its ports.
  if (!isAsked && !(options.drivesControls ?? Boolean(op ?? float ?? needsOperation))) return { circuit, latency };

  const controls = controlInputs(circuit, options);
  const starter =
    start === undefined ? controls.find((port) => looksLike("start", port)) : bitNamed(circuit.inputs, start, "input");
  const others = controls.filter((port) => port.name !== starter?.name && !looksLike("start", port));
  const levels = new Map(others.map((port) => [port.name, workingLevel(circuit, port)]));
  if (starter) levels.set(starter.name, Number(!looksLike("activeLow", starter)));
  const flag = isClocked(circuit) && latency === undefined ? doneOutput(circuit, done) : undefined;
  const note = (text: string, advice: Phrase): void =>
    options.onNote?.(wordMessage({ text, advice: [advice] }, options.nameOption));

  const drive = (pulse: Port | undefined, mayWait: boolean): Timed | undefined => {
    const steady = [...levels].filter(([name]) => name !== pulse?.name);
    const held = hold(circuit, Object.fromEntries(steady));
    const driven = pulse ? pulsed(held, pulse.name, levels.get(pulse.name)!) : held;
    const waits = mayWait && (pulse !== undefined || done !== undefined || hardwareOf(held).hasMemory);
    const timed = waits ? awaitResult(driven, flag) : { circuit: driven, latency };
    if (!timed) return undefined;
    if (steady.length > 0) note(`held ${listOf(steady.map((pair) => pair.join("=")))}`, phrase`${SET} overrules this`);
    if (pulse)
      note(
        `${pulse.name} is ${levels.get(pulse.name)} in the first cycle alone`,
        phrase`${START} and ${SET} overrule this`,
      );
    if (timed.account) note(timed.account, phrase`${DONE} and ${LATENCY} overrule this`);
    return timed;
  };

  // Most designs want a pulse on `start`, and some a level. One without a start may take `valid` or `en` for it.
  const pulses =
    starter && isClocked(circuit)
      ? [starter, ...(start === undefined ? [undefined] : [])]
      : [undefined, ...others.filter((port) => flag && looksLike("enable", port))];
  for (const pulse of pulses) {
    const timed = drive(pulse, latency === undefined && Boolean(flag ?? starter));
    if (timed) return timed;
  }
  // The output that was named like a `done` may be something else.
  if (!starter && !isAsked) return drive(undefined, false)!;
  const problem = flag
    ? `${flag.name} does not become ${flag.level} for every input`
    : "no output says when it is done";
  throw new InexactError("circuit", printable(`${circuit.name}: ${problem}`), {
    advice: [phrase`Say when to read the result with ${LATENCY} or ${DONE}`],
  });
}

/** Single bits that are named like controls, that something reads, and that the user did not make operands. */
function controlInputs(circuit: Circuit, { operands = [], widths }: PortOptions): Port[] {
  const { netlist, outputs, registers } = hardwareOf(circuit);
  const isRead = coneOf(netlist, [...outputs.flatMap(({ wires }) => wires), ...registers.map(({ next }) => next)]);
  const controls = circuit.inputs.filter(
    (port) =>
      isBit(port) &&
      isRead[port.wires[0]] &&
      !operands.includes(port.name) &&
      (["enable", "reset", "start"] as const).some((role) => looksLike(role, port)),
  );
  return widths || controls.length === circuit.inputs.length ? [] : controls;
}

/** The level at which the circuit computes: as the name suggests, unless only the other lets an operand through. */
function workingLevel(circuit: Circuit, port: Port): number {
  const usual = Number(looksLike("reset", port) === looksLike("activeLow", port));
  const isDead = (level: number): boolean => {
    const words = hardwareOf(hold(circuit, { [port.name]: level }));
    const cone = coneOf(words.netlist, [
      ...words.outputs.flatMap(({ wires }) => wires),
      ...words.registers.map(({ next }) => next),
    ]);
    const operandBits = circuit.inputs.flatMap(({ wires }) => wires).length - 1;
    return !cone.subarray(ONE + 1, ONE + 1 + operandBits).some(Boolean);
  };
  return isDead(usual) && !isDead(1 - usual) ? 1 - usual : usual;
}

function doneOutput({ outputs }: Circuit, given: string | undefined): Done | undefined {
  if (given !== undefined)
    return { name: bitNamed(outputs, given.replace(/^[!~]/, ""), "output").name, level: /^[!~]/.test(given) ? 0 : 1 };
  for (const role of ["done", "valid", "ready", "busy"] as const) {
    const port = outputs.find((port) => isBit(port) && looksLike(role, port) && !/invalid/i.test(port.name));
    if (port) return { name: port.name, level: (role === "busy") === /_n$/i.test(port.name) ? 1 : 0 };
  }
  return undefined;
}

function bitNamed(ports: readonly Port[], name: string, kind: "input" | "output"): Port {
  const port = findPort(ports, name, kind);
  if (isBit(port) && port.name === name) return port;
  throw new InexactError("option", `the ${kind} ${printable(name)} must be a port of one bit`);
}
