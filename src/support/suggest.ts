import { range } from "./arrays.js";

/** Edits from one text to the other, where swapping two neighbours counts as one. */
function editDistance(from: string, to: string): number {
  const rows = [range(to.length + 1)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const replaced = rows[i - 1][j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1);
      row[j] = Math.min(replaced, row[j - 1] + 1, rows[i - 1][j] + 1, swapped ? rows[i - 2][j - 2] + 1 : Infinity);
    }
    rows.push(row);
  }
  return rows[from.length][to.length];
}

/** The candidate that `word` is most likely a slip for, if any is near. */
export function nearest(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.toLowerCase().slice(0, 100);
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(typed.length / 2)) + 1;
  for (const candidate of candidates) {
    const name = candidate.toLowerCase();
    const isPart = name.endsWith(`/${typed}`) || (typed.length > 2 && name.startsWith(typed));
    const distance = name === typed ? 0 : isPart ? 0.5 : editDistance(typed, name);
    if (distance < Math.min(bestDistance, Math.max(name.length, typed.length)))
      [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** A closing sentence for an error message, or nothing when no candidate is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  const match = nearest(word, candidates);
  return match === undefined ? "" : `. Did you mean "${match}"?`;
}
