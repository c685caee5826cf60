export { readCircuit, type ReadFileOptions } from "./read-circuit.js";
