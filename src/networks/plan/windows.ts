// The sliding window of a convolution or a pool, over any number of axes.
import { sizeOf, type Shape } from "../onnx/graph.js";
import { stridesOf, walk } from "./indices.js";
import type { Node } from "./node.js";
import { noPadding, type Padding } from "./padding.js";

/** Within one channel of the padded input, a window's values are at its origin plus each offset. */
export interface Sliding {
  /** The lengths of the output's axes after the channels. */
  readonly lengths: Shape;
  readonly origins: Int32Array;
  readonly offsets: Int32Array;
  readonly channelSize: number;
  readonly padding: Padding;
  /** For each position, how much of its window is in the input, or else in the input and the pads that were asked for. */
  coverage(countsPads: boolean): number[];
}

/** `shape` is the input's: one sample, the channels, and then the axes along which the `kernel` slides. */
export function slidingOf(node: Node, shape: Shape, kernel: Shape, roundsUp = false): Sliding {
  const [samples, channels, ...sides] = shape;
  const rank = kernel.length;
  node.check(samples === 1, "needs the samples along the first axis of its input");
  node.check(
    rank > 0 && sides.length === rank,
    `slides along ${rank} axes, and its input has ${sides.length} after the channels`,
  );
  const listOf = (name: string, length: number, least: number): readonly number[] => {
    const list = node.list(name) ?? new Array<number>(length).fill(least);
    node.check(
      list.length === length && list.every((item) => item >= least),
      `needs ${length} ${name} of at least ${least}`,
    );
    return list;
  };
  const [strides, dilations, pads] = [
    listOf("strides", rank, 1),
    listOf("dilations", rank, 1),
    listOf("pads", 2 * rank, 0),
  ];
  const rule = node.choice("auto_pad", ["NOTSET", "VALID", "SAME_UPPER", "SAME_LOWER"]);

  const axes = sides.map((side, axis) => {
    const [stride, span] = [strides[axis], (kernel[axis] - 1) * dilations[axis] + 1];
    let [before, after] = rule === "NOTSET" ? [pads[axis], pads[rank + axis]] : [0, 0];
    if (rule.startsWith("SAME")) {
      const total = Math.max(0, (Math.ceil(side / stride) - 1) * stride + span - side);
      before = (rule === "SAME_UPPER" ? Math.floor : Math.ceil)(total / 2);
      after = total - before;
    }
    const room = before + side + after;
    let length = (roundsUp ? Math.ceil : Math.floor)((room - span) / stride) + 1;
    // Rounding up adds no window that would start beyond the input.
    if (roundsUp && (length - 1) * stride >= before + side) length--;
    return { side, before, room, length, padded: Math.max(room, (length - 1) * stride + span) };
  });
  const lengths = axes.map(({ length }) => length);
  const paddedShape = node.checkShape([channels, ...axes.map(({ padded }) => padded)]);
  node.checkShape(kernel);
  node.checkShape([1, channels, ...lengths]);
  node.checkReads(channels * sizeOf(lengths) * sizeOf(kernel));

  const [channelSize, ...steps] = stridesOf(paddedShape);
  const corner = axes.reduce((at, { before }, axis) => at + before * steps[axis], 0);
  const size = channels * channelSize;
  const rowStarts = walk(shape.slice(1, -1), [channelSize, ...steps]).map((start) => start + corner);
  return {
    lengths,
    origins: walk(
      lengths,
      steps.map((step, axis) => step * strides[axis]),
    ),
    offsets: walk(
      kernel,
      steps.map((step, axis) => step * dilations[axis]),
    ),
    channelSize,
    padding: size === sizeOf(shape) ? noPadding(size) : { size, rowLength: sides[rank - 1], rowStarts },
    coverage: (countsPads) =>
      axes.reduce(
        (counts, { side, before, room, length }, axis) => {
          const [first, end] = countsPads ? [0, room] : [before, before + side];
          const taps = walk([kernel[axis]], [dilations[axis]]);
          const inside = Array.from(
            walk([length], [strides[axis]]),
            (start) => taps.filter((tap) => start + tap >= first && start + tap < end).length,
          );
          return counts.flatMap((count) => inside.map((more) => count * more));
        },
        [1],
      ),
  };
}
