export { bibtex } from "./bibtex.js";
export type { TableOptions } from "./comparison.js";
export { comparisonText, type TableFormat } from "./comparison-text.js";
