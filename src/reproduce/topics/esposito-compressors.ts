import type { PlacedCell, Structure } from "../../circuit/structure.js";
import { range, sum } from "../../support/arrays.js";
import { cellError, count, error, negated, stages } from "../measures.js";
import { UNSTATED_SAMPLES, type Ranking, type Table, type Topic } from "../topic.js";

/** Cells on partial products, of which the last may be complemented. */
function cellTable(source: string, figures: string, { complemented = false } = {}): Table {
  const pins = (count: number): number[] =>
    range(count).map((pin) => (complemented && pin === count - 1 ? 3 / 4 : 1 / 4));
  return {
    source: `Esposito 2018, ${source}`,
    inputs: `pins that are 1 with probability 1/4${complemented ? ", the last with 3/4" : ""}`,
    columns: { er: cellError("er", pins), me: negated(cellError("bias", pins)) },
    figures,
    footnotes: { table: "The paper's own truth table gives 66/256." },
  };
}

function multiplierTable(source: string, figures: string): Table {
  return {
    source: `Esposito 2018, ${source}`,
    samples: UNSTATED_SAMPLES,
    columns: { er: error("er"), me: negated(error("bias")), noeb: error("noeb") },
    figures,
    footnotes: {
      column1: "The circuit measured probably also ORs the two bits of column 1, against the paper's Eq. 35.",
      routing: "The routing of the complemented bits is not published.",
      precision: "It is within the 1% that the paper claims for its Monte Carlo runs, which may have been short.",
      noeb: "Probably a misprint of 1.68.",
      signed: "The signed form is not published. Its ER and mean error agree.",
      digits: "Probably 1.12e10 with two digits swapped. ER and NoEB agree.",
    },
  };
}

function synthesised(width: number, figures: string): Ranking {
  return {
    source: "Esposito 2018, Table X",
    designs: `${width}-bit multipliers`,
    parameters: "adder=kogge-stone",
    columns: { delay_ps: "delay", area_um2: "area", power_uw_per_mhz: "power" },
    figures,
  };
}

/** The paper's worked example is column 12 of the first step. */
const exampleCells = ({ trees }: Structure, prefix: string): PlacedCell[] =>
  trees[0].steps[0].cells.filter(({ name, column }) => column === 12 && name.startsWith(prefix));

