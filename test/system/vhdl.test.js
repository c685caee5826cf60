import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fpgaCost } from "../../src/analysis/cost/index.js";
import { protect } from "../../src/analysis/faults/index.js";
import { exportCircuit, parseCircuit } from "../../src/formats/index.js";
import { design, runCycles } from "../../src/index.js";
import { installedGhdl } from "../../src/node/ghdl.js";
import { readCircuit } from "../../src/node/index.js";
import { range } from "../../src/support/arrays.js";
import { Random } from "../../src/support/random.js";
import { expectFunction, expectRefusal, parse, parseWithNotes, signature } from "../formats/helpers.js";
import { scratchFolder } from "../support/cli.js";

const ghdl = installedGhdl(280);
const read = (source, options) => parse("m.vhd", source, { ghdl, ...options });

const context = (...packages) =>
  `library IEEE; ${["std_logic_1164", ...packages].map((name) => `use IEEE.${name}.all;`).join(" ")}\n`;
const NUMERIC = context("numeric_std");

/** The entity m, with operands of 4 bits and a result of 8. */
const entity = (type, body, { declarations = "", head = NUMERIC, generics = "", ports = "" } = {}) =>
  `${head}entity m is ${generics} port (${ports}a, b : in ${type}(3 downto 0); y : out ${type}(7 downto 0)); end m;
architecture rtl of m is ${declarations}
begin
${body}
end rtl;\n`;

const byte = (value) => (value << 24) >> 24;
const log2 = (value) => 31 - Math.clz32(value);

describe("VHDL's operators", { timeout: 280_000 }, () => {
  test.each([
    ["signed", "shift_right(resize(a, 8), to_integer(unsigned(b)))", (a, b) => a >> (b & 15)],
    ["signed", `resize(a, 8) / (b or "0001")`, (a, b) => Math.trunc(a / (b | 1)) + 0],
    ["signed", `resize(a mod (b or "0001"), 8)`, (a, b) => a - (b | 1) * Math.floor(a / (b | 1))],
    ["signed", `resize(a rem (b or "0001"), 8)`, (a, b) => (a % (b | 1)) + 0],
    ["signed", "abs(a * b) - maximum(a, b)", (a, b) => Math.abs(a * b) - Math.max(a, b)],
    ["signed", "-(a & b) when a <= b else b & a", (a, b) => byte(a <= b ? -(16 * a + (b & 15)) : 16 * b + (a & 15))],
    [
      "unsigned",
      `rotate_left(a & "0001", to_integer(b(2 downto 0)))`,
      (a, b) => (((16 * a + 1) * 257) >> (8 - (b % 8))) & 255,
    ],
    [
      "unsigned",
      "to_unsigned(2 ** to_integer(b(2 downto 0)) + abs(to_integer(a) - 9), 8)",
      (a, b) => 2 ** (b & 7) + Math.abs(a - 9),
    ],
  ])("%s: %s", async (type, expression, model) =>
    expectFunction(await read(entity(type, `y <= ${expression};`)), model),
  );

  test("the Synopsys packages, with the functions that GHDL cannot synthesise", async () => {
    const head = context("std_logic_arith", "std_logic_signed", "std_logic_misc");
    const body = "y <= std_logic_vector(conv_signed(signed(a), 8)) + a * b + conv_std_logic_vector(nor_reduce(b), 8);";
    const circuit = await read(entity("std_logic_vector", body, { head }), { op: "mul", signed: true });
    expectFunction(circuit, (a, b) => a + a * b + Number(b === 0));
  });

  test("a constant table, and a leading one that is unassigned only where it is not used", async () => {
    const declarations = `type rom is array (0 to 15) of unsigned(7 downto 0);
      constant squares : rom := (${range(16).map((x) => `to_unsigned(${x * x}, 8)`)});`;
    const body = `process (a, b) variable k : integer range 0 to 3; begin
      for i in 0 to 3 loop if a(i) = '1' then k := i; end if; end loop;
      if a = 0 then y <= squares(to_integer(b)); else y <= shift_left(resize(b, 8), k); end if; end process;`;
    expectFunction(await read(entity("unsigned", body, { declarations })), (a, b) => (a === 0 ? b * b : b << log2(a)));
  });

  test("signals that are unassigned only on paths that never matter", async () => {
    const body = `process (a, b) begin if a(0) = '1' then t <= a * b; elsif a(0) = '0' then t <= a & b; end if; end process;
      u <= t + 1 when b > 3;
      process (t, u, b) begin if b > 5 then y <= u; elsif b <= 5 then y <= t; end if; end process;`;
    const circuit = await read(
      entity("unsigned", body, { declarations: `signal t, u : unsigned(7 downto 0) := x"00";` }),
    );
    expectFunction(circuit, (a, b) => (a & 1 ? a * b : 16 * a + b) + Number(b > 5));
  });

  test("integer ports are signed by their range, and a zero divisor is let be", async () => {
    const source = `entity m is port (a : in integer range -8 to 7; b : in natural range 0 to 7; q : out integer); end;
      architecture r of m is begin q <= a / b; end;`;
    const circuit = await read(source);
    expect(circuit.inputs.map(({ signed }) => signed)).toEqual([true, false]);
    expect([...runCycles(circuit, [[-7, 2]])]).toEqual([[-3n]]);
  });
});

