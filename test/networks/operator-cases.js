// A small model for each operator. fixtures/record.js has onnxruntime run them.
import { Random } from "../../src/support/random.ts";
import { GraphBuilder, sizeOf } from "../support/onnx.js";

export const SHAPE = [4, 5, 6];
export const SAMPLES = 3;

const draw = (count, least, most, seed = count) => {
  const random = new Random(seed);
  return Array.from({ length: count }, () => least + random.below(most - least + 1));
};
export const INPUT = Float32Array.from(draw(SAMPLES * sizeOf(SHAPE), -400, 400), (value) => value / 64);

const floats = (graph, shape, least = -20) =>
  graph.constant(
    "float",
    shape,
    draw(sizeOf(shape), least, 30).map((value) => value / 16),
  );
const weights = (graph, shape, scale = 2 ** -8, options) =>
  graph.weights(shape, draw(sizeOf(shape), -127, 127), scale, options);
const scales = (count) => draw(count, 7, 9).map((exponent) => 2 ** -exponent);
const float = (value) => ({ float: value });

const alone = (operator, attributes) => (graph, x) => graph.node(operator, [x], attributes);
const withIntegers = (operator, lists, attributes) => (graph, x) =>
  graph.node(operator, [x, ...lists.map((list) => graph.integers(...list))], attributes);
const pair = (operator) => (graph, x, y) => graph.node(operator, [x, y]);

