import { boothRows } from "../../blocks/booth.js";
import { Builder } from "../../circuit/builder.js";
import { countGates } from "../../circuit/census.js";
import { cells, count, errors, formula } from "../measures.js";
import { UNSTATED_SAMPLES, type Topic } from "../topic.js";
import { BOOTH_FOOTNOTES, JIANG_COLUMNS, JIANG_SAMPLES } from "./jiang.js";

const radix8Rows = formula(({ inputs }) => {
  const net = new Builder();
  const [a, b] = inputs.map(({ wires }) => net.input(wires.length));
  return boothRows(net, a, b, { radix: 8 }).length;
});

export const jiangBooth8: Topic = {
  name: "jiang-booth8",
  tables: [
    { source: "Jiang 2018, Eq. 3.9", columns: errors("er"), figures: "cell/ara2  1/4" },
    {
      source: "Jiang 2018, Section 3.3",
      columns: {
        ...errors("er"),
        approx_cells: cells("ara2"),
        exact_adder_bits: count((_, { netlist }) => countGates(netlist)["full-adder"]),
      },
      figures: "add/ara:width=16,k=8,fix=none  68.36%  4  7",
    },
    { source: "Jiang 2018, Section 3.4", columns: { partial_products: radix8Rows }, figures: "mul/booth8:width=16  6" },
    {
      source: "Jiang 2018, Table 3.5",
      samples: UNSTATED_SAMPLES,
      columns: errors("er", "med"),
      figures: `
        add/ara:width=16,k=8,fix=none       68.39%  73.41[low]
        add/ara:width=16,k=8,fix=comp       68.44%  41.79
        add/ara:width=16,k=8,fix=recover    57.81%  18.37
        add/ara:width=16,k=6,fix=none       57.81%  18.37
        add/triple:width=16,adder=ippa,k=8  65.64%  31.52
        add/triple:width=16,adder=ippa,k=7  72.11%  63.53
        add/triple:width=16,adder=ippa,k=6  77.36%  127.44
        add/triple:width=16,adder=loa,k=8   82.63%  79.78
        add/triple:width=16,adder=loa,k=7   78.59%  39.81
        add/triple:width=16,adder=loa,k=6   73.45%  19.75
        add/triple:width=16,adder=trua,k=7  99.61%  254.01
        add/triple:width=16,adder=trua,k=6  99.22%  126.06
        add/triple:width=16,adder=trua,k=5  98.44%  62.01
        add/triple:width=16,adder=trua,k=4  96.85%  30.01`,
      footnotes: { low: "It is 0.5% low, and may be a misprint." },
    },
    {
      source: "Jiang 2018, Table 3.6",
      samples: JIANG_SAMPLES,
      columns: errors("er", "nmed", "mred"),
      figures: `
        mul/booth8:width=16                        0.00%    0.00e-5        0.00%
        mul/tbm:width=16,k=2                       93.75%   3.57e-5        0.10%
        mul/tbm:width=16,k=4                       99.61%   17.2e-5        0.47%
        mul/abm:width=16,k=8,fix=recover,trunc=0   44.06%   1.92e-5        0.040%
        mul/abm:width=16,k=8,fix=comp,trunc=9      99.74%   4.43e-5        0.088%
        mul/abm:width=16,k=8,fix=recover,trunc=9   99.73%   1.97e-5        0.047%
        mul/abm:width=16,k=8,fix=none,trunc=15     99.99%   9.07e-5        0.43%
        mul/abm:width=16,k=8,fix=comp,trunc=15     99.99%   5.73e-5        0.36%[tail]
        mul/abm:width=16,k=8,fix=recover,trunc=15  99.99%   3.41e-5        0.39%[tail]
        mul/bm04:width=16                          99.99%   2.70e-5[rule]  0.55%[rule]
        mul/bm11:width=16                          99.99%   2.18e-5        0.19%
        mul/bbm:width=16,vbl=15                    100.00%  9.16e-5        0.57%[tail]
        mul/bm07:width=16                          99.99%   2.42e-5        0.15%
        mul/pebm:width=16                          99.99%   2.26e-5[rule]  0.27%[rule]
        mul/pebm8:width=16                         99.99%   3.50e-5[rule]  0.23%[rule]`,
      footnotes: BOOTH_FOOTNOTES,
    },
  ],
  rankings: [
    {
      source: "Jiang 2018, Table 3.5",
      designs: "16-bit triplers",
      columns: JIANG_COLUMNS,
      figures: `
        add/ara:width=16,k=8,fix=none       0.73  32  18.37
        add/ara:width=16,k=8,fix=comp       0.73  35  20.96
        add/ara:width=16,k=8,fix=recover    0.9   37  20.42
        add/ara:width=16,k=6,fix=none       0.94  37  22.63
        add/triple:width=16,adder=ippa,k=8  0.94  59  34.35
        add/triple:width=16,adder=ippa,k=7  0.83  55  31.18
        add/triple:width=16,adder=ippa,k=6  0.72  51  27.96
        add/triple:width=16,adder=loa,k=8   0.8   31  18.4
        add/triple:width=16,adder=loa,k=7   0.9   33  20.5
        add/triple:width=16,adder=loa,k=6   1.01  36  22.61
        add/triple:width=16,adder=trua,k=7  0.77  26  16.83
        add/triple:width=16,adder=trua,k=6  0.88  29  19.29
        add/triple:width=16,adder=trua,k=5  0.98  33  21.71
        add/triple:width=16,adder=trua,k=4  1.09  36  24.16`,
    },
    {
      source: "Jiang 2018, Table 3.6",
      designs: "16-bit Booth multipliers",
      columns: JIANG_COLUMNS,
      figures: `
        mul/booth8:width=16                        2.99  737  371.9
        mul/tbm:width=16,k=2                       2.09  650  356.1
        mul/tbm:width=16,k=4                       1.88  517  272.8
        mul/abm:width=16,k=8,fix=recover,trunc=0   2.38  724  363.3
        mul/abm:width=16,k=8,fix=comp,trunc=9      2.23  604  305.2
        mul/abm:width=16,k=8,fix=recover,trunc=9   2.41  606  305.5
        mul/abm:width=16,k=8,fix=none,trunc=15     2.07  419  206.8
        mul/abm:width=16,k=8,fix=comp,trunc=15     2.07  422  208.1
        mul/abm:width=16,k=8,fix=recover,trunc=15  2.25  424  208
        mul/bm04:width=16                          2.05  447  249.8
        mul/bm11:width=16                          1.96  475  258.1
        mul/bbm:width=16,vbl=15                    1.91  487  250.3
        mul/bm07:width=16                          2.03  528  270.4
        mul/pebm:width=16                          1.83  528  264.3
        mul/pebm8:width=16                         2.86  452  221.6`,
    },
  ],
};
