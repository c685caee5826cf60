// The Xilinx primitives in VHDL, for designs that say `use unisim.vcomponents.all`.
import { range } from "../../support/arrays.js";
import { portsOfPins } from "../cells/cell.js";
import { PAD_PARAMETERS, startsAtOne, xilinxPrimitives, type Primitive } from "../cells/xilinx.js";

const CONTEXT = "library ieee; use ieee.std_logic_1164.all;";

/** As in the vendor's model, an input without a value does no harm where the table does not depend on it. */
const LOOK_UP = `
  function look_up(init : bit_vector; inputs : std_logic_vector) return std_ulogic is
    alias digits : bit_vector(init'length - 1 downto 0) is init;
    alias selects : std_logic_vector(inputs'length - 1 downto 0) is inputs;
    variable rows : std_logic_vector(63 downto 0) := (others => '0');
  begin
    for row in 0 to 2 ** inputs'length - 1 loop
      if row < init'length then rows(row) := to_stdulogic(digits(row)); end if;
    end loop;
    for level in 0 to inputs'length - 1 loop
      for row in 0 to 2 ** (inputs'length - level - 1) - 1 loop
        rows(row) := choose(selects(level), rows(2 * row + 1), rows(2 * row));
      end loop;
    end loop;
    return rows(0);
  end;`;

const CHOOSE = `
  function choose(selector, high, low : std_ulogic) return std_ulogic is
  begin
    -- pragma translate_off
    if is_x(selector) and high /= low then return 'X'; end if;
    -- pragma translate_on
    if selector = '1' then return high; else return low; end if;
  end;`;

const LOGIC: Record<string, string | undefined> = {
  MUXCY: "choose(S, CI, DI)",
  MUXF: "choose(S, I1, I0)",
  XORCY: "CI xor LI",
  MULT_AND: "I0 and I1",
  INV: "not I",
  GND: "'0'",
  VCC: "'1'",
};

/** The package `vcomponents`, and a model of each of the `primitives`. Those that are `defined` get only a component. */
export function unisim(primitives: readonly string[], defined: readonly string[]): string {
  const all = xilinxPrimitives();
  const declared = [...primitives, ...defined.filter((name) => all.get(name)?.resources.length)];
  return [
    `${CONTEXT} package vcomponents is`,
    ...declared.map((name) => `component ${name} ${interfaceOf(name, all.get(name)!)} end component;`),
    "end;",
    ...primitives.flatMap((name) => [
      `${CONTEXT} entity ${name} is ${interfaceOf(name, all.get(name)!)} end;`,
      `architecture model of ${name} is ${CHOOSE} ${modelOf(name, all.get(name)!)} end;`,
    ]),
    "",
  ].join("\n");
}

function interfaceOf(name: string, { inputs, outputs, pulls = {} }: Primitive): string {
  const declare = (mode: string, pins: readonly string[]): string[] =>
    portsOfPins(pins).map(({ name, width }) => {
      const type = width ? `std_logic_vector(${width - 1} downto 0)` : "std_ulogic";
      return `${name} : ${mode} ${type}${pulls[name] === undefined ? "" : ` := '${pulls[name]}'`}`;
    });
  const generics = genericsOf(name, inputs);
  const ports = [...declare("out", outputs), ...declare("in", inputs)];
  return `${generics.length > 0 ? `generic (${generics.join("; ")});` : ""} port (${ports.join("; ")});`;
}

function genericsOf(name: string, inputs: readonly string[]): string[] {
  if (name.startsWith("LUT")) return ["INIT : bit_vector"];
  if (name === "CARRY8") return ['CARRY_TYPE : string := "SINGLE_CY8"'];
  if (name.startsWith("FD"))
    return [
      `INIT : bit := '${Number(startsAtOne(inputs))}'`,
      ...inputs.map((pin) => `IS_${pin}_INVERTED : bit := '0'`),
    ];
  const types: Record<string, string | undefined> = { DRIVE: "integer := 12", IBUF_LOW_PWR: "boolean := true" };
  return name.includes("BUF")
    ? PAD_PARAMETERS.map((setting) => `${setting} : ${types[setting] ?? 'string := ""'}`)
    : [];
}

/** An architecture's declarations, its `begin`, and its statements. */
function modelOf(name: string, { inputs, outputs }: Primitive): string {
  if (name.startsWith("CARRY")) return carryChain(Number(name.at(-1)));
  if (name.startsWith("FD")) return flipFlop(inputs, name.endsWith("_1"));
  const valueOf = (output: string): string => {
    if (!name.startsWith("LUT")) return LOGIC[name.replace(/\d?(_[LD])?$/, "")] ?? "I";
    const pins = output === "O5" ? inputs.slice(0, 5) : inputs;
    return `look_up(INIT, (${pins.map((pin, at) => `${pins.length - 1 - at} => ${pin}`).join(", ")}))`;
  };
  const statements = outputs.map((output) => `${output} <= ${valueOf(output)};`);
  return `${name.startsWith("LUT") ? LOOK_UP : ""} begin ${statements.join(" ")}`;
}

function carryChain(stages: number): string {
  const steps = range(stages).map((stage) => {
    const restart = stage === 4 ? 'if CARRY_TYPE = "DUAL_CY4" then carry := CI_TOP; end if;' : "";
    return `${restart} O(${stage}) <= S(${stage}) xor carry; carry := choose(S(${stage}), carry, DI(${stage})); CO(${stage}) <= carry;`;
  });
  const other = stages === 4 ? "CYINIT" : "CI_TOP";
  return `begin process (CI, ${other}, DI, S) variable carry : std_ulogic; begin
    carry := CI${stages === 4 ? " or CYINIT" : ""}; ${steps.join("\n")} end process;`;
}

function flipFlop(pins: readonly string[], isFalling: boolean): string {
  const isActive = (pin: string): string => `(${pin} xor to_stdulogic(IS_${pin}_INVERTED)) = '1'`;
  const branches = (values: Record<string, string>): string[] =>
    Object.entries(values).flatMap(([pin, value]) =>
      pins.includes(pin) ? `${isActive(pin)} then held <= ${value};` : [],
    );
  const load = "held <= D xor to_stdulogic(IS_D_INVERTED);";
  const onEdge = [...branches({ R: "'0'", S: "'1'" }), `${pins.includes("CE") ? isActive("CE") : "true"} then ${load}`];
  const process = (isInverted: boolean): string => {
    const edge = `${isFalling === isInverted ? "rising" : "falling"}_edge(C) then if ${onEdge.join(" elsif ")} end if;`;
    return `inverted${Number(isInverted)} : if IS_C_INVERTED = '${Number(isInverted)}' generate
      process (${pins.join(", ")}) begin if ${[...branches({ CLR: "'0'", PRE: "'1'" }), edge].join(" elsif ")} end if; end process;
    end generate;`;
  };
  return `signal held : std_ulogic := to_stdulogic(INIT); begin Q <= held; ${process(false)} ${process(true)}`;
}
