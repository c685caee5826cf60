export {
  catalog,
  describeSpec,
  design,
  designWith,
  type CatalogEntry,
  type DesignOptions,
  type SpecDescription,
} from "./catalog/index.js";
export type { Circuit, Port } from "./circuit/circuit.js";
export { evaluate } from "./circuit/evaluate.js";
export type { Operation } from "./circuit/operation.js";
export { configure, type Configuration } from "./support/configuration.js";
export { InexactError, type ErrorCode, type ErrorKind } from "./support/errors.js";
export { wordMessage, type Message, type NameOption } from "./support/messages.js";
export { analyze } from "./analysis/error/analyze.js";
export { check, miterFor } from "./analysis/bounds/check.js";
export type { CheckedBound, CheckOptions, CheckReport } from "./analysis/bounds/outcome.js";
export { createAnalyzer, type Analyzer, type AnalyzerOptions } from "./analysis/error/analyzer.js";
export type { Metric } from "./analysis/error/metrics.js";
export type { Report } from "./analysis/error/report.js";
export type { AnalyzeOptions, Plan } from "./analysis/error/request.js";
export type { Behaviour } from "./analysis/error/subject.js";
export type { Progress, RunOptions } from "./runtime/pool.js";
export { analyzeCell, type CellOptions, type CellReport } from "./analysis/cells/analyze-cell.js";
export type { TableScore } from "./analysis/cells/backends.js";
export type { PinProbabilities } from "./analysis/cells/pins.js";
export { scoreTables, type TableOptions } from "./analysis/cells/score-tables.js";
export type { OperandLaw } from "./analysis/inputs/laws.js";
export { runCycles } from "./circuit/cycles.js";
export {
  evaluateBatch,
  type BatchOperand,
  type BatchOptions,
  type BatchResults,
} from "./engine/batch/evaluate-batch.js";
export { errorMap, type ErrorMap, type ErrorMapOptions } from "./analysis/error/error-map.js";
export { errorProfile } from "./analysis/error/profile.js";
export type { CircuitSource } from "./analysis/explore/candidates.js";
export { compare, type CompareOptions, type Comparison } from "./analysis/explore/compare.js";
export { explore, type Exploration, type ExploreOptions } from "./analysis/explore/explore.js";
export type { Outcome } from "./analysis/explore/score.js";
