// The thesis prices its circuits by hand, so its own model gives the figures, and our cell library only their order.
import { logicalEffort, type LogicalEffortReport } from "../../analysis/cost/logical-effort.js";
import type { TreeStep } from "../../circuit/structure.js";
import { sum } from "../../support/arrays.js";
import { count, derived } from "../measures.js";
import type { Measure, Table, Topic } from "../topic.js";

function model(of: (report: LogicalEffortReport) => number): Measure {
  return ({ circuit }) => ({ value: of(logicalEffort(circuit)), method: "model" });
}

const cellTable: Table = {
  source: "Ma 2010, Table 3.13",
  columns: {
    "sum-delay-ps": model(({ outputDelays }) => outputDelays!.sum),
    "carry-delay-ps": model(({ outputDelays }) => outputDelays!.carry),
    transistors: count((_, circuit) => logicalEffort(circuit).transistors),
    "area-um2": model(({ area }) => area),
  },
  figures: `
        cell/ma-fa       224[root]  98           42[gates]  29.4
        cell/ma-exact53  -          -            80         69.4
        cell/ma-h1       246.7      132          58         49.4
        cell/ma-h2       255        249.9[root]  70         60.0
        cell/ma-m1       163.84     130[root]    48         40.0
        cell/ma-m2       160[root]  134          40         40.0[gates]
        cell/ma-l1       179[root]  130.6        56[gates]  40.0
        cell/ma-l2       179[root]  130.6        56[gates]  40.0
        cell/ma-l3       163.84     130[root]    48         40.0`,
  footnotes: {
    root: "The thesis rounds the root of the path's effort before it multiplies.",
    gates: "It does not follow from the thesis's own list of the cell's gates.",
  },
};

/** A stage takes as long as its approximate compressor, or without one as a full adder. */
const slowestOf = ({ cells }: TreeStep): string => cells.find(({ name }) => /^ma-[hml]/.test(name))?.name ?? "ma-fa";

/** The thesis adds up the rounded delays of its own table of cells. */
const treeDelay: Measure = (subject) => {
  const { steps } = subject.circuit.structure!.trees[0];
  return derived(cellTable, (_, read) => sum(steps.map((step) => read(`cell/${slowestOf(step)}`, "sum-delay-ps"))))(
    subject,
  );
};

const treeTable: Table = {
  source: "Ma 2010, Table 5.1",
  columns: { "delay-ps": treeDelay, transistors: count((_, circuit) => logicalEffort(circuit).tabulatedTransistors) },
  figures: `
        mul/wallace:width=32                            1792           39690[wallace]
        mul/ma:width=32,tree=conventional,cell=h1       1233.5[fifth]  28212[diagram]
        mul/ma:width=32,tree=bottomup,cell=h1           1210.8         28486[diagram]
        mul/ma:width=32,tree=bottomup,cell=h1,later=l3  962.22         26806[diagram]`,
  footnotes: {
    wallace: "The thesis counts 945 adders, and does not say how.",
    fifth: "The thesis times the fifth stage as one of 4:2 compressors.",
    diagram: "The dot diagram is illegible, so the tree is a reconstruction.",
  },
};

export const maCosts: Topic = {
  name: "ma-compressor-trees",
  tables: [cellTable, treeTable],
  rankings: [
    {
      source: "Ma 2010, Table 3.13",
      designs: "compressor cells",
      columns: { "sum-delay-ps": "delay", "area-um2": "area" },
      figures: `
        cell/ma-fa       224     29.4
        cell/ma-exact53  374     69.4
        cell/ma-h1       246.7   49.4
        cell/ma-h2       255     60
        cell/ma-m1       163.84  40
        cell/ma-m2       160     40
        cell/ma-l1       179     40
        cell/ma-l2       179     40
        cell/ma-l3       163.84  40`,
    },
  ],
};
