import { cost } from "../../analysis/cost/cost.js";
import { pathDelays } from "../../analysis/latency/path-timing.js";
import { rowCounts } from "../../blocks/cell-rows.js";
import { describeSpec } from "../../catalog/index.js";
import type { Circuit } from "../../circuit/circuit.js";
import { evaluateOutputs } from "../../circuit/evaluate.js";
import { encodeFloat } from "../../circuit/float-format.js";
import { sum } from "../../support/arrays.js";
import { count, derived, formula } from "../measures.js";
import type { Estimator, Measure, Ranking, Table, Topic } from "../topic.js";

const FLOAT = "Ghabeli, floating point";
const MAC = "Ghabeli 2022";
const footnotes = { tables: "It does not follow from the paper's own tables." };

const settingOf = ({ name }: Circuit, parameter: string): number => Number(describeSpec(name)!.values[parameter]);
const mean = (values: readonly number[]): number => sum(values) / values.length;

function portValue(circuit: Circuit, name: string, operands: readonly number[]): number {
  return Number(evaluateOutputs(circuit, operands)[circuit.outputs.findIndex((port) => port.name === name)]);
}

const floatHardware: Ranking = {
  source: `${FLOAT}, Table III`,
  designs: "binary32 multipliers",
  columns: { area: "area", power: "power", delay: "delay" },
  figures: `
        fpmul/spm:width=32,comp=6-2       8024.3   2984.8   3.06
        fpmul/spm:width=32,comp=5-2       7181.5   2690.9   2.99
        fpmul/mpm:width=32,comp=6-2       25934.7  11114.6  4.37
        fpmul/mpm:width=32,comp=5-2       25098.2  10819.2  4.37
        fpmul/exact:width=32,round=trunc  19462.1  8844     4.20`,
};

/** With the two designs that the paper only cites, and the mean delays of its Table IV. */
const floatTables: Ranking = {
  ...floatHardware,
  figures: `
        spm:6-2    8024.3   2984.8   3.06
        spm:5-2    7181.5   2690.9   2.99
        mpm:6-2    25934.7  11114.6  3.5
        mpm:5-2    25098.2  10819.2  3.47
        exact      19462.1  8844     4.2
        dimeo      7495.8   3471.7   2.71`,
};

const keyOf = (spec: string): string => spec.replace(/^fpmul\/|width=32,comp=|:width.*trunc/g, "");

function floatSaving(against: string, ...metrics: string[]): Measure {
  return derived(floatTables, (spec, read) => {
    const product = (design: string): number => metrics.reduce((total, metric) => total * read(design, metric), 1);
    return 1 - product(keyOf(spec)) / product(against);
  });
}

/** The integers from 0 up to this one are all fast, whatever the other operand. */
const shortIntegerLimit = count((_, circuit) => {
  const patternOf = (value: number): number => encodeFloat(circuit.float!, value);
  let limit = 0;
  while (portValue(circuit, "slow", [limit + 1, Math.PI].map(patternOf)) === 0) limit++;
  return limit;
});

const floatFigures: Table[] = [
  {
    source: `${FLOAT}, Section IV`,
    inputs: "integers from 0",
    columns: { short_integer_limit: shortIntegerLimit },
    figures: `
        fpmul/mpm:width=32,comp=5-2  96
        fpmul/mpm:width=32,comp=6-2  99[loose]`,
    footnotes: { loose: "The claim holds, but is not tight: the same flag accepts every integer up to 128." },
  },
  {
    source: `${FLOAT}, Tables II and IV`,
    columns: { delay_avg: () => ({ value: mean([4.37, 3.18, 2.88]), method: "derived" }) },
    figures: "fpmul/mpm:width=32,comp=5-2  3.47",
    note: "It is the plain mean of the three paths' delays. On uniform fractions nearly every input takes the longest.",
  },
  {
    source: `${FLOAT}, Section IV`,
    columns: {
      delay_saving: floatSaving("exact", "delay"),
      power_saving_on_dimeo: floatSaving("dimeo", "power"),
      area_saving_on_dimeo: floatSaving("dimeo", "area"),
      pdp_saving_on_6_2: floatSaving("mpm:6-2", "power", "delay"),
      adp_saving_on_6_2: floatSaving("mpm:6-2", "area", "delay"),
      delay_saving_on_6_2: floatSaving("mpm:6-2", "delay"),
    },
    figures: `
        fpmul/mpm:width=32,comp=5-2  17.38%  -       -      3.49%[named]  4.05%[named]  2.06%[tables]
        fpmul/mpm:width=32,comp=6-2  16.6%   -       -      -             -             -
        fpmul/spm:width=32,comp=5-2  -       22.49%  4.19%  -             -             -
        fpmul/spm:width=32,comp=6-2  -       14.02%  -      -             -             -`,
    footnotes: { ...footnotes, named: "The paper calls these two gains power and area, without their delay." },
  },
];

