import { errors } from "../measures.js";
import type { Topic } from "../topic.js";
import { BOOTH_FOOTNOTES, JIANG_COLUMNS, JIANG_SAMPLES } from "./jiang.js";

export const jiangMultipliers: Topic = {
  name: "jiang-multipliers",
  tables: [
    {
      source: "Jiang 2018, Table 2.7",
      samples: JIANG_SAMPLES,
      columns: errors("er", "nmed", "mred", "nbias"),
      figures: `
        mul/udm:width=16                  80.99%            13.92e-3        3.33%        -13.9e-3
        mul/bam:width=16,vbl=16,hbl=0     99.99%            0.06e-3         0.21%        -0.06e-3
        mul/etm:width=16,k=8,fill=narrow  100.00%           1.94e-3         2.85%        -1.9e-3
        mul/awtm:width=16,mode=4          99.94%            0.02e-3         0.33%        0.02e-3[both]
        mul/icm:width=16                  5.45%[icm]        0.29e-3[icm]    0.06%[icm]   -0.3e-3
        mul/acm:width=16,scheme=4         99.97%            0.01e-3         0.26%[tail]  0.003e-3
        mul/am1:width=16,k=16             98.22%            0.81e-3         0.34%        -0.8e-3
        mul/am2:width=16,k=16             97.96%            0.27e-3[am2]    0.13%        -0.3e-3
        mul/tam1:width=16,k=16            99.99%            1.06e-3[tam1]   0.58%[tam1]  -1.1e-3[tam1]
        mul/tam2:width=16,k=16            97.99%[misprint]  0.28e-3[am2]    0.22%        -0.3e-3
        mul/trum:width=16,k=4             99.61%            0.11e-3         0.23%        -0.1e-3
        mul/trum:width=16,k=8             100.00%           1.94e-3         2.85%        -1.94e-3
        mul/pebm:width=16                 99.99%            0.023e-3        0.27%[rule]  -0.01e-3
        mul/bbm:width=16,vbl=15           100.00%           0.092e-3        0.57%[tail]  -0.09e-3
        mul/bm11:width=16                 99.99%            0.022e-3        0.18%        -0.000007e-3
        mul/bm07:width=16                 99.99%            0.024e-3        0.16%        -0.01e-3
        mul/bm04:width=16                 99.99%            0.027e-3[rule]  0.48%[rule]  -0.02e-3
        mul/tbm:width=16,k=4              99.61%            0.172e-3        0.47%        0.00013e-3`,
      footnotes: {
        ...BOOTH_FOOTNOTES,
        both: "It is printed equal to the NMED, which errors of both signs rule out.",
        icm: "The circuit as described has ER (1 − (15/16)^4)² and NMED 1/3600. The one measured may have had another approximate counter.",
        am2: "The thesis does not say how the error words are merged, so that is a reconstruction.",
        tam1: "No reading of the text gives the printed figures.",
        misprint: "A misprint for 99.99%: a result whose low 16 bits are 0 cannot be right 2% of the time.",
      },
    },
    {
      source: "Jiang 2018, section 2.3.1",
      columns: errors("er"),
      figures: `
        mul/udm:width=2  1/16
        mul/icm:width=4  1/256`,
    },
  ],
  rankings: [
    {
      source: "Jiang 2018, Table 2.8",
      designs: "16-bit multipliers",
      parameters: "adder=rca",
      columns: JIANG_COLUMNS,
      figures: `
        mul/array:width=16                  2.58  921   477.4
        mul/wallace:width=16                2.03  934   461.3
        mul/udm:width=16                    2.01  829   352.7
        mul/bam:width=16,vbl=16,hbl=0       2.34  441   221.3
        mul/etm:width=16,k=8,fill=narrow    1.5   288   108.5
        mul/awtm:width=16,mode=4            1.74  715   280
        mul/icm:width=16                    1.87  937   367.4
        mul/acm:width=16,scheme=4           2     724   284.1
        mul/am1:width=16,k=16               1.57  878   380.6
        mul/am2:width=16,k=16               1.71  1051  400.4
        mul/tam1:width=16,k=16              1.45  516   214.6
        mul/tam2:width=16,k=16              1.62  693   244.9
        mul/trum:width=16,k=4,tree=array    1.89  503   243.5
        mul/trum:width=16,k=8,tree=array    1.19  211   92.1
        mul/trum:width=16,k=4,tree=wallace  1.62  561   262.4
        mul/trum:width=16,k=8,tree=wallace  1.1   239   98.4
        mul/pebm:width=16                   1.83  528   264.3
        mul/bbm:width=16,vbl=15             1.91  487   250.3
        mul/bm11:width=16                   1.96  475   258.1
        mul/bm07:width=16                   2.03  528   270.4
        mul/bm04:width=16                   2.05  447   249.8
        mul/tbm:width=16,k=4                1.88  517   272.8`,
    },
  ],
};
