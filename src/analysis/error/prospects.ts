// Whether closed forms are worth loading and trying.
import { isNetlistComparison, isOperation, type Comparison } from "../../engine/comparison/comparison.js";
import { needsBreakdown } from "../../engine/scoring/tally.js";
import type { Request } from "./request.js";

/** A sweep that takes one thread no longer than this is as quick as they are. */
export const CLOSED_FORM_SECONDS = 0.5;

/** Against another circuit, a result much wider than the operands is taken for a product. */
export function isMultiplier(comparison: Comparison): boolean {
  if (!isNetlistComparison(comparison) || comparison.operands.length > 2) return false;
  const { design, reference, operands, resultBits } = comparison;
  const operation = isOperation(reference) ? reference : (design.operation ?? reference.operation);
  if (operation) return operation.kind === "mul" || operation.kind === "square";
  return operands.every(({ width }) => resultBits > width + 1);
}

/** Whether closed forms could give all that is asked for. */
export function mayBeClosed({ comparison, metrics, needs }: Request): boolean {
  return isMultiplier(comparison) && !metrics.includes("wcre") && !needsBreakdown(needs);
}
