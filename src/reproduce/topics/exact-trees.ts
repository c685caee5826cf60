import { blockEnables } from "../../blocks/adders.js";
import { excessOneBlocks } from "../../blocks/hybrid-adders.js";
import { describeSpec } from "../../catalog/index.js";
import { buildCircuit, operandShapes, type Circuit } from "../../circuit/circuit.js";
import { evaluate } from "../../circuit/evaluate.js";
import type { Structure } from "../../circuit/structure.js";
import { count, derived, finalAdderBits, fullAdders, halfAdders, stages } from "../measures.js";
import type { Measure, Ranking, Table, Topic } from "../topic.js";

const adders = { stages, full_adders: fullAdders, half_adders: halfAdders };
const withFinalAdder = { ...adders, final_adder_bits: finalAdderBits };
const reductionGates = count(({ cells }) => 9 * cells["full-adder"] + 4 * cells["half-adder"]);

const waters: Table[] = [
  {
    source: "Waters 2010, Table 1",
    columns: { ...adders, reduction_gates: reductionGates },
    figures: `
        mul/wallace:width=8   4   38    15   402
        mul/wallace:width=16  6   200   52   2008
        mul/wallace:width=24  7   488   100  4801[total]
        mul/wallace:width=32  8   906   156  8778
        mul/wallace:width=64  10  3850  430  36388[total]
        mul/rcw:width=8       4   39    3    363
        mul/rcw:width=16      6   201   9    1845
        mul/rcw:width=24      7   490   16   4474
        mul/rcw:width=32      8   907   23   8263[total]
        mul/rcw:width=64      10  3853  53   34889
        mul/dadda:width=8     4   35    7    343
        mul/dadda:width=16    6   195   15   1815
        mul/dadda:width=24    7   483   23   4439
        mul/dadda:width=32    8   899   31   8215
        mul/dadda:width=64    10  3843  63   34839`,
    footnotes: { total: "It is not 9 gates for each full adder and 4 for each half adder of the table's own counts." },
  },
  { source: "Waters 2010, Section 2.1", columns: withFinalAdder, figures: "mul/wallace:width=9  4  50  21  13" },
  { source: "Waters 2010, Section 2.2", columns: withFinalAdder, figures: "mul/dadda:width=9  4  48  8  16" },
  { source: "Waters 2010, Section 3.1", columns: withFinalAdder, figures: "mul/rcw:width=9  4  52  4  16" },
  { source: "Waters 2010, Section 3.2", columns: withFinalAdder, figures: "mul/rcw:width=10  5  -  4  -" },

  {
    source: "Waters 2010, Section 3.3",
    columns: { fast_adder_bits: count(({ trees }) => trees[0].fastAdderBits) },
    figures: `
        mul/dadda:width=10  18
        mul/rcw:width=10    12
        mul/dadda:width=12  22
        mul/rcw:width=12    16`,
  },
];

const widthOf = ({ inputs }: Circuit): number => inputs[0].wires.length;
const overlapOf = ({ trees }: Structure, circuit: Circuit): number => trees[0].heights.length - widthOf(circuit);
const partition = {
  overlap_bits: count(overlapOf),
  first_bec_bits: count((structure, circuit) => excessOneBlocks(widthOf(circuit) - overlapOf(structure, circuit))[0]),
};

const columns = { area: "area", delay: "delay", power: "power" } as const;

const ramkumarHardware: Ranking = {
  source: "Ramkumar 2011, Tables I, II and V",
  designs: "exact multipliers of 8 to 64 bits",
  columns,
  figures: `
        mul/dadda:width=8                   8428    3.4   6.32
        mul/dadda:width=16                  29169   4.71  33.09
        mul/dadda:width=32                  105237  5.92  210.5
        mul/dadda:width=64                  397146  7.54  925.92
        mul/ramkumar:width=8,final=cla      8957    3.51  6.85
        mul/ramkumar:width=16,final=cla     30241   4.61  35.22
        mul/ramkumar:width=32,final=cla     107362  5.47  218.76
        mul/ramkumar:width=64,final=cla     386629  6.94  952.59
        mul/ramkumar:width=8,final=hybrid   9144    3.38  7.07
        mul/ramkumar:width=16,final=hybrid  30577   4.13  35.99
        mul/ramkumar:width=32,final=hybrid  107491  4.71  221.01
        mul/ramkumar:width=64,final=hybrid  381776  5.51  966.45`,
  note: "The widths set most of the order. The paper finds the partitioned forms faster after layout, which our model leaves out.",
};

const raviHardware: Ranking = {
  source: "Ravi 2015, Tables 1, 2 and 4",
  designs: "Dadda multipliers of 8 to 64 bits",
  columns,
  figures: `
        mul/dadda:width=8,adder=rca                517    3.8     0.194
        mul/dadda:width=16,adder=rca               2183   6.31    0.708
        mul/dadda:width=32,adder=rca               8641   11.44   2.068
        mul/dadda:width=64,adder=rca               38412  21.673  5.933
        mul/dadda:width=8,fa=xnor-mux,adder=rca    449    3.7     0.181
        mul/dadda:width=16,fa=xnor-mux,adder=rca   1954   6.278   0.679
        mul/dadda:width=32,fa=xnor-mux,adder=rca   8110   11.386  2.048
        mul/dadda:width=64,fa=xnor-mux,adder=rca   33029  21.606  5.743
        mul/dadda:width=64,fa=xnor-mux,adder=dabk  33414  30.4    4.444`,
  note: "The widths set most of the order.",
};

