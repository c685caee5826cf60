// Seeded modules made of the constructs that are rewritten for Yosys. Each has the inputs `a` and `b` and the output `y`.
import { range } from "../../src/support/arrays.js";

const PORTS = "input [3:0] a, input [3:0] b, output logic [15:0] y";

/** Random pieces of Verilog. */
function piecesOf(random) {
  const pick = (...choices) => choices[random.below(choices.length)];
  const between = (low, high) => low + random.below(high - low + 1);
  const sign = () => pick("", "signed");
  const type = () => pick(`logic ${sign()} [${between(2, 6)}:0]`, `logic signed [${between(3, 5)}:1]`, "byte");
  const number = () =>
    pick(`${between(0, 9)}`, `3'd${between(0, 7)}`, `4'sd${between(0, 15)}`, `-4'sd${between(1, 7)}`);
  const expression = (leaves, depth = 2) => {
    if (depth === 0) return random.below(6) === 0 ? `(${number()})` : pick(...leaves);
    const [x, y, z] = range(3).map(() => expression(leaves, random.below(depth)));
    return pick(
      `(${x} ${pick("+", "-", "*", "^", "|")} ${y})`,
      `(${x} + ${y})`,
      `(${x} ${pick("<", ">=", "<=", "==")} ${y} ? ${z} : ${x})`,
      `(${x} ${pick(">>", ">>>", "<<")} ${between(1, 2)})`,
      `(${pick("-", "~")}${x})`,
    );
  };
  /** A dimension of three words, and their indices from the left. */
  const dimension = () =>
    pick(["[3]", [0, 1, 2]], ["[0:2]", [0, 1, 2]], ["[2:0]", [2, 1, 0]], ["[1:3]", [1, 2, 3]], ["[4:2]", [4, 3, 2]]);
  const wildcard = () => {
    const digits = range(between(1, 5)).map(() => pick("0", "1", "?", "?", "z", "1_"));
    return pick(`8'b${digits.join("")}`, `5'b${digits.join("")}`, `8'h${pick("?", "3", "a")}${pick("?", "_?", "5")}`);
  };
  const member = () =>
    pick(
      wildcard,
      wildcard,
      () => between(0, 15),
      () => `[${between(0, 6)}:${between(7, 40)}]`,
    )();
  return { pick, between, sign, type, number, expression, dimension, wildcard, member };
}

const AB = ["a", "b", "$signed(a)", "$signed(b)"];

