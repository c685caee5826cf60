/** Adders of two 4-bit words, each written with some constructs that people use. */
export const VERILOG_ADDERS = {
  "arrays of gate primitives": `
    module m(input [3:0] a, b, output [4:0] y); wire [3:0] g,p; wire [4:0] c; assign c[0]=0;
      and #1 g0[3:0] (g,a,b); xor x[3:0] (p,a,b), s[3:0] (y[3:0],p,c[3:0]); assign c[4:1]=g|p&c[3:0];
      buf (y[4],c[4]); endmodule`,
  "delays and a timescale": `
    \`timescale 1ns/1ps
    module m(input [3:0] a, b, output reg [4:0] y); wire [4:0] #(1,2) t; assign #(1:2:3) t = a+b;
      always @(a or b or t) begin #1 y = #2 t; end endmodule`,
  "a function that returns early": `
    module m(input logic [3:0] a, b, output logic [4:0] y);
      function automatic logic [4:0] f(input logic [3:0] x, z); if (x==0) return z; return x+z;
      endfunction assign y=f(a,b); endmodule`,
  "an imported package": `
    package p; parameter int W=4; typedef logic [W-1:0] word_t;
      function automatic logic [W:0] f(word_t x, word_t z); f = x+z; endfunction endpackage
    module m import p::*; (input word_t a, b, output logic [W:0] y); assign y=f(a,b); endmodule`,
  "names in a package": `
    package p; parameter int W=4; typedef logic [W-1:0] word_t; endpackage
    module m (input p::word_t a, b, output logic [p::W:0] y); assign y=a+b; endmodule`,
  "a break, and the counter after it": `
    module m(input [3:0] a, b, output logic [4:0] y); integer i;
      always_comb begin for (i=0;i<16;i=i+1) begin if (i==a) break; end y=i+b; end endmodule`,
  "a continue": `
    module m(input [3:0] a, b, output logic [4:0] y); always_comb begin y=b;
      for (int i=0;i<4;i++) begin if (!a[i]) continue; y+=1<<i; end end endmodule`,
  "a loop that sets its own counter": `
    module m(input [3:0] a, b, output logic [4:0] y); integer i; always_comb begin y=0;
      for (i=0;i<16;i=i+1) if (i>=a) begin y=i+b; i=16; end end endmodule`,
  "a return from a loop, also in a constant": `
    module m(input [3:0] a, b, output [4:0] y); function automatic int f(input [3:0] x); int k;
      for (k=0;k<15;k++) begin if (k==x) return k; end return 15; endfunction localparam K=f(3);
      assign y=f(a)+b+K-3; endmodule`,
  casts: `
    module m(input [3:0] a, b, output logic [4:0] y); assign y = 5'(int'(a) + signed'({1'b0,b})) | '0;
      endmodule`,
  "a constant array": `
    module m(input [3:0] a, b, output logic [4:0] y); localparam int T [0:3] = '{0,1,2,3};
      assign y = T[a[1:0]] + {a[3:2],2'b0} + b; endmodule`,
  "a default pattern": `
    module m(input [3:0] a, b, output logic [4:0] y); logic [3:0] t [2]; always_comb begin t = '{default:'0};
      t[0]=a; t[1]=b; y=t[0]+t[1]; end endmodule`,
  "foreach over bits": `
    module m(input [3:0] a, b, output logic [4:0] y); always_comb begin y=b; foreach (a[i]) y += a[i]<<i;
      end endmodule`,
  "foreach over words": `
    module m(input [3:0] a, b, output logic [4:0] y); logic [3:0] t[2]; always_comb begin t[0]=a; t[1]=b; y=0;
      foreach (t[i]) y += t[i]; end endmodule`,
  "a while loop that depends on the data": `
    module m(input [3:0] a, b, output reg [4:0] y); reg [3:0] t; always @* begin y=b; t=a;
      while (t!=0) begin y=y+1; t=t-1; end end endmodule`,
  "an array port inside": `
    module s(input [3:0] v [0:1], output [4:0] y); assign y=v[0]+v[1]; endmodule
    module m(input [3:0] a, b, output [4:0] y); wire [3:0] v [0:1]; assign v[0]=a; assign v[1]=b; s u(v,y);
      endmodule`,
  "signed array ports": `
    module s #(N=2)(input signed [3:0] v [N], w[1:0], input k, output signed [4:0] y [2]);
      assign y[0]=v[0]+v[1]; assign y[1]=w[0]+w[1]; endmodule
    module m(input [3:0] a, b, output [4:0] y); wire signed [3:0] q, v [0:1]; wire [4:0] r[2];
      assign v[0]=a^8; assign v[1]=b^8; s u(.v, .w(v),.k(1'b0),.y(r)); assign y=r[1]+r[0]-r[1]+16; endmodule`,
  "an array port at the top": `
    module m(v,y); input [3:0] v [0:1]; output [4:0] y; assign y=v[0]+v[1]; endmodule`,
  "arrays of wires": `
    module m(input [3:0] a, b, output [4:0] y); wire t [0:1][0:3]; wire [3:0] u [1:0];
      for (genvar i=0;i<4;i++) begin assign t[0][i]=a[i]; assign t[1][i]=b[i]; assign u[0][i]=t[0][i];
      assign u[1][i]=t[1][i]; end assign y=u[0]+u[1]; endmodule`,
  "arrays of wires in a generate loop": `
    module m(input [3:0] a, b, output [4:0] y); genvar i; wire signed [4:1] q, t[2:1], r; wire c[0:4][1:0];
      assign c[0][1]=0; assign t[1]=a,t[2]=b;
      generate for(i=0;i<4;i=i+1) begin assign {c[i+1][1],y[i]}=t[1][i+1]+t[2][i+1]+c[i][1];
      end endgenerate assign y[4]=c[4][1]; endmodule`,
  "an array of wires with a variable index": `
    module m(input [3:0] a, b, output [4:0] y); genvar i; wire [4:0] q, t[15:0], r; assign q=0;
      for(i=0;i<16;i=i+1) assign t[i]=i+b; assign y=t[a]+q; endmodule`,
  "an array of wires read in a block": `
    module m(input [3:0] a, b, output reg [4:0] y); genvar i; integer k; wire [4:0] t[0:3];
      for(i=0;i<4;i=i+1) assign t[i]=a[i]<<i; always @* begin y=b; for(k=0;k<4;k=k+1) y=y+t[k]; end endmodule`,
  "an assignment of a whole array": `
    module m (input [3:0] a, b, output logic [4:0] y); logic [3:0] t[2], u[2]; assign t[0]=a; assign t[1]=b;
      assign u=t; assign y=u[0]+u[1]; endmodule`,
  "kinds of net, and strengths": `
    module m(a, b,y); input [3:0] a,b; output [4:0] y; supply0 gnd; supply1 vdd; tri [4:0] t; uwire q;
      assign (strong0,strong1) t=a+b+gnd; assign y=t&{5{vdd}}; endmodule`,
  "a cell with a specify block": `
    \`celldefine
    module x(output y, input a); buf (y,a); specify specparam t=0.1:0.2:0.3; (a *> y) = (t,t);
      if (a) (posedge a => (y +: a)) = 1; endspecify endmodule
    \`endcelldefine
    module m(input [3:0] a, b, output [4:0] y); wire [4:0] t=a+b; x u[4:0](y,t); endmodule`,
  "an instance without a name": `
    module x(output y, input a); not (n,a); not (y,y2,n); endmodule
    module m(input [3:0] a, b, output [4:0] y); wire [4:0] t=a+b; x (y[0],t[0]); assign y[4:1]=t[4:1];
      endmodule`,
  "a user-defined primitive": `
    primitive mx(o,a, b,s); output o; input a, b,s; table 1 ? 0 : 1; 0?0:0; ?11:1; ? 0 1 : 0; 1 1 x : 1;
      endtable endprimitive
    module m(input [3:0] a, b, output [4:0] y); wire [4:0] t=a+b; mx (y[0],b[0],~b[0],a[0]);
      assign y[4:1]=t[4:1]; endmodule`,
  "defparam and .*": `
    module s(a, b,y); parameter N=1; input [N-1:0] a,b; output [N:0] y; assign y=a+b; endmodule
    module m(input [3:0] a, b, output [4:0] y); s u(.*); defparam u.N=4; endmodule`,
  "a task, and calls for the simulator": `
    module m(input [3:0] a, b, output reg [4:0] y); task t; input [3:0] x,z; output [4:0] s; s=x+z;
      endtask always @(a,b) begin t(a, b,y); $display("%d",y); end initial $monitor("x",y);
      initial begin $dumpfile("a"); $dumpvars; end endmodule`,
  "names inside generate blocks": `
    module m(input [3:0] a, b, output [4:0] y); genvar i; generate for (i=0;i<4;i=i+1) begin: g wire ci,co;
      if (i==0) assign ci=0; else assign ci=g[i-1].co; assign {co,y[i]}=a[i]+b[i]+ci;
      end endgenerate assign y[4]=g[3].co; endmodule`,
  "a struct and an assertion": `
    module m(input [3:0] a, b, output [4:0] y); typedef struct packed {logic c; logic [3:0] s;} r_t;
      typedef enum logic [1:0] {A,B} e_t; r_t r; assign r=a+b; assign y={r.c,r.s};
      initial assert ($bits(r)==5) else $error("x"); endmodule : m`,
  "SystemVerilog's keywords as names": `
    module m(input [3:0] a, b, output [4:0] y); wire [4:0] logic, bit, final; assign logic=a; assign bit=b;
      assign final=logic+bit; assign y=final; endmodule`,
  "a default of x and a latch that are never reached": `
    module m(input [3:0] a, b, output reg [4:0] y); reg [3:0] t;
      always @* begin casez(a) 4'b1???: t={1'b1,a[2:0]}; 4'b0???: t=a; default: t='bx;
      endcase if (b[0]==0) y=t+b; else if (b[0]==1) y=b+t; end endmodule`,
  "assign inside always": `
    module m(input [3:0] a, b, output reg [4:0] y); always @* assign y=a+b; endmodule`,
  "time units": `
    module m(input [3:0] a, b, output [4:0] y); timeunit 1ns; timeprecision 1ps; assign y=a+b; endmodule;`,
  "variable part selects": `
    module m(input [3:0] a, b, output reg [4:0] y); reg [7:0] t; wire [7:0] w={4'b0,a}<<b[1:0];
      always @* begin t=0; t[b[1:0] +: 4]=a; y=w[b[1:0] +: 4]+b + (t!=w); end endmodule`,
  "initial values in a block": `
    module m (input var logic [3:0] a, input wire logic [3:0] b, output var logic [4:0] y);
      always_comb begin automatic logic [4:0] t = a; int k; k=0; y=t+b+k; end endmodule`,
  "a sensitivity list": `
    module m(input [3:0] a, b, output reg [4:0] y); always @(a[0] or a[3:1] or b) y=a+b; endmodule`,
  disable: `
    module m(input [3:0] a, b, output reg [4:0] y); integer i; always @* begin : search y=0;
      for (i=0;i<16;i=i+1) begin y=i+b; if (i==a) disable search; end end endmodule`,
  "a flag in a loop's condition": `
    module m(input [3:0] a, b, output reg [4:0] y); integer i; reg found; always @* begin y=0; found=0;
      for (i=15;i>=0 && !found;i=i-1) if (a>=i) begin found=1; y=i+b; end end endmodule`,
  "ascending and offset ranges": `
    module m(input [0:3] a, input [11:8] b, output [1:5] y); assign y = {a[0:1], a[2], a[3]} + {b[11:9], b[8]}; endmodule`,
  "escaped names": `
    module \\m;shell (input [3:0] \\a//x , \\b"( , output [4:0] \\y[0] ); assign \\y[0] = \\a//x + \\b"( ; endmodule`,
  "scalar ports in any order": `
    module m(s4, b3, a0, b0, s0, a1, b1, s1, a3, a2, b2, s3, s2); input a0, a1, a2, a3, b0, b1, b2, b3;
      output s0, s1, s2, s3, s4; assign {s4, s3, s2, s1, s0} = {a3, a2, a1, a0} + {b3, b2, b1, b0}; endmodule`,
  "a testbench and an unused cell": `
    module tb; reg [3:0] a; wire [4:0] y; m u(a, a, y); initial begin forever #5 a = $random; wait (a) $finish; end endmodule
    module spare(input a, output y); assign y = ~a; endmodule
    module m(input [3:0] a, b, output [4:0] y); assign y = a + b; endmodule`,
  "a table filled by an initial block": `
    module m(input [3:0] a, b, output [4:0] y); reg [3:0] rom [0:15]; integer i;
      initial for (i = 0; i < 16; i = i + 1) rom[i] = 15 - i; assign y = rom[~a] + b; endmodule`,
  "sign casts on pins": `
    module s(input [4:0] p, q, output [4:0] y); assign y=p+q; endmodule
    module m(input [3:0] a, b, output [4:0] y); wire signed [3:0] d=b; wire [3:0] c=a^8; wire [4:0] t;
      s u(.p($signed(c)), .q($unsigned(d)), .y(t)); assign y=t+8; endmodule`,
  "loops whose length depends on the data": `
    module m(input [3:0] a, b, output logic [4:0] y); always_comb begin y={a[3:2],2'b0}; repeat (a[1:0]) y=y+1;
      for (int i=0;i<b;i++) begin if (i[0]) begin y+=2; continue; end y+=1; y-=1; end y+=b[0]; end endmodule`,
  "a break from a while in a constant": `
    module m(input [3:0] a, b, output [4:0] y); function automatic int f(int n); int k; k=0;
      while (1) begin if (k==n) break; k++; end return k; endfunction localparam K=f(3); assign y=a+b+K-3; endmodule`,
  "a temporary and a latch that is never closed, in a long loop": `
    module m(input [3:0] a, b, output logic [4:0] y); logic [4:0] t; logic found; always_comb begin found=0;
      for (int i=47;i>=0;i--) if (!found) begin if (i<=a) begin t=i; y=t+b; found=1; end end end endmodule`,
  "a parallel_case that does not hold": `
    module m(input [3:0] a, b, output reg [4:0] y); always @* case (1'b1) // synopsys parallel_case
      a[0]: y=a+b; b[0]: y=a+b+a[0]; default: y=a+b; endcase endmodule`,
  "sets and wildcards": `
    module m(input [3:0] a, b, output logic [4:0] y); always_comb begin case (a) inside 0, [1:3]: y=a[1:0];
      4'b?1??: y={a[3],1'b1,a[1:0]}; default: y=8+a[1:0]; endcase
      y+={b inside {[8:$]}, b ==? 4'b?1??, b[1:0] inside {2,3} && 1, b !=? 4'b???0}; end endmodule`,
  "typed parameters": `
    module s(a, b, y); parameter N=1; input [N-1:0] a, b; output [N:0] y; assign y=a+b; endmodule
    module m #(int unsigned N=4, int K=-1, parameter string S="x", localparam int unsigned M=N+1)
      (input [N-1:0] a, b, output [M-1:0] y); if (K<0 && K>N) s #4 u(a,b,y); endmodule`,
  "ports that get their range from their nets": `
    module m(a, b, y); input a, b; output y; wire [3:0] a, b; reg [4:0] y;
      function f; input a; f=a; endfunction always @* y=a+b+f(2); endmodule`,
  "an inout that is driven inside": `
    module s(inout [3:0] a, b, inout [4:0] y); assign y=a+b; endmodule
    module m(input [3:0] a, b, output [4:0] y); s u(a,b,y); endmodule`,
  "checks for a simulator": `
    class item; rand bit [3:0] a; function void f(); endfunction endclass
    module m(input [3:0] a, b, output logic [4:0] y); property p; @(posedge a[0]) a |-> y; endproperty
      c: assert property (p) $display("fine"); else begin $error("no"); end
      always_comb begin if (^a===1'bx) assert final (b); else y=a+b; end endmodule`,
  "a testbench with ports": `
    module tb(output reg [3:0] a, output [4:0] y); m u(a, a, y); initial begin a=0; #5 $finish; end endmodule
    module m(input [3:0] a, b, output [4:0] y); assign y = a + b; endmodule`,
  "a long chain of operators": `
    module m(input [3:0] a, b, output [4:0] y); wire t = a[0]${" ^ b[0]".repeat(1001)}; wire [4:0] s = a + b; assign y = {s[4:1], t}; endmodule`,
};