/** Each takes two tensors of `SHAPE`, and is tried both on codes and on floats. A third item is the opset. */
const PLAIN = [
  ...[
    "Relu",
    "Sigmoid",
    "HardSwish",
    "Softplus",
    "Tanh",
    "Erf",
    "Exp",
    "Abs",
    "Neg",
    "Identity",
    "Dropout",
    "Selu",
  ].map((name) => [name, alone(name)]),
  ["Mish", alone("Mish"), 18],
  ["Gelu", alone("Gelu"), 20],
  ["Gelu by tanh", alone("Gelu", { approximate: "tanh" }), 20],
  ["LeakyRelu", alone("LeakyRelu", { alpha: float(0.2) })],
  ["Elu", alone("Elu", { alpha: float(0.7) })],
  ["HardSigmoid", alone("HardSigmoid", { alpha: float(0.15), beta: float(0.4) })],
  ["Clip", (graph, x) => graph.node("Clip", [x, graph.scalar(-1), graph.scalar(2)])],
  ["Clip from above", (graph, x) => graph.node("Clip", [x, "", graph.scalar(1)])],
  ["Clip by attributes", alone("Clip", { min: float(0), max: float(1.5) }), 10],
  ["Sqrt", (graph, x) => graph.node("Sqrt", [graph.node("Abs", [x])])],
  ...["Add", "Sum", "Sub", "Mul", "Max", "Min"].map((name) => [name, pair(name)]),
  ["Sub from a number", (graph, x) => graph.node("Sub", [graph.scalar(1.5), x])],
  ["Div by a number", (graph, x) => graph.node("Div", [x, graph.scalar(3)])],
  ["Div by a row", (graph, x) => graph.node("Div", [x, floats(graph, [6], 8)])],
  ["Pow", (graph, x) => graph.node("Pow", [x, graph.scalar(2)])],
  ["PRelu", (graph, x) => graph.node("PRelu", [x, floats(graph, [4, 1, 1])])],
  ["Add of a quantised bias", (graph, x) => graph.node("Add", [weights(graph, [4, 1, 1], 2 ** -6), x])],
  ["Mul by a gate", (graph, x, y) => graph.node("Mul", [x, graph.rounded(graph.node("GlobalMaxPool", [y]), 1 / 16)])],
  [
    "BatchNormalization",
    (graph, x) =>
      graph.node("BatchNormalization", [
        x,
        floats(graph, [4]),
        floats(graph, [4], -9),
        floats(graph, [4], -5),
        floats(graph, [4], 9),
      ]),
  ],
  ["Cast", (graph, x) => graph.node("Cast", [graph.node("Cast", [x], { to: 7 })], { to: 1 })],

  ["MaxPool", alone("MaxPool", { kernel_shape: [2, 3], strides: [2, 1], pads: [1, 1, 0, 2] })],
  [
    "MaxPool, dilated and rounded up",
    alone("MaxPool", { kernel_shape: [2, 2], strides: [2, 2], dilations: [1, 2], ceil_mode: 1 }),
  ],
  [
    "MaxPool of falling levels",
    (graph, x) => graph.node("MaxPool", [graph.node("Neg", [x])], { kernel_shape: [3, 3], auto_pad: "SAME_UPPER" }),
  ],
  ["AveragePool", alone("AveragePool", { kernel_shape: [3, 3], strides: [2, 2], pads: [1, 1, 1, 1] })],
  [
    "AveragePool with its pads",
    alone("AveragePool", { kernel_shape: [3, 2], pads: [1, 0, 2, 1], count_include_pad: 1 }),
  ],
  ["AveragePool, rounded up", alone("AveragePool", { kernel_shape: [2, 3], strides: [2, 2], ceil_mode: 1 })],
  [
    "AveragePool, rounded up past its pads",
    alone("AveragePool", {
      kernel_shape: [3, 3],
      strides: [2, 2],
      pads: [1, 1, 1, 1],
      ceil_mode: 1,
      count_include_pad: 1,
    }),
    19,
  ],
  ...["GlobalAveragePool", "GlobalMaxPool", "Softmax"].map((name) => [name, alone(name)]),
  ["ReduceMean", alone("ReduceMean", { axes: [-1, 2], keepdims: 0 })],
  ["ReduceMax", withIntegers("ReduceMax", [[1]]), 18],
  ["Softmax of old", alone("Softmax", { axis: 2 }), 11],
  ["LogSoftmax", alone("LogSoftmax", { axis: 1 })],

  ["Transpose", alone("Transpose", { perm: [0, 3, 1, 2] })],
  ["Concat", (graph, x, y) => graph.node("Concat", [x, y, x], { axis: 2 })],
  ["Concat with itself", (graph, x) => graph.node("Concat", [x, x], { axis: -1 })],
  [
    "Slice",
    withIntegers("Slice", [
      [1, -1],
      [2 ** 40, -9],
      [1, 3],
      [2, -2],
    ]),
  ],
  ["Split", (graph, x) => graph.node("Split", [x, graph.integers(2, 3)], { axis: 2, outputs: 2 })[1]],
  ["Split evenly", (graph, x) => graph.node("Split", [x], { axis: 2, num_outputs: 3, outputs: 3 })[2], 18],
  ["Gather", withIntegers("Gather", [[3, 0, -2]], { axis: 2 })],
  ["Pad", withIntegers("Pad", [[0, 1, 2, -1, 0, 0, 0, 1]])],
  [
    "Pad with a number",
    (graph, x) => graph.node("Pad", [x, graph.integers(0, 0, 1, 0, 0, 0, 0, 1), graph.scalar(0.3)]),
  ],
  ...["edge", "reflect"].map((mode) => [`Pad by ${mode}`, withIntegers("Pad", [[0, 0, 2, 1, 0, 0, 1, 3]], { mode })]),
  ["Expand", (graph, x) => graph.node("Expand", [graph.node("GlobalMaxPool", [x]), graph.integers(1, 1, 2, 3)])],
  [
    "Squeeze, Unsqueeze and Reshape",
    (graph, x) => {
      const squeezed = graph.node("Squeeze", [graph.node("Unsqueeze", [x, graph.integers(-1, 2)]), graph.integers(2)]);
      return graph.node("Transpose", [graph.node("Reshape", [squeezed, graph.integers(0, -1, 0, 2)])], {
        perm: [0, 3, 2, 1],
      });
    },
  ],
  [
    "Shape and Constant, as PyTorch exports a view",
    (graph, x) => {
      const length = (axis) =>
        graph.node("Gather", [graph.node("Shape", [x]), graph.node("Constant", [], { value_ints: [axis] })]);
      const half = graph.node("Div", [
        length(2),
        graph.node("Constant", [], { value: { type: "int64", shape: [1], values: [2] } }),
      ]);
      const shape = graph.node("Concat", [length(0), half, graph.integers(-1)], { axis: 0 });
      return graph.node("Softmax", [graph.node("Reshape", [x, shape])], { axis: 1 });
    },
  ],
];

