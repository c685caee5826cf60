import { range, sum } from "../../support/arrays.js";
import { count, errors } from "../measures.js";
import { UNSTATED_SAMPLES, type Table, type Topic } from "../topic.js";

/** Both operands come from one region, which is {0, 1} or the numbers of one bit length. */
function region(bits: number, weight: number): { weight: number; distribution: { min: number; max: number }[] } {
  const law = { min: bits === 1 ? 0 : 2 ** (bits - 1), max: 2 ** bits - 1 };
  return { weight, distribution: [law, law] };
}

const WIDE_REGIONS = range(8, 32);
const mixture = [
  region(1, 17),
  region(2, 17),
  region(4, 33),
  region(7, 17),
  ...WIDE_REGIONS.map((bits) => region(bits, 16 / WIDE_REGIONS.length)),
];

const onMixture: Omit<Table, "source" | "figures"> = {
  inputs: "a mixture of operand sizes",
  samples: UNSTATED_SAMPLES,
  options: { mixture },
  columns: errors("er"),
  note: "The thesis's weights are lost. Ours were fitted to Table 4.1, so agreement shows only that one mixture explains both trees.",
};

export const maCompressorTrees: Topic = {
  name: "ma-compressor-trees",
  tables: [
    {
      source: "Ma 2010, Table 3.13",
      columns: errors("er"),
      figures: `
        cell/ma-fa       0/16
        cell/ma-exact53  0/16
        cell/ma-h1       1/16
        cell/ma-h2       1/16
        cell/ma-m1       4/16
        cell/ma-m2       4/16
        cell/ma-l1       5/16
        cell/ma-l2       5/16
        cell/ma-l3       5/16`,
    },
    {
      ...onMixture,
      source: "Ma 2010, Table 4.1",
      figures: `
        mul/ma:width=32,tree=conventional,cell=h1  12%
        mul/ma:width=32,tree=conventional,cell=h2  12%
        mul/ma:width=32,tree=conventional,cell=m1  100%
        mul/ma:width=32,tree=conventional,cell=m2  100%
        mul/ma:width=32,tree=conventional,cell=l1  65%
        mul/ma:width=32,tree=conventional,cell=l2  59%
        mul/ma:width=32,tree=conventional,cell=l3  45%
        mul/ma:width=32,tree=bottomup,cell=h1      11%
        mul/ma:width=32,tree=bottomup,cell=h2      11%
        mul/ma:width=32,tree=bottomup,cell=m1      100%
        mul/ma:width=32,tree=bottomup,cell=m2      100%
        mul/ma:width=32,tree=bottomup,cell=l1      33%
        mul/ma:width=32,tree=bottomup,cell=l2      32%
        mul/ma:width=32,tree=bottomup,cell=l3      21%`,
    },
    {
      ...onMixture,
      source: "Ma 2010, Table 5.1",
      figures: `
        mul/ma:width=32,tree=bottomup,cell=h1,later=l3  12%[merged]
        mul/wallace:width=32                            0%`,
      footnotes: {
        merged: "The dot diagram is illegible. The thesis's first stage probably holds more of the accurate cells.",
      },
    },
    {
      source: "Ma 2010, Appendix G",
      columns: { cells: count(({ cells }) => sum(Object.values(cells))) },
      figures: "mul/ma:width=32,tree=conventional,cell=h1  506",
      note: "It is the highest legible label of a dot diagram, from which the tree is a reconstruction.",
    },
    {
      source: "Ma 2010, Section 2.2 (quoting Lu 2004)",
      options: { method: "symbolic" },
      columns: errors("er"),
      figures: "add/lu:width=32,k=4  35%",
      note: "It is quoted roughly, as 65% right.",
    },
  ],
};
