// A paper's table as text, which keeps the digits that were printed.

/** One figure of a table. */
export interface Printed {
  readonly design: string;
  readonly metric: string;
  readonly text: string;
  readonly value: number;
  /** One unit of the last digit; 0 for a fraction. */
  readonly unit: number;
  readonly footnote?: string;
}

const DECIMAL = /^(-?\d+(?:\.(\d+))?)(?:e(-?\d+)|(%))?$/;
const FRACTION = /^(-?\d+)\/(\d+)$/;

export function parseFigure(text: string): Pick<Printed, "value" | "unit"> {
  const fraction = FRACTION.exec(text);
  if (fraction) return { value: Number(fraction[1]) / Number(fraction[2]), unit: 0 };
  const decimal = DECIMAL.exec(text);
  if (!decimal) throw new Error(`"${text}" is not a printed figure`);
  const [, digits, decimals = "", power = "0", percent] = decimal;
  const exponent = percent ? -2 : Number(power);
  return { value: Number(`${digits}e${exponent}`), unit: Number(`1e${exponent - decimals.length}`) };
}

/**
 * Each line is a design and then a figure for each metric: 7.80e-3, 16.66%, 13/256, or - for none. A figure may end in
 * the name of a footnote, as in 71.12%[swapped].
 */
export function parseFigures(text: string, metrics: readonly string[]): Printed[] {
  return text
    .trim()
    .split("\n")
    .flatMap((line) => {
      const [design, ...cells] = line.trim().split(/\s+/);
      if (cells.length !== metrics.length)
        throw new Error(`${design} must have a figure for each of ${metrics.join()}`);
      return cells.flatMap((cell, column) => {
        const [text, footnote] = cell.split(/[[\]]/);
        return text === "-" ? [] : [{ design, metric: metrics[column], text, footnote, ...parseFigure(text) }];
      });
    });
}

/** A value in the notation of a printed figure, with two digits more, so that the two read side by side. */
export function formatLike(printed: string, value: number): string {
  const fraction = FRACTION.exec(printed);
  if (fraction) return `${Number((value * Number(fraction[2])).toFixed(2))}/${fraction[2]}`;
  const [, , decimals = "", power, percent] = DECIMAL.exec(printed)!;
  const scaled = value / 10 ** (percent ? -2 : Number(power ?? 0));
  const isWhole = decimals === "" && Number.isInteger(scaled);
  return scaled.toFixed(isWhole ? 0 : decimals.length + 2) + (percent ?? (power ? `e${power}` : ""));
}