const conv = (shape, attributes) => (graph, x) =>
  graph.node("Conv", [x, weights(graph, shape, scales(shape[0])), floats(graph, [shape[0]])], attributes);
const flat = (graph, x) => graph.rounded(graph.node("Flatten", [x]), 1 / 16, 5);
const reshaped = (graph, x, ...shape) =>
  graph.rounded(graph.node("Reshape", [x, graph.integers(0, ...shape)]), 1 / 16, 5);
const ofUint8 = (graph, shape) =>
  graph.weights(shape, draw(sizeOf(shape), 0, 255), scales(shape[0]), {
    type: "uint8",
    zero: draw(shape[0], 100, 150),
  });

/** These take codes. */
const PRODUCTS = [
  ["Conv, padded and strided", conv([19, 4, 3, 2], { pads: [2, 0, 1, 1], strides: [2, 3] })],
  ["Conv, dilated", conv([3, 4, 2, 3], { dilations: [3, 2], auto_pad: "VALID" })],
  ["Conv, grouped", conv([10, 2, 2, 2], { group: 2, auto_pad: "SAME_LOWER" })],
  ["Conv, depthwise", conv([8, 1, 3, 3], { group: 4, auto_pad: "SAME_UPPER", strides: [2, 2] })],
  [
    "Conv along one axis",
    (graph, x) => conv([5, 4, 5], { pads: [1, 3], strides: [4] })(graph, reshaped(graph, x, 4, 30)),
  ],
  [
    "Conv along three axes",
    (graph, x) => conv([3, 2, 2, 2, 3], { pads: [1, 0, 0, 0, 1, 1] })(graph, reshaped(graph, x, 2, 2, 5, 6)),
  ],
  [
    "Conv of uint8",
    (graph, x) =>
      graph.node("Conv", [graph.rounded(x, 1 / 16, 120, "uint8"), ofUint8(graph, [5, 4, 2, 2])], {
        pads: [1, 1, 0, 0],
      }),
  ],
  [
    "MatMul",
    (graph, x) => graph.node("MatMul", [x, weights(graph, [6, 3], scales(3), { axis: 1, storage: { listed: true } })]),
  ],
  [
    "Gemm",
    (graph, x) =>
      graph.node("Gemm", [flat(graph, x), weights(graph, [120, 7], 2 ** -10), floats(graph, [1, 7])], {
        alpha: float(0.5),
        beta: float(2),
      }),
  ],
  [
    "Gemm, transposed",
    (graph, x) => graph.node("Gemm", [flat(graph, x), ofUint8(graph, [18, 120])], { transB: 1, alpha: float(0.25) }),
  ],
  [
    "Conv of weights that the graph quantises",
    (graph, x) => {
      const parameters = [
        graph.constant("float", [3], [1 / 32, 1 / 64, 1 / 128]),
        graph.constant("int8", [3], [0, 0, 0]),
      ];
      const stored = graph.node("QuantizeLinear", [floats(graph, [3, 4, 1, 1]), ...parameters], { axis: 0 });
      return graph.node("Conv", [x, graph.node("DequantizeLinear", [stored, ...parameters], { axis: 0 })]);
    },
  ],
];

/** A tensor of the QLinear form is its name, its scale and its zero point. */
const stored = (graph, shape, channels) => [
  graph.constant("int8", shape, draw(sizeOf(shape), -127, 127)),
  graph.constant("float", [channels], scales(channels)),
  graph.constant("int8", [channels], draw(channels, 0, 0)),
];
const bias = (graph, count) => graph.constant("int32", [count], draw(count, -5000, 5000));