const LOOP = "The delay is that of the accumulators' loop, without the read-out.";

/** Cycles are simulated one by one, and a short stream is enough to put the designs in order. */
function briefCost(figure: "area" | "power"): Estimator {
  return async (circuit, bench) => {
    const options = { samples: Math.min(512, bench.effort.cycles), asDrawn: true, signal: bench.options.signal };
    return (await bench.once(["brief cost", circuit.name], () => cost(circuit, options)))[figure];
  };
}

const macHardware: Ranking = {
  source: `${MAC}, Tables 1 and 2`,
  designs: "multiply-accumulate units of 8 to 32 bits",
  columns: {
    area: briefCost("area"),
    power: briefCost("power"),
    delay: (circuit) => pathDelays(circuit, [{ held: {}, ends: [] }])[0],
  },
  figures: `
        mac/merged:width=8,stage=4                4983.1     15.28   0.66
        mac/merged:width=8,stage=3                5218.3     15.73   0.59
        mac/merged:width=8,stage=2                5774.16    17.33   0.54
        mac/vls:width=8,type=2b                   5907.43    16.54   0.73
        mac/vls:width=8,type=2a                   6834.13    18.6    0.73
        mac/merged:width=8,stage=1                7039.53    20.84   0.47
        mac/vls:width=8,type=1b                   9818.03    23.41   0.51
        mac/merged:width=8,stage=0                9843.12    25.48   0.43
        mac/merged:width=8,stage=0,merge=single   12013.23   32.56   0.37
        mac/vls:width=8,type=3                    7792.96    18.87   0.58
        mac/merged42:width=8,comp=exact           6958.78    18.75   0.53
        mac/merged42:width=8,comp=ha-lee          9008.16    22.31   0.50
        mac/merged:width=16,stage=6               17879.11   55.17   0.85
        mac/merged:width=16,stage=5               18656.84   57.9    0.81
        mac/vls:width=16,type=2b                  20018.65   60.34   0.91
        mac/vls:width=16,type=2a                  20812.85   62.36   0.91
        mac/merged:width=16,stage=4               21110.76   62.48   0.71
        mac/merged:width=16,stage=3               21781.08   65.41   0.66
        mac/merged:width=16,stage=2               24518.81   72.79   0.57
        mac/merged:width=16,stage=1               28817.48   82.74   0.51
        mac/vls:width=16,type=1b                  37592.01   107.8   0.53
        mac/merged:width=16,stage=0               38098.48   104.83  0.47
        mac/merged:width=16,stage=0,merge=single  48005.1    137.43  0.43
        mac/vls:width=16,type=3                   25328.68   59.63   0.63
        mac/merged42:width=16,comp=exact          21427.5    59.61   0.57
        mac/merged42:width=16,comp=ha-lee         25620.33   61.55   0.54
        mac/merged:width=32,stage=8               66070.82   202.64  1.10
        mac/merged:width=32,stage=7               67028.86   209.14  1.06
        mac/vls:width=32,type=2b                  68268.37   215.88  1.15
        mac/vls:width=32,type=2a                  68593.73   217.86  1.15
        mac/merged:width=32,stage=6               71722.67   229.36  0.94
        mac/merged:width=32,stage=5               75602.68   236.45  0.88
        mac/merged:width=32,stage=4               77502.31   249.32  0.79
        mac/merged:width=32,stage=3               78316.11   254.14  0.72
        mac/merged:width=32,stage=2               81337.64   285.41  0.60
        mac/merged:width=32,stage=1               87082.01   289.87  0.52
        mac/merged:width=32,stage=0               94183.48   341.05  0.49
        mac/vls:width=32,type=1b                  100901.58  293.37  0.58
        mac/merged:width=32,stage=0,merge=single  108421.31  359.68  0.47
        mac/vls:width=32,type=3                   81790.01   223.81  0.68
        mac/merged42:width=32,comp=exact          67956.33   212.86  0.61
        mac/merged42:width=32,comp=ha-lee         101170.49  295.17  0.57`,
  note: `The widths set most of the order of area and power. ${LOOP}`,
};

