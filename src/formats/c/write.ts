import type { Circuit, Port } from "../../circuit/circuit.js";
import { faninsOf, Gate } from "../../circuit/netlist.js";
import { chunks, range } from "../../support/arrays.js";
import { headerLines, Namer, shortName } from "../naming.js";

/** Keywords of C and C++, and the functions and macros that compilers know unasked. */
const RESERVED = `alignas alignof and asm auto bitand bitor bool break case catch char class compl const constexpr
  continue default delete do double else enum explicit export extern false float for friend goto if inline int long
  mutable namespace new not nullptr operator or private protected public register restrict return short signed sizeof
  static struct switch template this throw true try typedef typename typeof union unsigned using virtual void volatile
  while xor abs cbrt ceil cos div exit exp exp2 floor fma free hypot index labs ldexp linux log log2 log10 main pow
  remainder rint round sin sqrt sqrtf sqrtl tan trunc unix y0 y1 j0 j1 NULL`.split(/\s+/);

const EXPRESSIONS: Record<number, (inputs: string[]) => string> = {
  [Gate.Not]: ([x]) => `${x} ^ 1u`,
  [Gate.And]: ([x, y]) => `${x} & ${y}`,
  [Gate.Or]: ([x, y]) => `${x} | ${y}`,
  [Gate.Xor]: ([x, y]) => `${x} ^ ${y}`,
  [Gate.Mux]: ([select, ifOne, ifZero]) => `(${select} & ${ifOne}) | (~${select} & ${ifZero})`,
  [Gate.HalfSum]: ([x, y]) => `${x} ^ ${y}`,
  [Gate.HalfCarry]: ([x, y]) => `${x} & ${y}`,
  [Gate.FullSum]: ([x, y, z]) => `${x} ^ ${y} ^ ${z}`,
  [Gate.FullCarry]: ([x, y, z]) => `(${x} & ${y}) | ((${x} ^ ${y}) & ${z})`,
};

const isWide = ({ wires }: Port): boolean => wires.length > 64;
const typeOf = (port: Port): string => (port.signed && !isWide(port) ? "int64_t" : "uint64_t");
const asArray = ({ name, wires }: Port): string => `uint64_t ${name}[${Math.ceil(wires.length / 64)}]`;

/**
 * One C99 function without branches. It returns the main result and stores any others through pointers.
 * A port of more than 64 bits is an array of words, least significant first.
 */
export function writeC(circuit: Circuit, name = shortName(circuit)): string {
  const { netlist } = circuit;
  const namer = new Namer(RESERVED, /(_t|_MAX|_MIN|_WIDTH|_C)$/);
  const functionName = namer.claim(name);
  const [inputs, outputs] = [circuit.inputs, circuit.outputs].map((ports) => namer.ports(ports));
  const prefix = namer.prefix("n");
  const nameOf = (node: number): string => (node < 2 ? `${node}u` : `${prefix}${node}`);

  const returned = isWide(outputs[0]) ? undefined : outputs[0];
  const parameters = [
    ...inputs.map((port) => (isWide(port) ? `const ${asArray(port)}` : `${typeOf(port)} ${port.name}`)),
    ...outputs
      .filter((port) => port !== returned)
      .map((port) => (isWide(port) ? asArray(port) : `${typeOf(port)} *${port.name}`)),
  ];
  const signature = `${returned ? typeOf(returned) : "void"} ${functionName}(${parameters.join(", ")})`;

  const isRead = new Set([...netlist.fanins, ...outputs.flatMap(({ wires }) => wires)]);
  const loads = inputs.flatMap((port) => {
    const word = (bit: number): string => (isWide(port) ? `${port.name}[${bit >> 6}]` : `(uint64_t)${port.name}`);
    const lines = port.wires.flatMap((wire, bit) =>
      isRead.has(wire) ? `const uint64_t ${nameOf(wire)} = (${word(bit)} >> ${bit % 64}) & 1u;` : [],
    );
    return lines.length > 0 ? lines : [`(void)${port.name};`];
  });
  const gates = range(netlist.gates.length)
    .filter((node) => netlist.gates[node] > Gate.Input)
    .map(
      (node) =>
        `const uint64_t ${nameOf(node)} = ${EXPRESSIONS[netlist.gates[node]](faninsOf(netlist, node).map(nameOf))};`,
    );
  const stores = outputs.toReversed().flatMap((port) =>
    chunks(port.wires, 64).map((wires, index) => {
      const terms = wires.flatMap((wire, bit) => {
        const value = wire < 2 ? `UINT64_C(${wire})` : nameOf(wire);
        // Negating the sign bit fills all the bits above it.
        const isSign = port.signed && 64 * index + bit === port.wires.length - 1;
        return wire === 0 ? [] : `(${isSign ? `(0u - ${value})` : value} << ${bit})`;
      });
      const word =
        chunks(terms, 5)
          .map((line) => line.join(" | "))
          .join("\n    | ") || "0u";
      const target = port === returned ? "return" : isWide(port) ? `${port.name}[${index}] =` : `*${port.name} =`;
      return `${target} (${typeOf(port)})(${word});`;
    }),
  );

  const widths = [...inputs, ...outputs].map(
    ({ name, wires, signed }) => `${name}: ${wires.length} bits${signed ? ", signed" : ""}`,
  );
  const fractionBits = circuit.operation?.fractionBits
    ? [`The result has ${circuit.operation.fractionBits} fraction bits.`]
    : [];
  return [
    ...headerLines(circuit, `Ports: ${widths.join("; ")}`, ...fractionBits).map((line) => `// ${line}`),
    "#include <stdint.h>",
    "",
    `${signature} {`,
    ...[...loads, ...gates, ...stores].map((line) => `  ${line}`),
    "}",
    "",
  ].join("\n");
}
