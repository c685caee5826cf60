// A testbench that gives a design the rows of a file, and prints what its ports then show.
import type { VhdlDesign } from "./design.js";
import { inWork } from "./sources.js";
import type { Layout } from "./types.js";
import type { Declared } from "./units.js";

export const TESTBENCH = "inexact_testbench";
export const ROWS_FILE = "rows.txt";

/** A port of the top entity, and the bits that it has in the netlist. */
export interface BenchPort extends Declared {
  readonly layout: Layout;
  readonly width: number;
}

/**
 * A row is the bits of all inputs, each port's leftmost first. For each, the testbench prints `row` and the value of
 * every port: bits, or an integer in decimal. Before those it prints `range` and the bounds of each integer port.
 */
export function testbench(design: VhdlDesign, generics: string, ports: readonly BenchPort[]): string {
  const { top, architecture } = design;
  const signalOf = (port: BenchPort): string => `inexact_port${ports.indexOf(port)}`;
  const inputs = ports.filter(({ mode }) => mode === "in");
  const integers = ports.filter(({ layout }) => layout.kind === "integer");
  const signals = ports.map((port) => {
    const [signal, type] = [signalOf(port), `${signalOf(port)}_type`];
    const initial = port.mode === "in" ? ` := ${largest(port.layout, type)}` : "";
    return `subtype ${type} is ${inWork(port.type, design)}; signal ${signal} : ${type}${initial};`;
  });
  const bounds = integers.flatMap((port) =>
    ["low", "high"].map((end) => `inexact_put(" " & integer'image(integer(${signalOf(port)}_type'${end})));`),
  );
  return `${inWork(top.tokens.slice(0, top.head), design)}
entity ${TESTBENCH} is ${generics} end;
architecture bench of ${TESTBENCH} is
  ${signals.join("\n  ")}
begin
  inexact_design : entity work.${top.name.text}(${architecture.name.text})
    port map (${ports.map((port) => `${port.name.text} => ${signalOf(port)}`).join(", ")});
  process
    file inexact_rows : std.textio.text open read_mode is "${ROWS_FILE}";
    variable inexact_row, inexact_shown : std.textio.line;
    variable inexact_digit : character;
    variable inexact_value : integer;
    procedure inexact_put(inexact_text : string) is begin std.textio.write(inexact_shown, inexact_text); end;
    impure function inexact_bit return boolean is
    begin
      std.textio.read(inexact_row, inexact_digit);
      return inexact_digit = '1';
    end;
  begin
    inexact_put("inexact range"); ${bounds.join(" ")}
    std.textio.writeline(std.textio.output, inexact_shown);
    while not std.textio.endfile(inexact_rows) loop
      std.textio.readline(inexact_rows, inexact_row);
      ${inputs.map((port) => assignment(signalOf(port), port.layout, port.width)).join("\n      ")}
      wait for 1 ms;
      inexact_put("inexact row");
      ${ports.map((port) => `inexact_put(" "); ${printing(signalOf(port), port.layout)}`).join("\n      ")}
      std.textio.writeline(std.textio.output, inexact_shown);
    end loop;
    wait;
  end process;
end;
`;
}

/** The value before the first row. A zero could be a divisor, at which GHDL stops. */
function largest(layout: Layout, type: string): string {
  if (layout.kind === "array") return `(others => ${largest(layout.element, type)})`;
  return { bit: "'1'", boolean: "true", integer: `${type}'high` }[layout.kind];
}

function eachElement(name: string, statement: (element: string) => string): string {
  const index = `inexact_index${name.length}`;
  return `for ${index} in ${name}'range loop ${statement(`${name}(${index})`)} end loop;`;
}

function assignment(name: string, layout: Layout, width: number): string {
  if (layout.kind === "array") return eachElement(name, (element) => assignment(element, layout.element, width));
  if (layout.kind === "boolean") return `${name} <= inexact_bit;`;
  if (layout.kind === "bit") return `if inexact_bit then ${name} <= '1'; else ${name} <= '0'; end if;`;
  const type = `${name}_type`;
  return `inexact_value := boolean'pos(inexact_bit);
      if ${type}'low < 0 then inexact_value := -inexact_value; end if;
      for inexact_index in 2 to ${width} loop inexact_value := 2 * inexact_value + boolean'pos(inexact_bit); end loop;
      if inexact_value < integer(${type}'low) or inexact_value > integer(${type}'high) then ${name} <= ${type}'high;
      else ${name} <= ${type}(inexact_value); end if;`;
}

function printing(name: string, layout: Layout): string {
  if (layout.kind === "array") return eachElement(name, (element) => printing(element, layout.element));
  if (layout.kind === "integer") return `inexact_put(integer'image(integer(${name})));`;
  const [one, zero] = layout.kind === "bit" ? ["'1'", "'0'"] : ["true", "false"];
  return `if ${name} = ${one} then inexact_put("1"); elsif ${name} = ${zero} then inexact_put("0"); else inexact_put("X"); end if;`;
}