/** Each saving against another design of the same width N, from the paper's own hardware tables. */
function savings(hardware: Ranking, against: string, ...metrics: string[]): Table["columns"] {
  const baseline = (spec: string): string => against.replace("N", describeSpec(spec)!.values.width);
  const saving = (metric: string): Measure =>
    derived(hardware, (spec, read) => 1 - read(spec, metric) / read(baseline(spec), metric));
  return Object.fromEntries(metrics.map((metric) => [`${metric}_saving`, saving(metric)]));
}

const footnotes = { tables: "It does not follow from the paper's own tables." };

const ramkumar: Table[] = [
  { source: "Ramkumar 2011, Section III.A", columns: partition, figures: "mul/ramkumar:width=8,final=hybrid  3  5" },
  { source: "Ramkumar 2011, Section III.B", columns: partition, figures: "mul/ramkumar:width=16,final=hybrid  4  4" },
  {
    source: "Ramkumar 2011, Table VI",
    columns: savings(ramkumarHardware, "mul/dadda:width=N", "area", "delay", "power"),
    figures: `
        mul/ramkumar:width=8,final=hybrid   -8.5%  0.5%            -11.8%
        mul/ramkumar:width=16,final=hybrid  -4.8%  12.21%[tables]  -8.76%
        mul/ramkumar:width=32,final=hybrid  -2.1%  20.4%           -4.99%
        mul/ramkumar:width=64,final=hybrid  3.8%   26.91%[tables]  -2.21%[tables]`,
    footnotes,
  },
  {
    source: "Ramkumar 2011, Section II.B",
    columns: savings(ramkumarHardware, "mul/dadda:width=N", "delay"),
    figures: "mul/ramkumar:width=64,final=cla  10.5%",
    note: footnotes.tables,
  },
  {
    source: "Ramkumar 2011, Section III.B",
    columns: savings(ramkumarHardware, "mul/ramkumar:width=N,final=cla", "delay"),
    figures: `
        mul/ramkumar:width=8,final=hybrid   14.9%
        mul/ramkumar:width=16,final=hybrid  21.1%
        mul/ramkumar:width=32,final=hybrid  25.2%
        mul/ramkumar:width=64,final=hybrid  27.7%`,
    note: footnotes.tables,
  },
  {
    source: "Ramkumar 2011, Abstract",
    columns: {
      delay_excess: derived(
        ramkumarHardware,
        (spec, read) => read(spec, "delay") / read("mul/ramkumar:width=64,final=hybrid", "delay") - 1,
      ),
    },
    figures: "mul/dadda:width=64  41.1%",
    note: footnotes.tables,
  },
];

function enabledBlocks(a: bigint): Measure {
  return count((_, circuit) => {
    const enables = evaluate(buildCircuit({ inputs: operandShapes(circuit) }, blockEnables), [a, 0n]);
    return enables.toString(2).replaceAll("0", "").length;
  });
}

const ravi: Table[] = [
  {
    source: "Ravi 2015, worked example",
    inputs: "2^51 + 0",
    columns: { enabled_blocks: enabledBlocks(2n ** 51n) },
    figures: "add/dabk:width=64  14",
  },
  {
    source: "Ravi 2015, worked example",
    inputs: "2^9 + 0",
    columns: { enabled_blocks: enabledBlocks(2n ** 9n) },
    figures: "add/dabk:width=64  3",
  },
  {
    source: "Ravi 2015, Table 5",
    columns: savings(raviHardware, "mul/dadda:width=N,adder=rca", "area", "delay", "power"),
    figures: `
        mul/dadda:width=8,fa=xnor-mux,adder=rca   13.15%  2.6%   6.7%
        mul/dadda:width=16,fa=xnor-mux,adder=rca  10.4%   0.51%  4.1%
        mul/dadda:width=32,fa=xnor-mux,adder=rca  6.14%   0.47%  0.96%
        mul/dadda:width=64,fa=xnor-mux,adder=rca  14.01%  0.31%  3.16%[tables]`,
    footnotes,
  },
  {
    source: "Ravi 2015, Abstract",
    columns: savings(raviHardware, "mul/dadda:width=N,adder=rca", "area", "power"),
    figures: "mul/dadda:width=64,fa=xnor-mux,adder=dabk  13.011%  26.1%[tables]",
    footnotes,
  },
  {
    source: "Ravi 2015, Conclusion",
    columns: savings(raviHardware, "mul/dadda:width=N,fa=xnor-mux,adder=rca", "power"),
    figures: "mul/dadda:width=64,fa=xnor-mux,adder=dabk  22.6%",
  },
];

export const exactTrees: Topic = {
  name: "exact-trees",
  tables: [...waters, ...ramkumar, ...ravi],
  rankings: [ramkumarHardware, raviHardware],
};
