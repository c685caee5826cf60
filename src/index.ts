export { catalog, design, type CatalogEntry } from "./catalog/index.js";
export type { Circuit, Port } from "./circuit/circuit.js";
export { evaluate } from "./circuit/evaluate.js";
export type { Operation } from "./circuit/operation.js";
export { InexactError, type ErrorCode } from "./support/errors.js";
