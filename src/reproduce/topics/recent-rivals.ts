// None of these papers was at hand. Each figure is as a third party quotes it, and `quotedBy` says who.
import { analyzeCell } from "../../analysis/cells/analyze-cell.js";
import { evaluate } from "../../circuit/evaluate.js";
import { cellError, error, errors, negated } from "../measures.js";
import { UNSTATED_SAMPLES, type Measure, type Table, type Topic } from "../topic.js";

const DIGEST = "a digest of the paper (predator2k/chialu-a3artifacts)";

const cellMed: Measure = ({ circuit }) => ({ value: analyzeCell(circuit, { rows: 0 }).med, method: "exhaustive" });

const medOverWorst: Measure = async ({ circuit, bench }) => {
  const { metrics, method } = await bench.analyze(circuit, { metrics: ["med", "wce"] });
  return { value: metrics.med / metrics.wce, method };
};

const onPartialProducts = (source: string, figures: string): Table => ({
  source,
  quotedBy: "SJTU-ECTL/MinAC",
  inputs: "pins that are 1 with probability 1/4",
  columns: { med: cellMed },
  figures,
});

/** A zero product counts as no error. At 16 bits these papers are taken to have sampled. */
const multipliers = (source: string, width: number, table: Omit<Table, "source">): Table => ({
  source: `${source}, ${width} bits`,
  quotedBy: DIGEST,
  options: { zero: "zero" },
  ...(width > 8 && { samples: UNSTATED_SAMPLES }),
  ...table,
});

const compressors: Table[] = [
  onPartialProducts(
    "Yang 2015, cells",
    `
        cell/yang1  1/256
        cell/yang2  10/256
        cell/yang3  16/256`,
  ),
  {
    source: "Akbari 2017, cells",
    quotedBy: DIGEST,
    columns: errors("er"),
    figures: `
        cell/akbari1  62.5%
        cell/akbari3  50%`,
  },
  {
    source: "Akbari 2017, cells",
    quotedBy: DIGEST,
    inputs: "cin = 0",
    columns: { er: cellError("er", [0.5, 0.5, 0.5, 0.5, 0]) },
    figures: "cell/akbari2  62.5%",
  },
  onPartialProducts("Akbari 2017, cells", "cell/akbari3  116/256"),
  onPartialProducts("Ahmadinejad 2019, cell", "cell/ahmadinejad  55/256"),
  onPartialProducts("Strollo 2020, cell", "cell/strollo2  4/256"),
  {
    source: "Strollo 2020, signed C-N",
    quotedBy: "a third party's design note",
    options: { zero: "zero" },
    columns: errors("er", "nmed", "mred"),
    figures: `
        mul/compressor:width=8,cell=yang1,signed=1  0.05  3.26e-4  3.13%
        mul/strollo:width=8,signed=1                0.09  5.43e-4  -`,
  },
  {
    source: "Strollo 2020, signed C-N at 16 bits",
    quotedBy: DIGEST,
    samples: UNSTATED_SAMPLES,
    columns: errors("nmed"),
    figures: "mul/compressor:width=16,cell=sabetzadeh,signed=1  1.5e-5",
    note: "The cell and its wiring are a reconstruction.",
  },
];

const dynamicRange = errors("mred", "nmed", "wce", "wcre");

const logarithmic: Table[] = [
  {
    source: "Vahdat 2019, example",
    quotedBy: DIGEST,
    inputs: "11761 × 2482",
    columns: {
      red: ({ circuit }) => ({
        value: 1 - Number(evaluate(circuit, [11761, 2482])) / (11761 * 2482),
        method: "exhaustive",
      }),
    },
    figures: "mul/tosam:width=16,h=3,t=7  0.99%",
  },
  multipliers("Vahdat 2019", 16, {
    columns: errors("mred"),
    figures: `
        mul/tosam:width=16,h=0,t=2  11%
        mul/tosam:width=16,h=5,t=9  0.3%`,
  }),
  multipliers("Liu 2018", 16, {
    columns: errors("nmed", "mred", "wce"),
    figures: "mul/alm:width=16,m=11,low=soa  8.055e-3  3.33%  318.65e6[sample]",
    footnotes: { sample: "The largest error of a sample is a little under the true one." },
  }),
  multipliers("Yin 2021", 8, {
    quotedBy: "a course project at the University of Saskatchewan",
    columns: dynamicRange,
    figures: `
        mul/dr-alm:width=8,t=3  20.22%[near]  -       -     -
        mul/dr-alm:width=8,t=4  8.87%[near]   -       -     -
        mul/dr-alm:width=8,t=5  4.32%         -       -     -
        mul/dr-alm:width=8,t=6  2.91%         0.699%  4225  11.581%
        mul/dr-alm:width=8,t=7  2.74%         -       -     -`,
    footnotes: { near: "It is within half a percent of ours, for no known reason." },
  }),
  multipliers("Yin 2021", 16, {
    columns: dynamicRange,
    figures: "mul/dr-alm:width=16,t=6  3.03%  0.730%  301.892e6  12.496%",
  }),
  multipliers("Saadat 2018", 8, {
    columns: errors("mred", "wcre"),
    figures: "mul/mbm:width=8,t=0  2.69%  7.81%[tiny]",
    footnotes: { tiny: "The paper treats tiny products by a rule that was not found. Ours gives 3 × 3 = 8." },
  }),
  multipliers("Saadat 2018", 16, {
    columns: errors("mred"),
    figures: `
        mul/mbm:width=16,t=0  2.58%
        mul/mbm:width=16,t=8  2.60%`,
  }),
  multipliers("Ansari 2021", 8, {
    columns: { me: negated(error("bias")), ...errors("mred", "nmed", "wce") },
    figures: "mul/ilm:width=8  0.25  2.75%[rounding]  0.0068[rounding]  3844[rounding]",
    footnotes: { rounding: "The paper's circuit may round the largest operands otherwise." },
  }),
  multipliers("Leon 2018", 16, {
    quotedBy: "the authors' article in IEEE Micro 38(4)",
    columns: errors("mred"),
    figures: "mul/rad:width=16,k=8  0.28%",
  }),
];

const adders: Table[] = [
  {
    source: "Shafique 2015, error model",
    quotedBy: DIGEST,
    options: { method: "symbolic" },
    columns: { er: error("er"), med_over_wce: medOverWorst },
    figures: `
        add/gear:width=12,r=4,p=4  2.9297%  -
        add/gear:width=16,r=4,p=8  0.1831%  -
        add/gear:width=8,r=1,p=4   -        0.0273
        add/gear:width=8,r=1,p=6   -        0.0039
        add/gear:width=8,r=2,p=4   -        0.0234`,
  },
  {
    source: "Seo 2020, abstract",
    quotedBy: "its abstract",
    options: { method: "symbolic" },
    columns: errors("er"),
    figures: `
        add/herloa:width=16,k=4  50%
        add/oloca:width=16,k=4   85%
        add/loa:width=16,k=4     68%`,
  },
];

export const recentRivals: Topic = { name: "recent-rivals", tables: [...compressors, ...logarithmic, ...adders] };
