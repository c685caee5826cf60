import { cellCircuit } from "../../blocks/cell.js";
import { tableCell } from "../../blocks/table-cell.js";
import { asDescribedIn, ESPOSITO } from "../citations.js";
import { define } from "../definition.js";
import { choice } from "../parameters.js";

const TABLES = [
  "0112 1223 1223 6774 1223 2330 2330 7445",
  "0112 1223 1003 0332 3225 2554 2334 3445",
  "0112 1223 1003 0336 3221 2114 2334 3445",
  "0110 3223 3223 0114 1001 2336 2336 1445",
];

export const marimuthuCell = define({
  id: "cell/marimuthu",
  title: "Marimuthu's approximate 5:3 counters",
  citation: asDescribedIn(
    ESPOSITO,
    'R. Marimuthu, Y. E. Rezinold and P. Mallick, "Design and Analysis of Multiplier Using Approximate 15-4 Compressor", IEEE Access 5, 2017',
  ),
  fidelity: "reconstruction",
  note: "The function is the printed truth table. The gates are derived from it, and are not the authors'.",
  parameters: { variant: choice("the counter", [1, 2, 3, 4]) },
  build: ({ variant }) => cellCircuit(tableCell(TABLES[variant - 1])),
});
