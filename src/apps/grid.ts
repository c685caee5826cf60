/** Numbers in rows: a channel of an image, a kernel, or a signal as a single row. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;
}

export const clamp = (value: number, min: number, max: number): number =>
  value < min ? min : value > max ? max : value;

export function gridOf(rows: readonly ArrayLike<number>[]): Grid {
  const [width, height] = [rows[0].length, rows.length];
  const values = new Float64Array(width * height);
  rows.forEach((row, y) => values.set(row, y * width));
  return { width, height, values };
}

/** `length` numbers, each from its index. It is several times quicker than a typed array's own `from` or `map`. */
export function fill(length: number, valueAt: (index: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let index = 0; index < length; index++) values[index] = valueAt(index);
  return values;
}

export function mapGrid({ width, height, values }: Grid, convert: (value: number, index: number) => number): Grid {
  return { width, height, values: fill(values.length, (index) => convert(values[index], index)) };
}

export function extent(values: ArrayLike<number>): { min: number; max: number } {
  let [min, max] = [Infinity, -Infinity];
  for (let index = 0; index < values.length; index++) {
    if (values[index] < min) min = values[index];
    if (values[index] > max) max = values[index];
  }
  return { min, max };
}

export function largestMagnitude(values: ArrayLike<number>): number {
  const { min, max } = extent(values);
  return Math.max(-min, max, 0);
}

/** A window of any size onto a grid, from (`left`, `top`). Outside the grid lie zeros, or copies of its edge. */
export function crop(
  grid: Grid,
  left: number,
  top: number,
  width: number,
  height: number,
  outside: "zero" | "edge",
): Grid {
  const values = new Float64Array(width * height);
  for (let y = 0; y < height; y++) {
    const row = clamp(top + y, 0, grid.height - 1);
    for (let x = 0; x < width; x++) {
      const column = clamp(left + x, 0, grid.width - 1);
      if (outside === "edge" || (row === top + y && column === left + x))
        values[y * width + x] = grid.values[row * grid.width + column];
    }
  }
  return { width, height, values };
}

export function transpose({ width, height, values }: Grid): Grid {
  const turned = new Float64Array(values.length);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) turned[x * height + y] = values[y * width + x];
  return { width: height, height: width, values: turned };
}

/** Views of the rows. */
export function rowsOf({ width, height, values }: Grid): Float64Array[] {
  return Array.from({ length: height }, (_, y) => values.subarray(y * width, (y + 1) * width));
}
