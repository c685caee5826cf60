import { expect } from "vitest";
import { expectNear } from "./naive.js";

/** Two sweeps of one circuit may differ only in the last digits of relative errors, and in which worst input they name. */
export function expectSameReport(actual, expected) {
  const exactPart = ({ metrics, worst, byMagnitude, ...rest }) => ({
    ...rest,
    metrics: { ...metrics, mred: 0, wcre: 0 },
    worst: worst && String(BigInt(worst.actual) - BigInt(worst.exact)).replace("-", ""),
    byMagnitude: byMagnitude?.map((row) => ({ ...row, mred: 0 })),
  });
  const relative = ({ metrics, byMagnitude = [] }) =>
    [metrics.mred, metrics.wcre, ...byMagnitude.map(({ mred }) => mred)].map((value) => value ?? 0);
  expect(exactPart(actual)).toEqual(exactPart(expected));
  relative(expected).forEach((value, index) => expectNear(relative(actual)[index], value, 2e-6));
}