describe("a design in VHDL", { timeout: 280_000 }, () => {
  const ADDER = `${context()}entity FA is port (x, y, z : in std_logic; s, c : out std_logic); end;
    architecture loose of FA is begin s <= x or y; c <= '0'; end;
    architecture exact of FA is begin s <= x xor y xor z after 1 ns; c <= (x and y) or (z and (x or y)); end;`;
  const TOP = `${context()}library parts; use parts.sizes.all;
    entity Loa is generic (N : positive := 8; K : natural; MASK : word := x"F");
      port (A, B : in std_logic_vector(N - 1 downto 0); Sum : out std_logic_vector(N downto 0)); end entity Loa;
    architecture rtl of Loa is signal carry : std_logic_vector(N downto 0) := (others => '0'); signal default : word; begin
      default <= A and MASK;
      row : for i in 0 to N - 1 generate
        low : if i < K generate u : entity parts.FA(loose) port map (default(i), B(i), carry(i), Sum(i), carry(i + 1)); end generate;
        high : if i >= K generate u : entity work.FA(exact) port map (default(i), B(i), carry(i), Sum(i), carry(i + 1)); end generate;
      end generate;
      Sum(N) <= carry(N);
    end;
    entity tb is end; architecture never of tb is begin this is not VHDL; end;`;

  test("has generics, libraries and architectures of its own, and finds the files beside it", async () => {
    const folder = scratchFolder();
    const sizes = `${context()}package sizes is subtype word is std_logic_vector(3 downto 0); end; -- größe`;
    for (const [name, text] of Object.entries({ "loa.vhd": TOP, "cells.vhd": ADDER, "sizes.vhdl": sizes }))
      writeFileSync(join(folder, name), text);
    const param = { n: 4, K: 2, MASK: "0111" };
    for (const path of [join(folder, "loa.vhd"), folder]) {
      const circuit = await readCircuit(path, { param, yosysTimeout: 280 });
      expect([circuit.name, ...circuit.inputs.map(({ name }) => name)]).toEqual(["Loa", "A", "B"]);
      expectFunction(circuit, (a, b) => ((a | b) & 3) + (a & 4) + (b & 12));
    }
    await expectRefusal(readCircuit(folder), /generic K of Loa has no default.*--param/);
    await expectRefusal(readCircuit(folder, { param: { M: 1 } }), /no parameter "M"/);
  });

  test("may use Xilinx primitives, which are counted as written", async () => {
    const body = `row : for i in 0 to 3 generate
        u : lut6_2 generic map (INIT => X"6666666688888888")
          port map (I0 => a(i), I1 => b(i), I2 => idle, I3 => '0', I4 => '1', I5 => '1', O5 => g(i), O6 => p(i));
      end generate;
      chain : CARRY4 port map (CO => c, O => y(3 downto 0), CYINIT => '0', DI => g, S => p);
      top : MUXF7 port map (O => y(4), I0 => '0', I1 => '1', S => c(3));
      y(7 downto 5) <= "000";`;
    const head = `${context()}library UNISIM; use UNISIM.VComponents.all;\n`;
    const declarations = "signal g, p, c : std_logic_vector(3 downto 0); signal idle : std_logic;";
    const circuit = await read(entity("std_logic_vector", body, { head, declarations }));
    expectFunction(circuit, (a, b) => a + b);
    expect(fpgaCost(circuit)).toMatchObject({ method: "written", luts: 4, depth: 1, carryChains: [4] });
  });

  test("may be clocked, with an asynchronous reset, an enable and a flip-flop of Xilinx's", async () => {
    const body = `process (clk, rst_n) begin
        if rst_n = '0' then p <= (others => '0'); elsif falling_edge(clk) then if en = '1' then p <= a * b; end if; end if;
      end process;
      row : for i in p'range generate u : FDRE_1 port map (Q => y(i), C => clk, CE => '1', D => p(i), R => '0'); end generate;`;
    const head = `${NUMERIC}library unisim; use unisim.vcomponents.all;\n`;
    const parts = { head, ports: "clk, rst_n, en : in std_logic; ", declarations: "signal p : unsigned(7 downto 0);" };
    const circuit = await read(entity("unsigned", body, parts), { needsOperation: true });
    expectFunction(circuit, (a, b) => a * b);
    expect(circuit.hardware.latency).toBe(2);
  });

  test("of several architectures, takes the last or the one named", async () => {
    const source = `${entity("unsigned", "y <= a * b;")}architecture zero of m is begin y <= a & "0000"; end;`;
    const { circuit, notes } = await parseWithNotes("m.vhd", source, { ghdl });
    expectFunction(circuit, (a) => 16 * a);
    expect(notes).toContain("m(rtl)");
    expectFunction(await read(source, { top: "M(rtl)" }), (a, b) => a * b);
  });

  test.each([
    [
      "whose simulation differs from its gates",
      "t <= a * b; process (a) begin y <= t; end process;",
      /in GHDL's simulation and .* sensitivity|m.vhd:5: .*sensitivity/,
    ],
    [
      "that simulates other code than it synthesises",
      "y <= a * b\n-- pragma translate_off\n+ 1\n-- pragma translate_on\n;",
      /y is 00000001 in GHDL's simulation and 00000000 in its synthesis, for a=0000, b=0000/,
    ],
    [
      "with a latch",
      "process (a, b) begin if a > b then t <= a * b; end if; end process; y <= t;",
      /m.vhd:\d: bit 0 of t is a latch.*when a=0, b=0/,
    ],
    ["with a bit that nothing assigns", "y(6 downto 0) <= a(2 downto 0) * b;", /bit 7 of y is never given/],
    ["with a syntax error", "y <= a * ;", /^m.vhd:5: GHDL: .*"y <= a \* ;"/],
    ["with a missing entity", "u : entity work.booth port map (a, b, y);", /^m.vhd:5: booth is not defined/],
    ["with two drivers", "y <= a * b; y <= a & b;", /m.vhd:\d.*(multiple|two drivers)/],
  ])("%s is refused", (_, body, message) =>
    expectRefusal(read(entity("unsigned", body, { declarations: "signal t : unsigned(7 downto 0);" })), message),
  );

  test("needs GHDL, and says so", () =>
    expectRefusal(
      parseCircuit({ name: "m.vhd", content: entity("unsigned", "y <= a * b;") }),
      /needs GHDL: .*install/,
    ));
});

