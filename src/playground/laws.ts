// An operand's distribution as text, in the command's notation, and as the parts that its form shows.

/** The title of each kind, and the labels of its numbers. */
export const LAW_KINDS = {
  "": ["Uniform"],
  range: ["Range", "from", "to"],
  normal: ["Normal", "mean", "deviation"],
  fixed: ["One value", "value"],
  bits: ["Random bits", "chance of a 1"],
  histogram: ["Histogram file"],
} as const;

export interface Law {
  readonly kind: keyof typeof LAW_KINDS;
  /** Its numbers; for a histogram, the source of its file. */
  readonly values: readonly string[];
}

export function lawOf(text: string): Law {
  const [, kind, rest] = /^(normal|bits|histogram):(.*)$/s.exec(text) ?? [];
  if (kind) return { kind: kind as Law["kind"], values: kind === "normal" ? rest.split(",") : [rest] };
  if (text.includes("..")) return { kind: "range", values: text.split("..") };
  return { kind: text ? "fixed" : "", values: [text] };
}

export function textOf({ kind, values }: Law): string {
  if (kind === "" || kind === "fixed") return kind && values[0];
  return kind === "range" ? values.join("..") : `${kind}:${values.join(",")}`;
}
