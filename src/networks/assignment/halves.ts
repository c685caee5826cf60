import { range } from "../../support/arrays.js";
import { InexactError } from "../../support/errors.js";
import { option, phrase } from "../../support/messages.js";
import { Random } from "../../support/random.js";
import { accuracyOf, type Accuracy } from "../accuracy.js";
import type { AssignmentReport } from "../report.js";
import type { Assignment, Outcome, Session } from "../run/session.js";
import { findAssignment, type Search } from "./search.js";

/** Searches on a random half of the samples, so that the other half can confirm what it finds. */
export async function searchOnHalf(
  session: Session,
  { maxLoss = 0, seed = 1, signal }: { maxLoss?: number; seed?: number; signal?: AbortSignal },
  space: Pick<Search, "pricing" | "start" | "candidates" | "exact" | "baseline">,
): Promise<{
  assignment: Assignment;
  notes: readonly string[];
  reportFor(run: Outcome, exact: Outcome): AssignmentReport;
}> {
  const { labels, count } = session.feed;
  if (!labels || count < 2)
    throw new InexactError("option", phrase`${option("candidates")} needs at least two samples, with their labels`);
  const order = new Random(seed).shuffled(range(count));
  const [seen, unseen] = [order.slice(0, count >> 1), order.slice(count >> 1)].map((half) =>
    Int32Array.from(half).sort(),
  );
  const { assignment, method, trials, notes } = await findAssignment(session, {
    ...space,
    maxLoss,
    indices: seen,
    signal,
  });
  return {
    assignment,
    notes,
    reportFor(run, exact) {
      const on = (indices: Int32Array): Accuracy => {
        const part = (values: Int32Array): Int32Array => indices.map((index) => values[index]);
        return accuracyOf(part(run.predictions), part(exact.predictions), part(labels));
      };
      const check = on(unseen);
      return { method, trials, maxLoss, seed, seen: on(seen), unseen: check, confirmed: check.loss! <= maxLoss };
    },
  };
}