// Reading holds the gates to GHDL's simulation of the exported text, so this checks the export under GHDL.
describe("an export to VHDL", { timeout: 280_000 }, () => {
  test.each([
    ["mul/drum:width=8,k=4", (circuit) => circuit],
    ["mul/tbm:width=8", (circuit) => circuit],
    ["div/aaxd", (circuit) => circuit],
    ["add/loa:width=4,k=2", (circuit) => protect(circuit, "tmr")],
  ])("of %s is the same circuit", async (spec, wrap) => {
    const circuit = wrap(design(spec));
    const names = { operands: circuit.inputs.map(({ name }) => name), result: [circuit.outputs[0].name] };
    expect(signature(await read(exportCircuit(circuit, "vhdl"), names))).toEqual(signature(circuit));
  });

  test("renames what VHDL would refuse or confuse", async () => {
    const circuit = design("add/loa:width=4,k=2");
    const named = (ports, names) => ports.map((port, at) => ({ ...port, name: names[at] }));
    const odd = {
      ...circuit,
      name: "Signal",
      inputs: named(circuit.inputs, ["n12", "x__"]),
      outputs: named(circuit.outputs, ["X"]),
    };
    expect(signature(await read(exportCircuit(odd, "vhdl")))).toEqual(signature(circuit));
  });

  test("keeps its registers", async () => {
    const circuit = design("mac/merged:width=4");
    const random = new Random(3);
    const rows = range(40).map(() => circuit.inputs.map(({ wires }) => random.bits(wires.length - 1)));
    const back = await read(exportCircuit(circuit, "vhdl"));
    expect([...runCycles(back, rows)].map(([y]) => y)).toEqual([...runCycles(circuit, rows)].map(([y]) => y));
  });
});
