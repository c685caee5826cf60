import type { Circuit, Port } from "../../circuit/circuit.js";
import { hardwareOf, isClocked } from "../../circuit/hardware.js";
import { faninsOf, Gate } from "../../circuit/netlist.js";
import { headerLines, Namer, shortName } from "../naming.js";

/** The reserved words up to VHDL-2008, and the names that the file itself uses. */
const RESERVED = `abs access after alias all and architecture array assert assume assume_guarantee attribute begin block
  body buffer bus case component configuration constant context cover default disconnect downto else elsif end entity exit
  fairness file for force function generate generic group guarded if impure in inertial inherit inout is label library
  linkage literal loop map mod nand new next nor not null of on open or others out package parameter port postponed
  procedure process property protected pure range record register reject release rem report restrict restrict_guarantee
  return rol ror select sequence severity shared signal sla sll sra srl strong subtype then to transport type unaffected
  units until use variable vmode vprop vunit wait when while with xnor xor
  ieee std work std_logic std_logic_vector signed rising_edge string dont_touch gates`.split(/\s+/);

const EXPRESSIONS: Record<number, (inputs: string[]) => string> = {
  [Gate.Keep]: ([x]) => x,
  [Gate.Not]: ([x]) => `not ${x}`,
  [Gate.And]: (inputs) => inputs.join(" and "),
  [Gate.HalfCarry]: (inputs) => inputs.join(" and "),
  [Gate.Or]: (inputs) => inputs.join(" or "),
  [Gate.Xor]: (inputs) => inputs.join(" xor "),
  [Gate.HalfSum]: (inputs) => inputs.join(" xor "),
  [Gate.FullSum]: (inputs) => inputs.join(" xor "),
  [Gate.FullCarry]: ([x, y, z]) => `(${x} and ${y}) or (${z} and (${x} xor ${y}))`,
  [Gate.Mux]: ([select, ifOne, ifZero]) => `${ifOne} when ${select} = '1' else ${ifZero}`,
};

/** VHDL ignores case, and has no name with two underscores in a row or one at its end. */
function vhdlNamer(): (wanted: string) => string {
  const taken = new Set(RESERVED);
  return (wanted) => {
    const stem = new Namer()
      .claim(wanted)
      .replace(/_+/g, "_")
      .replace(/^(n\d+)$/i, "$1_0");
    let name = stem;
    for (let copy = 1; taken.has(name.toLowerCase()); copy++) name = `${stem}_${copy}`;
    taken.add(name.toLowerCase());
    return name;
  };
}

function declaration(mode: string, { name, signed, wires }: Port): string {
  const vector = `${signed ? "signed" : "std_logic_vector"}(${wires.length - 1} downto 0)`;
  return `${name} : ${mode} ${isScalar({ name, signed, wires }) ? "std_logic" : vector}`;
}

const isScalar = ({ signed, wires }: Port): boolean => wires.length === 1 && !signed;

const bitNames = (ports: readonly Port[]): string[] =>
  ports.flatMap((port) => port.wires.map((_, bit) => (isScalar(port) ? port.name : `${port.name}(${bit})`)));

/**
 * One entity in VHDL-93, with a line for each gate. Registers load on the rising edge of `clk`, and take their initial
 * values on one at which `rst` is 1.
 */
export function writeVhdl(circuit: Circuit, name = shortName(circuit)): string {
  const { netlist, registers, latency, outputs: built } = hardwareOf(circuit);
  const claim = vhdlNamer();
  const entity = claim(name);
  const [inputs, outputs] = [circuit.inputs, built].map((ports) =>
    ports.map((port) => ({ ...port, name: claim(port.name) })),
  );
  const [clock, reset] = isClocked(circuit) ? [claim("clk"), claim("rst")] : [];
  const leaves = ["'0'", "'1'", ...bitNames(inputs)];
  const nameOf = (node: number): string => leaves[node] ?? `n${node}`;

  const nodes = [...netlist.gates.keys()].slice(leaves.length);
  const kept = nodes.filter((node) => netlist.gates[node] === Gate.Keep);
  const declarations = [
    ...nodes.map((node) => `signal ${nameOf(node)} : std_logic;`),
    ...(kept.length > 0 ? ["attribute dont_touch : string;"] : []),
    ...kept.map((node) => `attribute dont_touch of ${nameOf(node)} : signal is "true";`),
  ];
  const loads = (side: "initial" | "next"): string[] =>
    registers.map((register) => `      ${nameOf(register.value)} <= ${nameOf(register[side])};`);
  const process = [
    `process (${clock})`,
    "begin",
    `  if rising_edge(${clock}) then`,
    `    if ${reset} = '1' then`,
    ...loads("initial"),
    "    else",
    ...loads("next"),
    "    end if;",
    "  end if;",
    "end process;",
  ];
  const results = outputs.flatMap(({ wires }) => wires);
  const statements = [
    ...nodes
      .slice(registers.length)
      .map((node) => `${nameOf(node)} <= ${EXPRESSIONS[netlist.gates[node]](faninsOf(netlist, node).map(nameOf))};`),
    ...(clock ? process : []),
    ...bitNames(outputs).map((bit, index) => `${bit} <= ${nameOf(results[index])};`),
  ];
  const ports = [
    ...(clock ? [`${clock}, ${reset} : in std_logic`] : []),
    ...inputs.map((port) => declaration("in", port)),
    ...outputs.map((port) => declaration("out", port)),
  ];
  const timing = clock ? [`Latency in clock edges: ${latency}. The reset is synchronous and active high.`] : [];
  return [
    ...headerLines(circuit, ...timing).map((line) => `-- ${line}`),
    "library ieee;",
    "use ieee.std_logic_1164.all;",
    "use ieee.numeric_std.all;",
    "",
    `entity ${entity} is`,
    "  port (",
    ports.map((port) => `    ${port}`).join(";\n"),
    "  );",
    "end entity;",
    "",
    `architecture gates of ${entity} is`,
    ...declarations.map((line) => `  ${line}`),
    "begin",
    ...statements.map((line) => `  ${line}`),
    "end architecture;",
    "",
  ].join("\n");
}
