import { fpgaCost } from "../../analysis/cost/fpga.js";
import { cells, errors, output } from "../measures.js";
import type { Ranking, Table, Topic } from "../topic.js";

const FOOTNOTES = {
  low: "The three exact blocks alone give more than the printed product. The low four bits agree.",
  wiring: "No wiring that was tried gives the printed product. The low four bits agree.",
};

/** The products that the waveform of one design shows, each after its operands. */
function waveform(
  figure: number,
  design: number,
  products: readonly [a: bigint, b: bigint, printed: string][],
): Table[] {
  return products.map(([a, b, printed]) => ({
    source: `Suresh 2017, Fig. ${figure}`,
    inputs: `${a} × ${b}`,
    columns: { output: output(a, b) },
    figures: `mul/suresh:width=8,design=${design} ${printed}`,
    footnotes: FOOTNOTES,
  }));
}

/** The figures of the approximate designs all show the same four inputs. */
function approximate(figure: number, design: number, [zero, ten, middle, largest]: readonly string[]): Table[] {
  return waveform(figure, design, [
    [0n, 0n, zero],
    [255n, 10n, ten],
    [255n, 101n, middle],
    [255n, 255n, largest],
  ]);
}

const SPARTAN_3E = { lutInputs: 4 } as const;

const hardware: Ranking = {
  source: "Suresh 2017, Table VI",
  designs: "8-bit multipliers on an FPGA",
  columns: {
    "delay-ns": (circuit) => fpgaCost(circuit, SPARTAN_3E).depth,
    luts: (circuit) => fpgaCost(circuit, SPARTAN_3E).luts,
    "power-mw": "power",
  },
  figures: `
        mul/suresh:width=8,design=0  21.084  189  98
        mul/suresh:width=8,design=1  20.328  156  95
        mul/suresh:width=8,design=2  15.301  117  89
        mul/suresh:width=8,design=3  15.231  119  89`,
  note: "Design 4 is left out: 26 look-up tables cannot hold its function.",
};

export const sureshVedicDadda: Topic = {
  name: "suresh-vedic-dadda",
  tables: [
    {
      source: "Suresh 2017, Section I.B",
      columns: errors("er"),
      figures: `
        cell/momeni1  3/8
        cell/momeni2  1/4`,
    },
    {
      source: "Suresh 2017, Section II",
      columns: { compressors: cells("momeni1", "momeni2") },
      figures: `
        mul/suresh:width=4,design=1  2
        mul/suresh:width=4,design=2  1`,
    },
    ...waveform(14, 0, [
      [0n, 0n, "0"],
      [4n, 5n, "20"],
    ]),
    ...approximate(16, 1, ["24", "2550", "25611[low]", "53985[low]"]),
    ...approximate(18, 2, ["8", "2526[wiring]", "25619[low]", "53977[low]"]),
    ...approximate(20, 3, ["8", "2550", "25611[low]", "53985[low]"]),
    ...approximate(22, 4, ["8", "2550", "25611[low]", "53985[low]"]),
    {
      source: "Suresh 2017, Table VI",
      inputs: "0 × 0",
      columns: { deviation: output(0n, 0n) },
      figures: `
        mul/suresh:width=8,design=0  0
        mul/suresh:width=8,design=1  24
        mul/suresh:width=8,design=2  8
        mul/suresh:width=8,design=3  8
        mul/suresh:width=8,design=4  8`,
    },
  ],
  rankings: [hardware],
};
