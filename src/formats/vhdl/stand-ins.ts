// Functions that GHDL 2.0 simulates and cannot synthesise, written out in terms that it can. The simulation that an
// import is held to still runs the originals.

export const STAND_IN_PACKAGE = "inexact_stand_ins";

/** Each reduction of `std_logic_misc`, and the gate that it repeats. */
const REDUCTIONS = Object.entries({ and: "and", or: "or", xor: "xor", nand: "and", nor: "or", xnor: "xor" });

/** These are renamed to `inexact_…`. The operators hide the predefined ones by themselves. */
export const STOOD_IN_FOR = ["conv_signed", "conv_std_logic_vector", ...REDUCTIONS.map(([gate]) => `${gate}_reduce`)];

const ARITH = "ieee.std_logic_arith";

function reduction([gate, plain]: [string, string]): [string, string] {
  return [
    `inexact_${gate}_reduce(x : std_logic_vector) return std_ulogic`,
    `variable y : std_ulogic := '${Number(plain === "and")}';
     begin for i in x'range loop y := y ${plain} x(i); end loop; return ${plain === gate ? "" : "not "}y;`,
  ];
}

function conversions(type: string): [string, string][] {
  const bits = type === "std_ulogic" ? `${ARITH}.ext((0 => x), size)` : `${ARITH}.conv_std_logic_vector(x, size)`;
  const parameters = `(x : ${type}; size : integer)`;
  return [
    [`inexact_conv_std_logic_vector${parameters} return std_logic_vector`, `begin return ${bits};`],
    [`inexact_conv_signed${parameters} return ${ARITH}.signed`, `begin return ${ARITH}.signed(${bits});`],
  ];
}

const FUNCTIONS: [head: string, body: string][] = [
  ['"abs"(x : integer) return integer', "begin if x < 0 then return 0 - x; else return x; end if;"],
  [
    '"**"(base, exponent : integer) return integer',
    `variable y : integer := 1;
     begin
       if base = 2 then
         return ieee.numeric_std.to_integer(ieee.numeric_std.shift_left(ieee.numeric_std.to_unsigned(1, 31), exponent));
       end if;
       for i in 1 to 31 loop if i <= exponent then y := y * base; end if; end loop;
       return y;`,
  ],
  ...REDUCTIONS.map(reduction),
  ...["integer", "std_ulogic", `${ARITH}.signed`, `${ARITH}.unsigned`].flatMap(conversions),
];

export const STAND_INS = `library ieee;
use ieee.std_logic_1164.all;
package ${STAND_IN_PACKAGE} is
${FUNCTIONS.map(([head]) => `  function ${head};`).join("\n")}
end;
package body ${STAND_IN_PACKAGE} is
${FUNCTIONS.map(([head, body]) => `  function ${head} is ${body} end;`).join("\n")}
end;
`;
