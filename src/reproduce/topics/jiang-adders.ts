import { errors } from "../measures.js";
import type { Topic } from "../topic.js";
import { JIANG_COLUMNS, JIANG_SAMPLES } from "./jiang.js";

export const jiangAdders: Topic = {
  name: "jiang-adders",
  tables: [
    {
      source: "Jiang 2018, Table 2.2",
      samples: JIANG_SAMPLES,
      options: { zero: "zero" },
      columns: errors("er", "nmed", "mred", "nbias"),
      // From 1e-3 up, the thesis rounds NMED and MRED to 1e-4 and pads them with a 0, which is left out here.
      figures: `
        add/aca:width=16,k=4    16.66%        7.8e-3         18.9e-3  -78.2e-4
        add/aca:width=16,k=5    7.76%         3.9e-3         9.6e-3   -39.0e-4
        add/esa:width=16,k=4    85.07%[near]  15.7e-3[bias]  40.4e-3  -156.2e-4
        add/esa:width=16,k=5    80.03%        7.8e-3         20.8e-3  -78.1e-4
        add/etaii:width=16,k=4  5.85%         0.97e-3        2.6e-3   -9.7e-4
        add/etaii:width=16,k=5  2.28%         0.24e-3        0.65e-3  -2.4e-4
        add/acaa:width=16,k=4   5.85%         0.97e-3        2.6e-3   -9.7e-4
        add/acaa:width=16,k=5   2.29%         0.24e-3        0.65e-3  -2.4e-4
        add/scsa:width=16,k=4   5.85%         0.97e-3        2.6e-3   -9.7e-4
        add/scsa:width=16,k=5   2.28%         0.24e-3        0.65e-3  -2.4e-4
        add/csa:width=16,k=4    0.18%         0.06e-3        0.15e-3  -0.6e-4
        add/csa:width=16,k=5    0.02%         0.004e-3       0.01e-3  -0.04e-4
        add/cspa:width=16,k=4   29.82%        3.9e-3         10.4e-3  -39.0e-4
        add/cspa:width=16,k=5   11.31%[near]  0.98e-3        2.7e-3   -9.8e-4
        add/cca:width=16,k=4    8.71%         0.98e-3        2.0e-3   -9.8e-4
        add/cca:width=16,k=5    3.78%         0.25e-3        0.49e-3  -2.5e-4
        add/gcsa:width=16,k=4   4.26%         0.48e-3        0.98e-3  -4.8e-4
        add/gcsa:width=16,k=5   1.52%         0.12e-3        0.25e-3  -1.2e-4
        add/loa:width=16,k=6    82.19%        0.09e-3        0.25e-3  0.02e-4
        add/loa:width=16,k=8    89.99%        0.37e-3        1.0e-3   0.02e-4
        add/trua:width=16,k=6   99.98%        0.48e-3        1.3e-3   -4.8e-4
        add/trua:width=16,k=8   100.0%        1.95e-3        5.4e-3   -19.5e-4`,
      footnotes: {
        near: "It is a little further off than ten million samples explain. The design's other figures agree.",
        bias: "Every error is negative, so NMED must equal the average error, which is printed as 15.62e-3.",
      },
    },
    {
      source: "Jiang 2018, section 2.2.2",
      samples: JIANG_SAMPLES,
      options: { zero: "zero" },
      columns: errors("er", "mred"),
      figures: "add/csa:width=16,k=6  0.00%  0.00e-3",
    },
  ],
  rankings: [
    {
      source: "Jiang 2018, Table 2.3",
      designs: "16-bit adders",
      columns: JIANG_COLUMNS,
      figures: `
        add/clac:width=16       1     60.7   65.9
        add/clag:width=16       0.57  84.2   105.4
        add/aca:width=16,k=4    0.25  73.8   118.4
        add/aca:width=16,k=5    0.27  71.8   119.4
        add/esa:width=16,k=4    0.26  49.9   47
        add/esa:width=16,k=5    0.31  51.7   50.6
        add/etaii:width=16,k=4  0.55  71.6   80.6
        add/etaii:width=16,k=5  0.67  70.2   78.5
        add/acaa:width=16,k=4   0.55  70.8   80.9
        add/acaa:width=16,k=5   0.65  74.6   87.3
        add/scsa:width=16,k=4   0.32  109.2  134.5
        add/scsa:width=16,k=5   0.4   126.2  163
        add/csa:width=16,k=4    0.48  93.2   122
        add/csa:width=16,k=5    0.54  96.5   139.9
        add/cspa:width=16,k=4   0.3   83.7   89.2
        add/cspa:width=16,k=5   0.37  100.7  117.6
        add/cca:width=16,k=4    0.32  131.4  172.6
        add/cca:width=16,k=5    0.42  155    209.5
        add/gcsa:width=16,k=4   0.38  74.3   109.7
        add/gcsa:width=16,k=5   0.46  73.3   113.6
        add/loa:width=16,k=6    0.44  58.8   75.1
        add/loa:width=16,k=8    0.39  53.2   66.9
        add/trua:width=16,k=6   0.39  52.4   67.9
        add/trua:width=16,k=8   0.35  46.2   64.2`,
    },
  ],
};