/** For Verilator. Each takes a name, which starts all the global names that it declares. */
export const SYSTEM_VERILOG = {
  packages(m, { between, pick, type, expression }) {
    const pack = (
      name,
    ) => `package ${m}_${name}; localparam K = ${between(1, 9)}, ${name}_only = K + 1; typedef ${type()} word;
      typedef enum logic [2:0] {LOW = ${between(0, 3)}, HIGH} level;
      function automatic word f(input word x); return ${expression(["x", "K", "HIGH"])}; endfunction endpackage`;
    const body = () => `word w; assign w = a; assign y = f(b) + K * w + LOW + ${m}_${pick("p", "q")}::K;`;
    return `${pack("p")} ${pack("q")}
      module ${m}_one ${pick("", `import ${m}_q::K;`)} import ${m}_p::*; (${PORTS}); ${body()} endmodule
      module ${m}_two (${PORTS}); import ${m}_q::*; ${pick("", "wire [3:0] K = ~a;")} ${body()} endmodule
      module ${m} (${PORTS}); wire [15:0] K, f; ${m}_one one(a, b, K); ${m}_two two(.a(b), .b(a), .y(f));
        assign y = K * 3 + f + ${m}_q::f(a) + ${m}_p::p_only; endmodule`;
  },

  "array ports"(m, { type, pick, dimension, expression }) {
    const [[outer, is], [inner, js]] = [dimension(), dimension()];
    const word = pick(type(), `${m}_word`);
    const words = js.map((j) => `x[${j}]`);
    return `typedef ${type()} ${m}_word;
      module ${m}_leaf (input ${type()} p, input signed [9:0] q, output ${type()} r); assign r = p + (q >>> 5); endmodule
      module ${m}_mid (input ${word} x ${inner}, output ${word} z [2], output [15:0] y);
        function automatic [7:0] g(input [3:0] x, input signed [7:0] v, w); g = x[0] + x[3] + v - w; endfunction
        ${m}_leaf leaf(${words[0]}, ${words[1]}, z[0]); assign z[1] = ${expression(words)};
        assign y = ${expression(words)} + $signed(g(${words})); endmodule
      module ${m} (${PORTS}); ${word} x ${outer}, z [2]; wire [15:0] t;
        ${is.map((i) => `assign x[${i}] = ${expression(AB, 1)};`).join(" ")}
        ${m}_mid mid(${pick(".x, .z(z), .y(t)", "x, z, t", ".y(t), .*")}); assign y = $signed(t) + ${expression(["z[0]", "z[1]"])}; endmodule`;
  },

  "whole arrays"(m, { type, pick, number, dimension, expression }) {
    const [word, [size, is]] = [type(), dimension()];
    const words = [...is.map((i) => `t[${i}]`), `T[${Math.min(...is)} + a[0]]`, "u[1][0]", "u[b[0]][1]"];
    return `module ${m} (${PORTS}); localparam ${word} T ${size} = '{${range(3).map(number)}};
      ${word} t ${size}, s ${size}, u [2][2];
      always_comb begin
        s = ${pick(`'{${range(3).map(() => expression(AB, 1))}}`, `'{default: ${expression(AB, 1)}}`, "T")};
        t = s; u = '{'{a, b}, '{${number()}, a - b}};
        t[${is[0]}] ${pick("+=", ">>>=", "-=", "*=")} ${pick("2'sd1", "a[1:0]")};
        if (a[2]) {t[${is[1]}], t[${is[2]}]} = {a, b, a, b};
        y = ${expression(words, 3)} + ${pick(...words)};
        y += t[${is[1]}][2:1];
      end endmodule`;
  },

  "arrays of wires"(m, { sign, dimension, expression }) {
    const [size, is] = dimension();
    const words = is.map((i) => `t[${i}]`);
    return `module ${m} (${PORTS}); wire ${sign()} [4:0] t ${size}; logic ${sign()} [5:0] r [0:1];
      function automatic [3:0] g(input [3:0] t); g = t[1] + t[2]; endfunction
      for (genvar i = ${Math.min(...is)}; i <= ${Math.max(...is)}; i++) assign t[i] = ${expression([...AB, "i"], 1)};
      always_comb begin r[0] = a - b; r[1] = ~a; y = ${expression([...words, "r[a[0]]", "r[1][5:2]"], 3)}; y += g(a); end endmodule`;
  },

  types(m, { type, sign, pick, between, dimension, expression }) {
    const [[rows, is], [columns, js]] = [dimension(), dimension()];
    const cast = () =>
      `${pick("word", "int", "byte", "pair", "signed", "unsigned", between(2, 7))}'(${expression(AB, 1)})`;
    const wider = () =>
      `${pick("int", "byte", "signed", "unsigned", between(4, 7))}'(${pick(...AB)} ${pick("+", "*", ">>")} ${pick(...AB)})`;
    const leaves = [
      wider(),
      wider(),
      "s",
      "s.p",
      "s.q",
      "s.q[2:1]",
      "f(a)",
      "K",
      "J",
      "N",
      `t[${pick(...is)}][${pick(...js)}]`,
      "v[1]",
      "v[2 - a[0]][3]",
      "n",
    ];
    return `module ${m} (${PORTS}); typedef ${type()} word; typedef struct packed ${sign()} {word p; logic ${sign()} [3:0] q;} pair;
      localparam word K = ${between(0, 60)}; localparam ${sign()} [2:0] J = ${between(0, 7)}; localparam int unsigned N = -${between(1, 9)};
      pair s; word t ${rows}${columns}; logic ${pick("[2:1]", "[1:2]")}[4:1] v; ${pick("shortint", "byte unsigned", "int unsigned")} n;
      function automatic word f(input ${type()} x); return x - 5; endfunction
      always_comb begin s = {a, b, a}; s.p = b - a; v = {a, b}; n = a - b; foreach (t[i, j]) t[i][j] = a * i - b * j;
        y = ${expression(leaves, 3)}; y ^= ${pick(...leaves)}; y += ${pick(...leaves)}; y -= ${cast()}; end endmodule`;
  },

  pins(m, { sign, between, pick, expression }) {
    const pin = () =>
      pick(
        expression(AB),
        expression(AB),
        "$signed(a)",
        "{s}",
        "s",
        "s[3:0]",
        "4'd15 + 4'd3",
        "-4'sd2",
        "'1",
        "$unsigned(s)",
      );
    return `module ${m}_part #(parameter W = 2) (input ${sign()} [W-1:0] p, q, output ${sign()} [7:0] r); assign r = p ^ (q >> 2); endmodule
      module ${m} (${PORTS}); wire signed [3:0] s = b; wire [11:0] r, t;
        ${m}_part #(${between(3, 9)}) one(${pin()}, ${pin()}, r);
        for (genvar i = 0; i < 2; i++) begin : g wire [7:0] r; ${m}_part #(.W(4 + 3 * i)) two(.q(${pin()}), .p(${pin()}), .r); end
        assign y = r + g[0].r * 3 + g[1].r * 5; endmodule`;
  },

  sets(m, { pick, member, wildcard }) {
    const value = () => pick("{a, b}", "a", "a + b", "~a", "{a, b} >> 1", "a[2:0]");
    const set = () => `{${range(pick(1, 2, 3)).map(member)}}`;
    return `module ${m} (${PORTS}); always @* begin y = 0;
      y[0] = ${value()} inside ${set()};
      y[1] = a[0] ^ ${value()} inside ${set()} && b[0];
      y[2] = {a, b} ${pick("==?", "!=?")} ${wildcard()} | a[3];
      y[3] = a >= b inside {1'b0};
      y[4] = (a inside ${set()} ? a : b) inside {[2:9]};
      if (a[1]) y[5] = !(b inside ${set()});
      case ({a, b}) inside ${member()}, ${member()}: y[7:6] = 1; ${wildcard()}: y[7:6] = 2; default: y[7:6] = 3; endcase
      end endmodule`;
  },

  jumps(m, { pick, between, expression }) {
    const test = () => pick("a[i % 4]", "b[j % 4] && a[0]", "i + j == b", "s[0] ^ a[1]");
    const statement = (depth) =>
      pick(
        () => `s = s * 3 + ${expression(["i", "j", "a"], 1)};`,
        () => `if (${test()}) ${pick("break;", "continue;", "return s + i;")}`,
        () => `if (${test()}) begin s += 5; ${pick("break;", "continue;")} end else s ^= b;`,
        () => `(* parallel_case *) case (b[1:0]) 1: ${pick("break;", "return 7;")} default: s += 1; endcase`,
        () => (depth > 0 ? "s += j;" : `for (j = 0; j < 3; j++) begin ${statement(1)} ${statement(1)} end`),
      )();
    return `module ${m} (${PORTS}); function automatic [15:0] f(input [3:0] a, b); int i, j = 1; logic [7:0] s = ${between(0, 9)};
      for (i = 0; ${pick("i < 4", "i >= 0 && i < 4", "s != b && 4 > i")}; i++) begin ${range(3)
        .map(() => statement(0))
        .join(" ")} end
      return {s, i[3:0], j[3:0]}; endfunction assign y = f(a, b); endmodule`;
  },

  loops(m, { pick, between, dimension }) {
    const [size] = dimension();
    const loop = pick(
      `foreach (t[i]) begin t[i] = a + i; s = s * 2 + t[i]; end`,
      `foreach (a[i]) begin if (a[i]) break; s += i; end`,
      `repeat (a[2:0] ^ b[2:0]) s += 3;`,
      `repeat ($signed(a[2:0])) s += b;`,
      `for (int i = 0; i < a; i++) begin if (i == b) continue; s += i; end`,
      `for (k = 0; k < 9; k++) begin s += 2; if (k == a) skip(k); end`,
      `while (s < a * 2) begin s += ${between(2, 5)}; if (s == b) break; end`,
      `for (k = 0; 2 ** k < a; k++) s += b;`,
    );
    return `module ${m} (${PORTS}); logic [3:0] t ${size}, k; task automatic skip(inout logic [3:0] n); n = n + 2; endtask
      always_comb begin automatic ${pick("logic [7:0] s = b[0]", "byte unsigned s = 0")}; ${loop} y = s; end endmodule`;
  },

  macros(m, { pick, between, expression }) {
    return `\`define ${m}_${pick("A", "B", "C")}
      \`define ${m}_mix(x, y = ${between(1, 5)}) (${expression(["(x)", "(y)"])}) // a comment
      \`define ${m}_declare(name, value) int name\`\`_k = value; \\
        int name = 1;
      \`define ${m}_W ${between(3, 6)}
      module ${m} (${PORTS}); function automatic [15:0] f(input [3:0] x);
        \`ifdef ${m}_A
          \`${m}_declare(n, 2)
        \`elsif ${m}_B
          \`ifndef ${m}_A \`${m}_declare(n, 3) \`else \`${m}_declare(n, 4) \`endif
        \`else
          int n = 5, n_k = 6;
        \`endif
        if (x inside {\`${m}_W'b1?1}) return n; return x * n_k; endfunction
      assign y = \`${m}_mix(f(a), \`${m}_mix({a[0], b})) + \`${m}_mix(b); endmodule`;
  },
};

