export { reportText, type AnyReport, type ReportFormat } from "./report-text.js";
export { bibtex } from "./tables/bibtex.js";
export type { TableOptions } from "./tables/comparison.js";