const shortPaths: Ranking = {
  source: `${MAC}, Tables 1 and 2`,
  designs: "speculative multiply-accumulate units of 8 to 32 bits",
  columns: { delay_short: (circuit) => pathDelays(circuit, [{ held: { slow: 0 }, ends: [] }])[0] },
  figures: `
        mac/vls:width=8,type=2b   0.58
        mac/vls:width=8,type=2a   0.58
        mac/vls:width=8,type=1b   0.41
        mac/vls:width=8,type=3    0.49
        mac/vls:width=16,type=2b  0.74
        mac/vls:width=16,type=2a  0.74
        mac/vls:width=16,type=1b  0.46
        mac/vls:width=16,type=3   0.54
        mac/vls:width=32,type=2b  0.96
        mac/vls:width=32,type=2a  0.96
        mac/vls:width=32,type=1b  0.50
        mac/vls:width=32,type=3   0.57`,
  note: LOOP,
};

/** The mean saving over pairs of a design and its rival. */
function macSavings(pairsOf: (spec: string) => (readonly [string, string])[]): Table["columns"] {
  const saving = (metric: string): Measure =>
    derived(macHardware, (spec, read) =>
      mean(pairsOf(spec).map(([own, rival]) => 1 - read(own, metric) / read(rival, metric))),
    );
  return { area_saving: saving("area"), power_saving: saving("power") };
}

const overWidths = (own: string, rival: string): Table["columns"] =>
  macSavings(() => [8, 16, 32].map((width) => [own.replace("N", `${width}`), rival.replace("N", `${width}`)]));

const macFigures: Table[] = [
  {
    source: `${MAC}, Section 2 and Table 1`,
    columns: {
      merged_rows: formula((circuit) => rowCounts(settingOf(circuit, "width"))[settingOf(circuit, "stage")]),
      stages: formula((circuit) => rowCounts(settingOf(circuit, "width")).length - 1),
    },
    figures: `
        mac/merged:width=8,stage=0   8  -
        mac/merged:width=8,stage=1   6  -
        mac/merged:width=8,stage=2   4  -
        mac/merged:width=8,stage=3   3  -
        mac/merged:width=8,stage=4   2  4
        mac/merged:width=16,stage=6  -  6
        mac/merged:width=32,stage=8  -  8`,
  },
  {
    source: `${MAC}, Section 3.2`,
    columns: {
      stages_skipped: formula((circuit) => {
        const width = settingOf(circuit, "width");
        return rowCounts(width).length - rowCounts(width / 2).length;
      }),
    },
    figures: `
        mac/vls:width=8,type=2a   2
        mac/vls:width=16,type=2a  2
        mac/vls:width=32,type=2a  2`,
  },
  {
    source: `${MAC}, Section 4`,
    inputs: "the mean over the widths, against comp=ha-lee",
    columns: overWidths("mac/vls:width=N,type=3", "mac/merged42:width=N,comp=ha-lee"),
    figures: "mac/vls:type=3  11.26%  13.59%[tables]",
    footnotes,
  },
  {
    source: `${MAC}, Section 4`,
    inputs: "the mean over the widths, against type 2a",
    columns: overWidths("mac/vls:width=N,type=2b", "mac/vls:width=N,type=2a"),
    figures: "mac/vls:type=2b  5.95%  5.07%",
  },
  {
    source: `${MAC}, Section 4`,
    inputs: "the mean against the two designs of stage 0",
    columns: macSavings((spec) =>
      ["", ",merge=single"].map((merge) => [spec, spec.replace("vls", "merged").replace("type=1b", `stage=0${merge}`)]),
    ),
    figures: `
        mac/vls:width=8,type=1b   9.26%           18.11%
        mac/vls:width=16,type=1b  18.11%[tables]  -`,
    footnotes,
  },
];

const carryOf = (port: string): Measure => count((_, circuit) => portValue(circuit, port, [34, 25]));

const boothFigures: Table = {
  source: "John, Section IV",
  inputs: "34 × 25",
  columns: { true_carry: carryOf("carry"), estimated_carry: carryOf("estimate") },
  figures: "mul/vlsbm:width=16,z=4,radix=8  0  1",
  note: "The paper's only vector. It gives neither z nor the estimator, so this does not identify the design.",
};

export const variableLatency: Topic = {
  name: "variable-latency",
  tables: [...floatFigures, ...macFigures, boothFigures],
  rankings: [floatHardware, macHardware, shortPaths],
};