/** For Icarus, which knows user-defined primitives. These also have the input `clk`. */
export const CLOCKED = {
  primitives(m, { pick }) {
    const outcome = () => pick("? : 0", "? : 1", "? : -");
    const rows = ["0 0", "0 1", "1 0", "1 1"].map(
      (data, at) => `${pick("(01)", "r")} ${data} : ${at === 0 ? "? : 1" : outcome()};`,
    );
    const table = ["0 0", "0 1", "1 0", "1 1"].map((data) => `${data} : ${pick(0, 1)};`);
    return `primitive ${m}_ff (q, c, d, e); output q; reg q; input c, d, e; initial q = ${pick(0, 1)};
        table ${rows.join(" ")} ${pick("(?0)", "n")} ? ? : ? : -; ? * ? : ? : -; ? ? (??) : ? : -; endtable endprimitive
      primitive ${m}_gate (o, p, q); output o; input p, q; table ${table.join(" ")} endtable endprimitive
      module ${m} (input clk, input [3:0] a, b, output [15:0] y); assign y[15:8] = {a, b}; genvar i;
        for (i = 0; i < 4; i = i + 1) begin : g ${m}_ff f(y[i], clk, a[i], b[i]); ${m}_gate u(y[4 + i], a[i], b[3 - i]); end endmodule`;
  },

  "static variables"(m, { between, pick, expression }) {
    const steps = [`y <= ${expression(["p", "a", "k"])};`, `p = ${expression(["p", "a", "b"])} + b;`];
    return `module ${m} (input clk, input [3:0] a, b, output reg [15:0] y); initial y = 0;
      always @(posedge clk) begin : stage reg [7:0] p = ${between(0, 200)}; integer k = ${between(1, 9)};
        ${pick(steps, steps.toReversed()).join(" ")} end endmodule`;
  },
};

/** `count` modules of each kind. */
export function randomModules(kinds, count, random) {
  const pieces = piecesOf(random);
  return Object.entries(kinds).flatMap(([kind, make], at) =>
    range(count).map((index) => ({ kind, name: `m${at}_${index}`, text: `${make(`m${at}_${index}`, pieces)}\n` })),
  );
}
