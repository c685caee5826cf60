import { describeSpec } from "../../catalog/index.js";
import { cells, errors } from "../measures.js";
import type { Measure, Topic } from "../topic.js";
import { JIANG_COLUMNS } from "./jiang.js";

/** The thesis's formula for the worst error, with results of n bits and 2k bits kept. */
function bound(formula: (n: number, k: number) => number): Measure {
  return ({ spec }) => {
    const { width, keep } = describeSpec(spec)!.values;
    return { value: formula(Number(width) / 2, Number(keep) / 2), method: "derived" };
  };
}

const dividerBound = bound((n, k) => ((2 ** n - 1) * (2 ** (n - k) - 1)) / (2 ** (n - 1) + 2 ** (n - k) - 1));
const rootBound = bound((n, k) => 2 ** (n - k) - 1);
const subtractors = { subtractor_cells: cells("exsc") };
const WITHOUT_OVERFLOW = "pairs whose quotient fits 8 bits";

export const jiangDividersSqrt: Topic = {
  name: "jiang-dividers-sqrt",
  tables: [
    {
      source: "Jiang 2018, Table 4.2",
      inputs: WITHOUT_OVERFLOW,
      columns: { ...errors("er", "nmed", "mred", "wce"), wce_bound: dividerBound },
      figures: `
        div/axdr:width=16,cell=1,depth=10      80.94%          1.32%  4.32%            116  -
        div/axdr:width=16,cell=1,depth=9       71.12%[digits]  0.67%  2.45%            102  -
        div/axdr:width=16,cell=1,depth=8       50.93%          0.29%  1.21%            51   -
        div/axdr:width=16,cell=2,depth=10      93.51%          2.45%  11.88%           245  -
        div/axdr:width=16,cell=2,depth=9       88.19%          1.33%  6.20%            227  -
        div/axdr:width=16,cell=2,depth=8       78.38%          0.72%  3.38%            160  -
        div/axdr:width=16,cell=3,depth=10      78.64%          0.97%  3.25%            119  -
        div/axdr:width=16,cell=3,depth=9       66.63%          0.51%  1.84%            109  -
        div/axdr:width=16,cell=3,depth=8       48.39%          0.26%  0.96%            85   -
        div/seerad:width=16,level=1,out=fixed  99.99%          7.64%  15.58%           96   -
        div/seerad:width=16,level=2,out=fixed  99.99%          4.11%  8.52%            64   -
        div/seerad:width=16,level=3,out=fixed  99.99%          2.23%  4.97%            81   -
        div/seerad:width=16,level=4,out=fixed  99.99%          1.09%  2.71%            165  -
        div/daxd:width=16,keep=8,out=fixed     91.43%          7.44%  16.39%           240  -
        div/daxd:width=16,keep=10,out=fixed    85.57%          6.65%  14.74%           224  -
        div/daxd:width=16,keep=12,out=fixed    75.77%          6.39%  13.41%           205  -
        div/aaxd:width=16,keep=6               91.06%          2.97%  6.61%[misprint]  49   49.7
        div/aaxd:width=16,keep=8               84.49%          1.46%  3.12%            27   26.7
        div/aaxd:width=16,keep=10              73.74%          0.72%  1.52%            14   13.2`,
      footnotes: {
        digits: "Two digits are swapped. The design's other figures agree.",
        misprint: "Probably a misprint. The design's other figures agree.",
      },
    },
    {
      source: "Jiang 2018, Table 2.10",
      inputs: WITHOUT_OVERFLOW,
      columns: errors("nbias"),
      figures: `
        div/axdr:width=16,cell=1,depth=10      -0.95e-3[rows]
        div/axdr:width=16,cell=1,depth=9       -0.96e-3[rows]
        div/axdr:width=16,cell=2,depth=10      4.48e-3
        div/axdr:width=16,cell=2,depth=9       0.99e-3
        div/axdr:width=16,cell=3,depth=10      11.89e-3[rows]
        div/axdr:width=16,cell=3,depth=9       6.11e-3[rows]
        div/seerad:width=16,level=1,out=fixed  -13.75e-3
        div/seerad:width=16,level=2,out=fixed  -12.97e-3
        div/seerad:width=16,level=3,out=fixed  4.87e-3
        div/seerad:width=16,level=4,out=fixed  -1.13e-3
        div/daxd:width=16,keep=10,out=fixed    -62.00e-3
        div/daxd:width=16,keep=12,out=fixed    -61.48e-3`,
      footnotes: { rows: "The entries of AXDr1 and AXDr3 are swapped." },
    },
    {
      source: "Jiang 2018, Table 4.3",
      columns: { ...errors("er", "nmed", "mred", "wce"), wce_bound: rootBound },
      figures: `
        sqrt/axsr:width=16,cell=3,depth=14  74.52%  3.17%  5.78%  47  -
        sqrt/axsr:width=16,cell=3,depth=13  71.77%  1.49%  2.89%  24  -
        sqrt/axsr:width=16,cell=3,depth=12  66.54%  1.03%  2.29%  24  -
        sqrt/axsr:width=16,cell=3,depth=11  57.34%  0.49%  1.13%  12  -
        sqrt/aasr:width=16,keep=6           95.71%  5.33%  7.98%  31  31
        sqrt/aasr:width=16,keep=8           91.14%  2.53%  3.80%  15  15
        sqrt/aasr:width=16,keep=10          82.30%  1.16%  1.72%  7   7
        sqrt/aasr:width=16,keep=12          65.82%  0.48%  0.69%  3   3`,
    },
    {
      source: "Jiang 2018, section 4.1",
      columns: subtractors,
      figures: `
        div/exdr:width=16   64
        sqrt/esrr:width=16  72`,
    },
    {
      source: "Jiang 2018, section 4.2.3",
      columns: subtractors,
      figures: `
        div/aaxd:width=16,keep=6    16
        div/aaxd:width=16,keep=8    25
        div/aaxd:width=16,keep=10   36
        sqrt/aasr:width=16,keep=6   12
        sqrt/aasr:width=16,keep=8   20
        sqrt/aasr:width=16,keep=10  30
        sqrt/aasr:width=16,keep=12  42`,
    },
  ],
  rankings: [
    {
      source: "Jiang 2018, Tables 2.11 and 4.4",
      designs: "16/8 dividers",
      columns: JIANG_COLUMNS,
      figures: `
        div/exdr:width=16                  4.71  285.8  128
        div/axdr:width=16,cell=1,depth=10  4.38  280.2  113.9
        div/axdr:width=16,cell=1,depth=9   4.4   281.2  116.7
        div/axdr:width=16,cell=1,depth=8   4.44  282.3  119.5
        div/axdr:width=16,cell=2,depth=10  4.65  252.6  94.68
        div/axdr:width=16,cell=2,depth=9   4.67  259.5  100.8
        div/axdr:width=16,cell=2,depth=8   4.69  267.5  108
        div/axdr:width=16,cell=3,depth=10  4.38  216.6  59.98
        div/axdr:width=16,cell=3,depth=9   4.39  227.3  70.38
        div/axdr:width=16,cell=3,depth=8   4.42  239.6  82.29
        div/seerad:width=16,level=1        1.15  204.3  56.04
        div/seerad:width=16,level=2        2.02  253.1  80.61
        div/seerad:width=16,level=3        1.81  333.4  107.8
        div/seerad:width=16,level=4        2.23  480.1  169.8
        div/daxd:width=16,keep=8           2.06  206.9  53.49
        div/daxd:width=16,keep=10          2.73  245.5  63.83
        div/daxd:width=16,keep=12          3.69  286.9  86.99
        div/aaxd:width=16,keep=6           1.86  175.4  43.67
        div/aaxd:width=16,keep=8           2.59  231.4  61.82
        div/aaxd:width=16,keep=10          3.46  294.9  84.31`,
    },
    {
      source: "Jiang 2018, Table 4.5",
      designs: "16-bit square roots",
      columns: JIANG_COLUMNS,
      figures: `
        sqrt/esrr:width=16                  4.32  222.4  93.82
        sqrt/axsr:width=16,cell=3,depth=14  4.04  168.3  53.31
        sqrt/axsr:width=16,cell=3,depth=13  4.07  175.4  58.57
        sqrt/axsr:width=16,cell=3,depth=12  4.09  182.8  62.58
        sqrt/axsr:width=16,cell=3,depth=11  4.13  189.5  67.34
        sqrt/aasr:width=16,keep=6           1.1   76.5   19.38
        sqrt/aasr:width=16,keep=8           1.7   114.7  31.72
        sqrt/aasr:width=16,keep=10          2.43  154.4  46.55
        sqrt/aasr:width=16,keep=12          3.34  200.4  64.97`,
    },
    {
      source: "Jiang 2018, Table 4.10",
      designs: "32-bit dividers and square roots",
      columns: JIANG_COLUMNS,
      figures: `
        div/exdr:width=32                   18.49  1218    136.8
        div/axdr:width=32,cell=1,depth=10   18.03  1212.1  132.8
        div/axdr:width=32,cell=3,depth=10   17.88  1142.9  118.3
        div/aaxd:width=32,keep=20           10.16  966.1   67.94
        sqrt/esrr:width=32                  16.96  968.9   99
        sqrt/axsr:width=32,cell=3,depth=14  16.75  907.6   84.59
        sqrt/aasr:width=32,keep=6           1.3    137.7   6.17`,
    },
  ],
};
