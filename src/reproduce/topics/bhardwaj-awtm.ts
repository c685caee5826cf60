import type { CostFigure } from "../../analysis/cost/figures.js";
import { evaluate } from "../../circuit/evaluate.js";
import {
  error,
  errors,
  finalAdderBits,
  fullAdders,
  halfAdders,
  output,
  relativeErrorShare,
  stages,
} from "../measures.js";
import type { Estimator, Measure, Table, Topic } from "../topic.js";

const [A, B] = [44763n, 46823n];

const relativeError: Measure = ({ circuit }) => ({
  value: Math.abs(Number(evaluate(circuit, [A, B]) - A * B) / Number(A * B)),
  method: "exhaustive",
});

const columns = { mred: error("mred"), ap99: relativeErrorShare(0, 0.01) };

/** The paper takes all pairs of 5,000 random operands. Pairs that share an operand are not independent samples. */
function operandsFrom(min: number): Omit<Table, "figures"> {
  return {
    source: "Bhardwaj 2014, Table II",
    inputs: `operands from ${min} up`,
    samples: 5000,
    options: { distribution: [{ min }, { min }], method: "sample" },
    columns,
    note: "The paper's model shrinks its blocks to suit the operands, and does not say how.",
  };
}

/** Against our exact Wallace multiplier of the same width. */
function saving(figure: CostFigure): Estimator {
  return async (circuit, bench) => {
    const [ours, exact] = [
      await bench.cost(circuit),
      await bench.cost(bench.circuit("mul/wallace:width=16,adder=rca")),
    ];
    return 1 - ours[figure] / exact[figure];
  };
}

export const bhardwajAwtm: Topic = {
  name: "bhardwaj-awtm",
  tables: [
    {
      ...operandsFrom(2),
      figures: `
        mul/awtm:width=16,mode=1,aware=1  5.26%  27.34%
        mul/awtm:width=16,mode=2,aware=1  3.42%  46.18%
        mul/awtm:width=16,mode=3,aware=1  0.46%  91.58%
        mul/awtm:width=16,mode=4,aware=1  0.13%  98.44%`,
    },
    {
      ...operandsFrom(1001),
      figures: `
        mul/awtm:width=16,mode=1  4.59%   28.18%
        mul/awtm:width=16,mode=2  3.16%   46.04%
        mul/awtm:width=16,mode=3  0.29%   94.28%
        mul/awtm:width=16,mode=4  0.035%  99.72%`,
    },
    {
      source: "Bhardwaj 2014, section VII-A (RTL)",
      samples: 10_000,
      columns,
      figures: "mul/awtm:width=16,mode=4  0.16%  98.56%",
    },
    { source: "Bhardwaj 2014, section VII-A", columns: errors("mred"), figures: "mul/udm:width=16  3.32%" },
    {
      source: "Bhardwaj 2014, section IV-A",
      inputs: `${A} × ${B}`,
      columns: { output: output(A, B), red: relativeError },
      figures: "mul/awtm:width=16,mode=4  2095818747[nibble]  0.0056%",
      footnotes: { nibble: "0x7CEBA7FB is a misprint for 0x7CEBA7FD, since the low four bits are exact." },
    },
    {
      source: "Bhardwaj 2014, section VI",
      columns: { full_adders: fullAdders, half_adders: halfAdders, stages, final_adder_width: finalAdderBits },
      figures: `
        mul/awtm-block:width=8  23[final]  13[final]  3[tree]  6[tree]
        mul/wallace:width=8     48[final]  25[final]  4        11`,
      footnotes: {
        final: "The paper's count appears to include the final adder.",
        tree: "The paper's own tree is not given; ours has the same function.",
      },
    },
  ],
  rankings: [
    {
      source: "Bhardwaj 2014, Table IV",
      designs: "the four modes at 16 bits",
      columns: {
        area_saving: saving("area"),
        dynamic_power_saving: saving("power"),
      },
      figures: `
        mul/awtm:width=16,mode=1  0.3449  0.434
        mul/awtm:width=16,mode=2  0.3191  0.4146
        mul/awtm:width=16,mode=3  0.2989  0.3968
        mul/awtm:width=16,mode=4  0.279   0.379`,
    },
  ],
};
