import { bitOf, shift } from "../../support/behaviour.js";

/** The cell's value: the exact one, and its error in the two cases where m differs from both c and l. */
export const recodingCell = (fix) => (c, l, m, h) => {
  const error = { none: 2n, comp: 1n, recover: 0n }[fix];
  return c + l + 3n * m + 2n * h + (c === l && m !== c ? (m - c) * error : 0n);
};

export const recodingTriple =
  ({ k, fix }) =>
  (y) => {
    let [low, carry] = [y & 1n, 0n];
    for (let i = 1; i < k; i += 2) {
      const value = recodingCell(i === k - 1 ? fix : "none")(carry, bitOf(y, i - 1), bitOf(y, i), bitOf(y, i + 1));
      [low, carry] = [low + shift(value & 3n, i), value >> 2n];
    }
    return low + shift(shift(y, -k - 1) + shift(y, -k) + carry, k + 1);
  };
