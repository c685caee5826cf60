import { cellError, errors, negated } from "../measures.js";
import type { Topic } from "../topic.js";

/** Pin a takes a complemented partial product. */
const PINS = { a: 3 / 4 };

export const krishnaSignFocused: Topic = {
  name: "krishna-sign-focused",
  tables: [
    {
      source: "Krishna 2025, Table 2",
      inputs: "P(a) = 3/4, P(b) = P(c) = 1/4",
      columns: { er: cellError("er", PINS), mean_deficit: negated(cellError("bias", PINS)) },
      figures: `
        cell/sf3:kind=esposito  0.3437            0.3906
        cell/sf3:kind=guo       0.1406            0.1875
        cell/sf3:kind=strollo   0.7500            0.7500
        cell/sf3:kind=du24      0.2813            -0.2813
        cell/sf3:kind=du22      0.2031            -0.0781
        cell/sf3:kind=krishna   0.0140[misprint]  -0.0468`,
      footnotes: { misprint: "A misprint for 0.1406, which the paper's own truth table gives." },
    },
    {
      source: "Krishna 2025, Table 4",
      columns: errors("er", "nmed", "mred"),
      figures: `
        mul/krishna:width=8,cell3=strollo,cell4=sat   98.47%  1.128%  32.80%
        mul/krishna:width=8,cell3=guo,cell4=sat       98.95%  0.829%  30.00%
        mul/krishna:width=8,cell3=esposito,cell4=sat  99.42%  0.786%  35.25%
        mul/krishna:width=8,cell3=du22,cell4=sat      98.15%  0.731%  26.84%
        mul/krishna:width=8,cell3=krishna,cell4=sat   98.04%  0.682%  26.29%`,
      note: "The wiring is a reconstruction from the prose, and no reading of it gives the printed figures.",
    },
  ],
  rankings: [
    {
      source: "Krishna 2025, Table 5",
      designs: "8-bit signed multipliers",
      columns: { delay_ns: "delay", area_um2: "area", power_uw: "power" },
      figures: `
        mul/krishna:width=8,cell3=strollo,cell4=sat   2.32  1386.62  129.96
        mul/krishna:width=8,cell3=guo,cell4=sat       2.49  1164.34  116.05
        mul/krishna:width=8,cell3=esposito,cell4=sat  2.17  1242.07  136.95
        mul/krishna:width=8,cell3=du22,cell4=sat      2.54  1013.07  110.42
        mul/krishna:width=8,cell3=krishna,cell4=sat   2.1   809.23   94.52
        mul/baugh-wooley:width=8                      3.28  2204.75  178.1`,
      note: "The wiring is a reconstruction, in which the designs differ by one cell.",
    },
  ],
};
