import tensors from "#wasm/tensors";
import { Multiplier } from "../../src/networks/multiplier.ts";
import { parseModel } from "../../src/networks/onnx/parse.ts";
import { planModel } from "../../src/networks/plan/plan.ts";
import { Executor } from "../../src/networks/run/executor.ts";
import { Machine } from "../../src/runtime/machine.ts";
import { kernelModule } from "../../src/runtime/wasm.ts";

const machine = new Machine(kernelModule(tensors));
const EXACT = new Multiplier();

/** Every output of a model for a batch, of which a report keeps only the largest. */
export async function scoresOf(file, batch, { multiplier = EXACT, backend = "simd" } = {}) {
  const model = await parseModel(file);
  const plan = planModel(model, model.graph.input.shape.slice(1));
  const executor = new Executor(plan, backend === "simd" ? () => machine.reset() : undefined);
  executor.load(Float32Array.from(batch));
  const tables = plan.layers.map((layer) => multiplier.tableFor(layer));
  return Array.from(executor.run({ tables, countsOperands: false }).scores);
}
