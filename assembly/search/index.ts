// The inner loop of `approximate`. src/search/annealer.ts is its host, and docs/approximate.md describes the method.
export { heapStart } from "../heap";
export { anneal, layOut, loadCircuit } from "./anneal";