export const espositoCompressors: Topic = {
  name: "esposito-compressors",
  tables: [
    cellTable("Eq. 9", "cell/esposito:inputs=2  1/16  1/16"),
    cellTable("Eq. 14", "cell/esposito:inputs=3  1/64  1/64"),
    cellTable("Eq. 18", "cell/esposito:inputs=4  13/256  14/256"),
    cellTable("Eq. 22", "cell/esposito:inputs=5  43/1024  44/1024"),
    cellTable("Eq. 26", "cell/esposito:inputs=6  316/4096  336/4096"),
    cellTable("Table I", "cell/venkatachalam:inputs=2  1/16  -1/16"),
    cellTable("Section III-B", "cell/venkatachalam:inputs=3  1/16  1/16"),
    cellTable(
      "Section III-C",
      `
        cell/momeni2                 100/256  -62/256
        cell/venkatachalam:inputs=4  37/256   37/256
        cell/akbari4                 37/256   38/256`,
    ),
    cellTable(
      "Table VII",
      `
        cell/esposito:inputs=7   6.5%   0.07
        cell/esposito:inputs=8   9.9%   0.11
        cell/esposito:inputs=9   9.1%   0.10
        cell/esposito:inputs=10  12.4%  0.14
        cell/esposito:inputs=11  11.3%  0.13
        cell/esposito:inputs=12  14.5%  0.16
        cell/esposito:inputs=13  13.7%  0.15
        cell/esposito:inputs=14  16.8%  0.19
        cell/esposito:inputs=15  15.8%  0.18
        cell/esposito:inputs=16  18.8%  0.22
        cell/esposito:inputs=17  18.1%  0.21
        cell/esposito:inputs=18  21.1%  0.25
        cell/esposito:inputs=19  20.1%  0.23
        cell/esposito:inputs=20  22.9%  0.27`,
    ),
    cellTable("Tables VIII, IX", "cell/esposito:inputs=4  31/256  34/256", { complemented: true }),
    cellTable(
      "Table IX",
      `
        cell/esposito:inputs=2  18.7%  0.19
        cell/esposito:inputs=3  4.7%   0.047
        cell/esposito:inputs=5  7.13%  0.074
        cell/esposito:inputs=6  14.7%  0.16`,
      { complemented: true },
    ),
    cellTable(
      "Section III-G",
      `
        cell/momeni2                 60/256  6/256
        cell/venkatachalam:inputs=4  63/256  63/256
        cell/akbari4                 63/256  64/256[table]`,
      { complemented: true },
    ),
    {
      source: "Esposito 2018, Section IV",
      columns: {
        stages,
        column12_full_adders: count((structure) => exampleCells(structure, "full-adder").length),
        column12_approx_inputs: count((structure) =>
          sum(exampleCells(structure, "esposito").map(({ inputs }) => inputs)),
        ),
      },
      figures: `
        mul/dadda:width=12                     5  -  -
        mul/esposito:width=12,steps=1,trunc=0  4  2  3
        mul/esposito:width=12,steps=2,trunc=0  3  -  -`,
    },
    // Most mean errors of this table are rounded to two digits and padded with a 0, which is left out here.
    multiplierTable(
      "Table XI",
      `
        mul/esposito:width=8,steps=1,trunc=0   0.22[column1]  2.25e1    9.93
        mul/esposito:width=8,steps=1,trunc=1   0.97           2.1e2     8.03
        mul/esposito:width=8,steps=2,trunc=0   0.49           3.5e2     6.35
        mul/esposito:width=8,steps=2,trunc=1   0.97           5.1e2     6.17
        mul/sdlc:width=8,depth=2               0.49           2.3e2     7.03
        mul/sdlc:width=8,depth=3               0.66           6.6e2     5.7
        mul/sdlc:width=8,depth=4               0.78           2.1e3     4.06
        mul/rehman:width=8,variant=2           0.81           1.36e3    4.77
        mul/rehman:width=8,variant=3           0.47           3.62e3    2.68
        mul/rehman:width=8,variant=4           0.47           1.8e3     3.69
        mul/rehman:width=8,variant=5           1.00           -7.17e3   0.68[noeb]
        mul/udm:width=8                        0.47           9.0e2     4.69
        mul/esposito:width=12,steps=1,trunc=0  0.36[column1]  6.5e2     13.34[column1]
        mul/esposito:width=12,steps=1,trunc=1  1.00           5.5e3     11.37
        mul/esposito:width=12,steps=2,trunc=0  0.76           3.6e4     7.68
        mul/esposito:width=12,steps=2,trunc=1  1.00           4.0e4     7.64
        mul/sdlc:width=12,depth=2              0.71           1.6e4     8.98
        mul/sdlc:width=12,depth=3              0.88           1.2e5     6.23
        mul/sdlc:width=12,depth=4              0.93           3.7e5     4.74
        mul/rehman:width=12,variant=2          0.94           3.5e5     4.76
        mul/rehman:width=12,variant=3          0.68           9.34e5    2.68
        mul/rehman:width=12,variant=4          0.68           4.6e5     3.69
        mul/rehman:width=12,variant=5          1.00           -1.85e6   0.68[noeb]
        mul/udm:width=12                       0.68           2.3e5     4.69
        mul/esposito:width=16,steps=1,trunc=0  0.54[column1]  2.6e4     16.31
        mul/esposito:width=16,steps=1,trunc=1  1.00           1.3e5     14.77
        mul/esposito:width=16,steps=2,trunc=0  0.91           2.6e6     9.76
        mul/esposito:width=16,steps=2,trunc=1  1.00           2.7e6     9.74
        mul/sdlc:width=16,depth=2              0.84           1.0e6     10.97
        mul/sdlc:width=16,depth=3              0.95           7.7e6     8.24
        mul/sdlc:width=16,depth=4              0.98           4.8e7     5.72
        mul/rehman:width=16,variant=2          0.98           8.9e7     4.76
        mul/rehman:width=16,variant=3          0.81           2.39e8    2.68
        mul/rehman:width=16,variant=4          0.81           1.2e8     3.69
        mul/rehman:width=16,variant=5          1.00           -4.74e8   0.68[noeb]
        mul/udm:width=16                       0.81           6.0e7     4.68
        mul/esposito:width=20,steps=1,trunc=0  0.67[column1]  8.7e5     19.31
        mul/esposito:width=20,steps=1,trunc=1  1.00           3.1e6     18.2
        mul/esposito:width=20,steps=2,trunc=0  0.97           2.8e8     10.92
        mul/esposito:width=20,steps=2,trunc=1  1.00           2.8e8     10.92
        mul/sdlc:width=20,depth=2              0.91           6.7e7     12.97
        mul/sdlc:width=20,depth=3              0.98           7.6e8     9.64
        mul/sdlc:width=20,depth=4              1.00           6.2e9     6.72
        mul/rehman:width=20,variant=2          1.00           2.3e10    4.76
        mul/rehman:width=20,variant=3          0.89           6.12e10   2.68
        mul/rehman:width=20,variant=4          0.89           3.1e10    3.68
        mul/rehman:width=20,variant=5          1.00           -1.21e11  0.68[noeb]
        mul/udm:width=20                       0.89           1.5e10    4.68`,
    ),
    multiplierTable(
      "Table XII",
      `
        mul/esposito:width=8,steps=1,trunc=0,signed=1   0.30           4.23e1           9.47
        mul/esposito:width=8,steps=1,trunc=1,signed=1   0.96           2.26e2           7.89
        mul/esposito:width=8,steps=2,trunc=0,signed=1   0.84[routing]  8.74e2[routing]  5.59[routing]
        mul/esposito:width=8,steps=2,trunc=1,signed=1   0.99           1.04e3[routing]  5.46[routing]
        mul/sdlc:width=8,depth=2,signed=1               0.72           4.87e2           6.40
        mul/sdlc:width=8,depth=3,signed=1               0.87           1.44e3           4.99
        mul/sdlc:width=8,depth=4,signed=1               0.99           6.88e3           3.05
        mul/rehman:width=8,variant=2,signed=1           0.99           1.12e4           1.67[signed]
        mul/rehman:width=8,variant=3,signed=1           0.94           1.22e4           2.16
        mul/rehman:width=8,variant=4,signed=1           0.94           1.14e4           2.24
        mul/rehman:width=8,variant=5,signed=1           1.00           1.17e4           2.05[signed]
        mul/udm:width=8,signed=1                        0.94           5.68e3           3.24
        mul/esposito:width=12,steps=1,trunc=0,signed=1  0.43           9.67e2           13.05[precision]
        mul/esposito:width=12,steps=1,trunc=1,signed=1  1.00           5.83e3           11.29
        mul/esposito:width=12,steps=2,trunc=0,signed=1  0.93           6.43e4[routing]  7.18[routing]
        mul/esposito:width=12,steps=2,trunc=1,signed=1  1.00           7.01e4[routing]  7.15[routing]
        mul/sdlc:width=12,depth=2,signed=1              0.85           3.24e4           8.36
        mul/sdlc:width=12,depth=3,signed=1              0.97           2.39e5           5.64
        mul/sdlc:width=12,depth=4,signed=1              1.00           9.21e5           3.94
        mul/rehman:width=12,variant=2,signed=1          1.00           2.86e6           1.67[signed]
        mul/rehman:width=12,variant=3,signed=1          0.98           3.12e6           2.16
        mul/rehman:width=12,variant=4,signed=1          0.98           2.92e6           2.24
        mul/rehman:width=12,variant=5,signed=1          1.00           3.02e6           2.05[signed]
        mul/udm:width=12,signed=1                       0.98           1.46e6           3.24
        mul/esposito:width=16,steps=1,trunc=0,signed=1  0.61           3.57e4           16.04
        mul/esposito:width=16,steps=1,trunc=1,signed=1  1.00           1.45e5           14.66
        mul/esposito:width=16,steps=2,trunc=0,signed=1  0.97[routing]  3.77e6[routing]  9.36[routing]
        mul/esposito:width=16,steps=2,trunc=1,signed=1  1.00           3.86e6[routing]  9.35[routing]
        mul/sdlc:width=16,depth=2,signed=1              0.92           2.10e6           10.35
        mul/sdlc:width=16,depth=3,signed=1              0.97           7.76e6           8.23
        mul/sdlc:width=16,depth=4,signed=1              1.00           9.01e7           5.17
        mul/rehman:width=16,variant=2,signed=1          1.00           7.32e8           1.67[signed]
        mul/rehman:width=16,variant=3,signed=1          1.00           8.00e8           2.16
        mul/rehman:width=16,variant=4,signed=1          1.00           7.47e8           2.24
        mul/rehman:width=16,variant=5,signed=1          1.00           7.75e8           2.05[signed]
        mul/udm:width=16,signed=1                       1.00           3.73e8           3.24
        mul/esposito:width=20,steps=1,trunc=0,signed=1  0.72           1.03e6           19.18
        mul/esposito:width=20,steps=1,trunc=1,signed=1  1.00           3.27e6           18.13
        mul/esposito:width=20,steps=2,trunc=0,signed=1  0.99           3.53e8[routing]  10.67
        mul/esposito:width=20,steps=2,trunc=1,signed=1  1.00           3.55e8[routing]  10.67
        mul/sdlc:width=20,depth=2,signed=1              0.96           1.34e8           12.34
        mul/sdlc:width=20,depth=3,signed=1              0.99           1.30e9           9.13
        mul/sdlc:width=20,depth=4,signed=1              1.00           1.21e10[digits]  6.20
        mul/rehman:width=20,variant=2,signed=1          1.00           1.87e11          1.67[signed]
        mul/rehman:width=20,variant=3,signed=1          1.00           2.05e11          2.16
        mul/rehman:width=20,variant=4,signed=1          1.00           1.91e11          2.24
        mul/rehman:width=20,variant=5,signed=1          1.00           1.99e11          2.05[signed]
        mul/udm:width=20,signed=1                       1.00           9.56e10          3.24`,
    ),
  ],
  rankings: [
    synthesised(
      8,
      `
        mul/dadda:width=8                     564  986   1.29
        mul/esposito:width=8,steps=1,trunc=0  500  524   0.81
        mul/esposito:width=8,steps=1,trunc=1  500  310   0.47
        mul/esposito:width=8,steps=2,trunc=0  419  428   0.72
        mul/esposito:width=8,steps=2,trunc=1  375  171   0.3
        mul/sdlc:width=8,depth=2              491  296   0.54
        mul/sdlc:width=8,depth=3              400  279   0.5
        mul/sdlc:width=8,depth=4              311  144   0.34
        mul/rehman:width=8,variant=2          596  1033  1.11
        mul/rehman:width=8,variant=3          543  710   0.95
        mul/rehman:width=8,variant=4          550  563   0.82
        mul/rehman:width=8,variant=5          560  618   0.99
        mul/udm:width=8                       522  493   0.76`,
    ),
    synthesised(
      12,
      `
        mul/dadda:width=12                     722  1379  1.94
        mul/esposito:width=12,steps=1,trunc=0  642  1041  1.65
        mul/esposito:width=12,steps=1,trunc=1  618  589   0.91
        mul/esposito:width=12,steps=2,trunc=0  550  681   1.22
        mul/esposito:width=12,steps=2,trunc=1  538  365   0.66
        mul/sdlc:width=12,depth=2              600  699   1.25
        mul/sdlc:width=12,depth=3              538  428   0.85
        mul/sdlc:width=12,depth=4              453  327   0.71
        mul/rehman:width=12,variant=2          760  1904  2.22
        mul/rehman:width=12,variant=3          675  1214  1.76
        mul/rehman:width=12,variant=4          687  1069  1.61
        mul/rehman:width=12,variant=5          675  1120  1.78
        mul/udm:width=12                       654  949   1.51`,
    ),
    synthesised(
      16,
      `
        mul/dadda:width=16                     800  2595  3.58
        mul/esposito:width=16,steps=1,trunc=0  746  1859  2.94
        mul/esposito:width=16,steps=1,trunc=1  730  1002  1.56
        mul/esposito:width=16,steps=2,trunc=0  667  1147  2.01
        mul/esposito:width=16,steps=2,trunc=1  650  700   1.29
        mul/sdlc:width=16,depth=2              695  1295  2.2
        mul/sdlc:width=16,depth=3              618  934   1.66
        mul/sdlc:width=16,depth=4              553  656   1.32
        mul/rehman:width=16,variant=2          860  3103  3.76
        mul/rehman:width=16,variant=3          800  2266  3.37
        mul/rehman:width=16,variant=4          769  2060  3.15
        mul/rehman:width=16,variant=5          800  2173  3.51
        mul/udm:width=16                       733  1716  2.67`,
    ),
    synthesised(
      20,
      `
        mul/dadda:width=20                     883  4049  5.82
        mul/esposito:width=20,steps=1,trunc=0  813  2853  4.51
        mul/esposito:width=20,steps=1,trunc=1  788  1482  2.35
        mul/esposito:width=20,steps=2,trunc=0  775  1760  3.18
        mul/esposito:width=20,steps=2,trunc=1  731  1022  1.9
        mul/sdlc:width=20,depth=2              782  1996  3.34
        mul/sdlc:width=20,depth=3              700  1499  2.63
        mul/sdlc:width=20,depth=4              615  1042  2.13
        mul/rehman:width=20,variant=2          923  4733  6.01
        mul/rehman:width=20,variant=3          850  3535  5.26
        mul/rehman:width=20,variant=4          850  3206  5
        mul/rehman:width=20,variant=5          845  3362  5.53
        mul/udm:width=20                       800  2713  4.24`,
    ),
  ],
};
