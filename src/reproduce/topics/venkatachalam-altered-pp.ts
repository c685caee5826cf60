import { cellError, cells, count, errors, stages } from "../measures.js";
import type { Measure, Table, Topic } from "../topic.js";

const PAPER = "Srikanth (after Venkatachalam and Ko 2017)";

/** The cells of so many inputs in one stage. */
const inStage = (stage: number, inputs: number): Measure =>
  count(({ trees }) => {
    const { cells } = trees[0].steps.filter(({ kind }) => kind === "stage")[stage - 1];
    return cells.filter(({ name }) => name === `venkatachalam${inputs}`).length;
  });

const truthTable = (table: string, figures: string): Table => ({
  source: `${PAPER}, Table ${table}`,
  columns: errors("er"),
  figures,
});

export const venkatachalamAlteredPp: Topic = {
  name: "venkatachalam-altered-pp",
  tables: [
    {
      source: `${PAPER}, Table I`,
      inputs: "pins that are 1 with probability 1/16",
      columns: { er: cellError("er", 1 / 16) },
      figures: `
        cell/or:inputs=2  0.00390
        cell/or:inputs=3  0.01124
        cell/or:inputs=4  0.02153`,
    },
    truthTable("II", "cell/venkatachalam:inputs=2  1/4"),
    truthTable("III", "cell/venkatachalam:inputs=3  2/8"),
    truthTable("IV", "cell/venkatachalam:inputs=4  5/16"),
    {
      source: `${PAPER}, Section II-B`,
      columns: {
        or2_gates: cells("or2"),
        or3_gates: cells("or3"),
        or4_gates: cells("or4"),
        stages,
        stage1_half_adders: inStage(1, 2),
        stage1_full_adders: inStage(1, 3),
        stage1_compressors: inStage(1, 4),
        stage2_half_adders: inStage(2, 2),
        stage2_full_adders: inStage(2, 3),
      },
      figures: "mul/venkatachalam:width=8,variant=1  4  4  1  2  3  3  3  1  11",
    },
    {
      source: `${PAPER}, Table VI`,
      options: { zero: "zero" },
      columns: errors("mred", "nmed"),
      figures: `
        mul/venkatachalam:width=16,variant=1  7.63e-2[tree]   1.78e-2[tree]
        mul/venkatachalam:width=16,variant=2  2.44e-4[tree]   7.10e-6[tree]
        mul/acm:width=16,scheme=2             1.66e1[order]   4.96e-2[order]
        mul/acm:width=16,scheme=4             2.30e-3[order]  6.36e-6
        mul/ssm:width=16,m=12                 6.34e-4         1.07e-4
        mul/ppam:width=16,j=2,k=2             8.98e-4         4.58e-5
        mul/udm:width=16                      3.32e-2         1.39e-2`,
      footnotes: {
        tree: "The 16-bit tree is not published, so it is a reconstruction.",
        order: "The order in which bits enter the compressors is not published.",
      },
    },
  ],
  rankings: [
    {
      source: `${PAPER}, Table V`,
      designs: "16-bit multipliers",
      parameters: "adder=rca",
      note: "Our delays are all set by the ripple adder and nearly tie. The paper's are a third as long, so its netlists were probably sized for speed, which our model leaves out.",
      columns: { delay_ns: "delay", area_um2: "area", power_uw: "power" },
      figures: `
        mul/dadda:width=16                    0.68  4859.28  1776.49
        mul/venkatachalam:width=16,variant=1  0.47  2158.56  503.15
        mul/venkatachalam:width=16,variant=2  0.66  3319.2   1102.03
        mul/acm:width=16,scheme=2             0.4   2871.72  435.31
        mul/acm:width=16,scheme=4             0.63  3782.16  1250.7
        mul/ssm:width=16,m=12                 0.69  3953.88  1225.29
        mul/ppam:width=16,j=2,k=2             0.64  4547.52  1570.79
        mul/udm:width=16                      0.67  3938     1318.51`,
    },
  ],
};
