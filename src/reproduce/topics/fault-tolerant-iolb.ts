import { faults } from "../../analysis/faults/faults.js";
import type { Measure, Topic } from "../topic.js";

const reliability: Measure = async ({ circuit, bench }) => {
  const { core } = await faults(circuit, { sites: "core", signal: bench.options.signal });
  return { value: core.stuckAt.reliability, method: "sampled" };
};

/** How much more of a figure the checkers take, or with a `sign` of −1, how much less. */
function change(figure: "area" | "delay" | "power", sign: 1 | -1): Measure {
  return async ({ spec, circuit, bench }) => {
    const bare = bench.circuit(spec.replace(/protect=.*/, "protect=none"));
    const ratio = (await bench.cost(circuit))[figure] / (await bench.cost(bare))[figure];
    return { value: sign * (ratio - 1), method: "model" };
  };
}

export const faultTolerantIolb: Topic = {
  name: "fault-tolerant-iolb",
  tables: [
    {
      source: "Samreen 2017, Section V",
      columns: { reliability },
      figures: "mul/iolb:width=8,protect=xor-not  68%",
      note: "The paper defines neither the measure nor the faults. Ours is for stuck-at faults in the original gates alone, and any likeness is chance.",
      notComparable: true,
    },
    {
      source: "Samreen 2017, Abstract",
      columns: { area_overhead: change("area", 1), power_saving: change("power", -1), speed_gain: change("delay", -1) },
      figures: "mul/iolb:width=8,protect=xor-not  23.2%  31.1%  40.1%",
      note: "The paper states no width, baseline or method. Ours are against the same multiplier without checkers, which cannot be the larger or the slower.",
      notComparable: true,
    },
  ],
};
