// The kernels take pointers and numbers, and allocate nothing: the host lays out memory from here up.
export function heapStart(): usize {
  return __heap_base;
}

export { countByMagnitude, countHistogram, countWithin } from "./breakdowns";
export { addToCells, appendCellBits } from "./error-map";
export { runGates } from "./gates";
export { countOnes, keepCounting, markFirst, startCounting } from "./planes";
export { findLarger, sumNarrowPowers, sumRelative, sumWidePowers } from "./statistics";
export { planesToBytes, planesToLanes } from "./transpose";
export { addWeightedPlane, scoreTables } from "./truth-tables";
export { addMoments, deriveColumns, shiftInLanes } from "./moments";
export { lanesToPlanes } from "./operands";
export { fitToCubes, pickEntries, randomWords } from "./random";
export { tallyDenseRow } from "./dense-blocks";
export { startDenseRow, writeReciprocals } from "./dense-row";
export { startWideRow } from "./dense-wide";
export { tallySplitRows } from "./split";
export { clockRegisters } from "./registers";
export { convolveByTable, multiplyByTable } from "./tables";
export { runFaulty, spreadVectors, tallyFaults } from "./faults";
