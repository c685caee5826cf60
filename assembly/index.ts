// The core module. A folder with an index.ts of its own is another module, which is loaded only by what needs it.
export { heapStart } from "./heap";
export { countByMagnitude, countHistogram, countWithin } from "./statistics/breakdowns";
export { addToCells, appendCellBits } from "./statistics/error-map";
export { runGates } from "./gates/gates";
export { countOnes, keepCounting, markFirst, startCounting } from "./statistics/planes";
export { findLarger, sumNarrowPowers, sumRelative, sumWidePowers } from "./statistics/statistics";
export { planesToBytes, planesToLanes } from "./block/transpose";
export { addWeightedPlane, scoreTables } from "./gates/truth-tables";
export { addMoments, deriveColumns, shiftInLanes } from "./statistics/moments";
export { lanesToPlanes } from "./inputs/operands";
export { fitToCubes, pickEntries, randomWords } from "./inputs/random";
export { fillDenseReciprocals } from "./sweeps/dense/reciprocals";
export { startDenseRow, tallyDenseBlock } from "./sweeps/dense/rows";
export { tallySplitRows } from "./sweeps/split/rows";
export { clockRegisters } from "./gates/registers";
export { runFaulty, spreadVectors, tallyFaults } from "./gates/faults";
