export { readDataSet } from "./networks/read-data-set.js";
export { readModel } from "./networks/read-model.js";
export { readCircuit, type ReadFileOptions } from "./read-circuit.js";
export { readHistogram, readTrace } from "./read-sheets.js";
export { writeCircuit } from "./write-circuit.js";
