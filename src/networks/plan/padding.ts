import type { Numbers } from "../onnx/graph.js";

/** How a tensor is copied into a larger one: each of its rows, of `rowLength` values, goes to its start there. */
export interface Padding {
  readonly size: number;
  readonly rowLength: number;
  readonly rowStarts: Int32Array;
}

export const noPadding = (size: number): Padding => ({ size, rowLength: size, rowStarts: Int32Array.of(0) });

/** Copies the tensors in `from` into `padded`, and leaves the pads as they are. */
export function pad(padded: Numbers, from: Numbers, { size, rowLength, rowStarts }: Padding): void {
  if (rowLength === size) return padded.set(from);
  for (let at = 0, base = 0; at < from.length; base += size) {
    for (let row = 0; row < rowStarts.length; row++) {
      for (let to = base + rowStarts[row], end = at + rowLength; at < end;) padded[to++] = from[at++];
    }
  }
}
