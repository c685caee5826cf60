import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, type Circuit } from "../../circuit/circuit.js";
import type { Bus } from "../../circuit/netlist.js";

/** Each cycle takes a sample `x` and the wanted output `d`, gives its output `y` and the error `e`, and adapts. */
export function adaptiveFilter(width: number, generate: (net: Builder, x: Bus, d: Bus) => { y: Bus; e: Bus }): Circuit {
  const inputs = ["x", "d"].map((name) => ({ name, width, signed: true }));
  return buildCircuit({ inputs, latency: 0 }, (net, x, d) =>
    Object.entries(generate(net, x, d)).map(([name, wires]) => ({ name, signed: true, wires })),
  );
}

/** A word as it is now, and as it was in each of the `length` − 1 cycles before. */
export function delayLine(net: Builder, word: Bus, length: number): Bus[] {
  const line = [word];
  while (line.length < length) line.push(net.delay(line[line.length - 1]));
  return line;
}
