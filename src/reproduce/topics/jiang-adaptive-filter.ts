import { count, error, stages } from "../measures.js";
import type { Topic } from "../topic.js";
import { JIANG_SAMPLES } from "./jiang.js";

/** Every row of carry-save adders has one cell in the top column. */
const carrySaveRows = count(
  ({ trees: [{ steps, heights }] }) =>
    steps.flatMap((step) => step.cells).filter(({ column }) => column === heights.length - 1).length,
);

export const jiangAdaptiveFilter: Topic = {
  name: "jiang-adaptive-filter",
  tables: [
    {
      source: "Jiang 2018, Table 5.1",
      inputs: "sums modulo 2^16",
      samples: JIANG_SAMPLES,
      options: { overflow: "wrap" },
      columns: { bias: error("bias"), error_std: error("stddev") },
      figures: `
        sum/tree:width=16,inputs=64      0.00         0.00e3
        sum/awt:width=16,inputs=64,k=0   0.00         0.00e3
        sum/awt:width=16,inputs=64,k=2   0.82[wrap]   2.17e3
        sum/awt:width=16,inputs=64,k=3   1.74[wrap]   3.38e3
        sum/awt:width=16,inputs=64,k=4   6.76[wrap]   4.99e3
        sum/awt:width=16,inputs=64,k=5   15.07[wrap]  7.19e3
        sum/tree:width=16,inputs=128     0.00         0.00e3
        sum/awt:width=16,inputs=128,k=0  0.00         0.00e3
        sum/awt:width=16,inputs=128,k=2  0.14[wrap]   3.09e3
        sum/awt:width=16,inputs=128,k=3  4.52[wrap]   4.84e3
        sum/awt:width=16,inputs=128,k=4  8.11[wrap]   7.11e3
        sum/awt:width=16,inputs=128,k=5  10.62[wrap]  10.17e3`,
      footnotes: { wrap: "Modulo 2^16 the mean error is 0, so the printed figure is the scatter of a sample." },
    },
    {
      source: "Jiang 2018, Section 5.4.2 (formula)",
      columns: { stages, csa_rows: carrySaveRows },
      figures: `
        sum/awt:width=16,inputs=64,k=0   10  62
        sum/awt:width=16,inputs=128,k=0  11  126`,
    },
  ],
  rankings: [
    {
      source: "Jiang 2018, Table 5.1",
      designs: "sums of 64 and 128 words",
      columns: { delay_ns: "delay", area_um2: "area", power_mw: "power" },
      figures: `
        sum/tree:width=16,inputs=64      0.83  6091   6.98
        sum/awt:width=16,inputs=64,k=0   0.81  4595   6.65
        sum/awt:width=16,inputs=64,k=2   0.79  4521   6.49
        sum/awt:width=16,inputs=64,k=3   0.79  3889   5.64
        sum/awt:width=16,inputs=64,k=4   0.79  3630   4.87
        sum/awt:width=16,inputs=64,k=5   0.77  3582   4.74
        sum/tree:width=16,inputs=128     0.96  10984  12.4
        sum/awt:width=16,inputs=128,k=0  0.94  9206   12.4
        sum/awt:width=16,inputs=128,k=2  0.92  8809   -
        sum/awt:width=16,inputs=128,k=3  0.93  7743   10.5
        sum/awt:width=16,inputs=128,k=4  0.92  7073   9.32
        sum/awt:width=16,inputs=128,k=5  0.92  6341   8.24`,
      note: "One power is left out, since the table's own PDP shows it to be a misprint.",
    },
  ],
};