/** Each takes the graph, two tensors, and the scale and the zero point of its result. */
const QLINEAR = {
  QLinearConv: (graph, x, _, out) => [
    [...x, ...stored(graph, [6, 2, 3, 3], 6), ...out, bias(graph, 6)],
    { group: 2, pads: [1, 1, 1, 1] },
  ],
  QLinearMatMul: (graph, x, _, out) => [[...x, ...stored(graph, [6, 5], 5), ...out]],
  QGemm: (graph, [x, ...rest], _, out) => [
    [graph.node("Flatten", [x]), ...rest, ...stored(graph, [9, 120], 9), bias(graph, 9), ...out],
    { transB: 1, alpha: float(0.25) },
  ],
  QLinearAdd: (_, x, y, out) => [[...x, ...y, ...out]],
  QLinearMul: (_, x, y, out) => [[...x, ...y, ...out]],
  QLinearLeakyRelu: (_, x, __, out) => [[...x, ...out], { alpha: float(0.3) }],
  QLinearSigmoid: (_, x, __, out) => [[...x, ...out]],
  QLinearAveragePool: (_, x, __, out) => [[...x, ...out], { kernel_shape: [3, 3], pads: [1, 0, 0, 1] }],
  QLinearGlobalAveragePool: (_, x, __, out) => [[...x, ...out]],
  QLinearSoftmax: (_, x, __, out) => [[...x, ...out], { axis: 1, opset: 13 }],
  QLinearConcat: (_, x, y, out) => [[...out, ...x, ...y], { axis: 1 }],
};

/** `finish` gets two float tensors from layers, and gives the output. Its scale is no power of two, to avoid ties. */
function caseOf(name, finish, opset = 17) {
  const graph = new GraphBuilder(SHAPE, { opset });
  const input = graph.rounded("x", 1 / 16, -3);
  const [x, y] = [1, 2].map((seed) => {
    const parameters = [
      graph.constant("int8", [4, 4, 1, 1], draw(16, -127, 127, seed)),
      graph.scalar(2 ** -8),
      graph.scalar(0, "int8"),
    ];
    return graph.node("Conv", [input, graph.node("DequantizeLinear", parameters)]);
  });
  const output = graph.node("Flatten", [finish(graph, x, y)]);
  return { name, file: graph.file(output), operators: graph.nodes.map(({ operator }) => operator) };
}

const OUTPUT_SCALE = 0.04713;
const onCodes = (build) => (graph, x, y) =>
  graph.rounded(build(graph, graph.rounded(x, 1 / 16, 5), graph.rounded(y, 1 / 32, -9)), OUTPUT_SCALE, 2);

function onTriples(operator, build) {
  return (graph, ...tensors) => {
    const parameters = (scale, zero) => [graph.scalar(scale), graph.scalar(zero, "uint8")];
    const triples = [parameters(1 / 16, 133), parameters(1 / 32, 119)].map((own, at) => [
      graph.node("QuantizeLinear", [tensors[at], ...own]),
      ...own,
    ]);
    const out = operator === "QLinearSoftmax" ? parameters(1 / 256, 0) : parameters(OUTPUT_SCALE, 130);
    return graph.node("DequantizeLinear", [graph.node(operator, ...build(graph, ...triples, out)), ...out]);
  };
}

export const CASES = [
  ...PLAIN.flatMap(([name, build, opset]) => [
    caseOf(`${name}, on codes`, onCodes(build), opset),
    caseOf(`${name}, on floats`, build, opset),
  ]),
  ...PRODUCTS.flatMap(([name, build]) => [
    caseOf(`${name}, to codes`, onCodes(build)),
    caseOf(`${name}, to floats`, (graph, x) => build(graph, graph.rounded(x, 1 / 16, 5))),
  ]),
  ...Object.entries(QLINEAR).map(([operator, build]) => caseOf(operator, onTriples(operator, build))),
];
