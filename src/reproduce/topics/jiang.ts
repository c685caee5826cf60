// What the topics of Jiang's thesis share.

export const JIANG_SAMPLES = 10_000_000;

export const JIANG_COLUMNS = { delay_ns: "delay", area_um2: "area", power_uw: "power" } as const;

export const BOOTH_FOOTNOTES = {
  tail: "Rare tiny products dominate this MRED, so a uniform sample of it scatters widely.",
  rule: "The rule of the compensation is a reconstruction.",
};
