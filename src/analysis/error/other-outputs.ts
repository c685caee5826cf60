// The metrics are of the main result, but two circuits are equal only if all their outputs are. The others are
// compared in a second analysis, of a circuit whose one output bit says that some pair of them differs.
import { buildCircuit, operandShapes, type Circuit } from "../../circuit/circuit.js";
import { evaluateOutputs } from "../../circuit/evaluate.js";
import { ZERO } from "../../circuit/netlist.js";
import { isNetlistComparison, isOperation, operandsOf } from "../../engine/comparison/comparison.js";
import { differs } from "../../engine/comparison/miter.js";
import { portWord, type Word } from "../../engine/comparison/words.js";
import { range, zip } from "../../support/arrays.js";
import { requestOf, type Request } from "./request.js";

/** An input on which two circuits differ in an output other than the main result. */
export interface Difference {
  /** Its name in the design. */
  readonly output: string;
  readonly operands: readonly bigint[];
  readonly exact: bigint;
  readonly actual: bigint;
}

/** What is known of the other outputs. Without `equal`, it is not known. */
export interface OtherOutputs {
  readonly equal?: boolean;
  readonly difference?: Difference;
  readonly notes: readonly string[];
}

/** The part of a method's finding that bears on equality. */
interface Evidence {
  readonly method: string;
  readonly worstInput?: bigint;
}

interface Pairing {
  readonly circuits: readonly [design: Circuit, reference: Circuit];
  /** The numbers of an output in each circuit. */
  readonly pairs: readonly (readonly [number, number])[];
  /** In words, the outputs that only one circuit has. */
  readonly unpaired: readonly string[];
}

const weightsOf = ({ operation }: Circuit): string =>
  operation?.kind === "weighted" ? String(operation.outputWeights ?? "") : "";

/** Outputs are paired by name, and the rest by order if each circuit has as many. */
function pairingOf({ comparison }: Request): Pairing | undefined {
  if (!isNetlistComparison(comparison) || isOperation(comparison.reference)) return undefined;
  const circuits = [comparison.design, comparison.reference] as const;
  // A cell's result is the weighted sum of all its outputs, which have counterparts only in a cell of the same shape.
  const areAlike = weightsOf(circuits[0]) === weightsOf(circuits[1]);
  const [ours, theirs] = circuits.map((circuit) =>
    weightsOf(circuit) && !areAlike ? [] : range(1, circuit.outputs.length).filter((at) => !circuit.outputs[at].probe),
  );
  const nameAt = (side: number, at: number): string => circuits[side].outputs[at].name;
  const named = ours.flatMap((one) =>
    theirs.filter((other) => nameAt(0, one) === nameAt(1, other)).map((other) => [one, other] as const),
  );
  const left = [ours, theirs].map((all, side) => all.filter((at) => !named.some((pair) => pair[side] === at)));
  if (left[0].length === left[1].length) return { circuits, pairs: [...named, ...zip(left[0], left[1])], unpaired: [] };
  const unpaired = left.flatMap((rest, side) =>
    rest.length > 0 ? `${rest.map((at) => nameAt(side, at)).join(", ")} of ${circuits[side].name}` : [],
  );
  return { circuits, pairs: named, unpaired };
}

/** The second analysis, if there are other outputs and the main results did not settle the matter. */
export function requestForOtherOutputs(request: Request, main: Evidence): Request | undefined {
  const { circuits, pairs = [] } = pairingOf(request) ?? {};
  if (!circuits || pairs.length === 0 || main.worstInput !== undefined) return undefined;
  const shape = { name: request.name, inputs: operandShapes(circuits[0]) };
  const miter = buildCircuit(shape, (net, ...operands) => {
    const copies = circuits.map(({ netlist }) => net.copy(netlist, operands.flat()));
    const unequal = pairs.map((pair) => {
      const ports = pair.map((at, side) => circuits[side].outputs[at]);
      const isBitwise = ports[0].wires.length === ports[1].wires.length;
      const [ours, theirs] = ports.map(({ wires, signed }, side): Word =>
        portWord({ wires: wires.map((wire) => copies[side][wire]), signed: signed && !isBitwise }),
      );
      return differs(net, ours, theirs);
    });
    return [net.or(...unequal)];
  });
  const { threads, signal, samples, seed } = request.options;
  // Where the main results were not compared on every input, nothing can be proved, and a search is enough.
  const method = main.method === "sampled" ? "sample" : "auto";
  const against = buildCircuit(shape, () => [ZERO]);
  return requestOf(miter, { against, metrics: ["er"], method, threads, signal, samples, seed });
}

/** `second` is what the second analysis found, if it ran. */
export function otherOutputsOf(request: Request, main: Evidence, second?: Evidence): OtherOutputs {
  const pairing = pairingOf(request);
  if (!pairing) return { equal: true, notes: [] };
  const { circuits, pairs, unpaired } = pairing;
  const names = pairs.map(([at]) => circuits[0].outputs[at].name).join(", ");
  const isProved = pairs.length === 0 || (second && second.method !== "sampled" && second.worstInput === undefined);
  const difference = second?.worstInput === undefined ? undefined : differenceOn(pairing, second.worstInput);
  const isOpen = !isProved && !difference && main.worstInput === undefined;
  const notes = [
    ...(pairs.length > 0 && !isProved && !weightsOf(circuits[0])
      ? [`the metrics are of ${circuits[0].outputs[0].name} alone, and not of ${names}`]
      : []),
    ...(isOpen ? [`${names} could not be compared on every input, so the circuits are not proved equal`] : []),
    ...(unpaired.length > 0
      ? [`only outputs that both circuits have are compared, and not ${unpaired.join(", nor ")}`]
      : []),
  ];
  if (difference) return { equal: false, difference, notes };
  return { equal: isProved && unpaired.length === 0 ? true : undefined, notes };
}

function differenceOn({ circuits, pairs }: Pairing, input: bigint): Difference {
  const operands = operandsOf(operandShapes(circuits[0]), input);
  const [actual, exact] = circuits.map((circuit) => evaluateOutputs(circuit, operands));
  const [ours, theirs] = pairs.find(([ours, theirs]) => {
    const [{ length }, other] = [circuits[0].outputs[ours].wires, circuits[1].outputs[theirs].wires];
    const gap = actual[ours] - exact[theirs];
    return (length === other.length ? BigInt.asUintN(length, gap) : gap) !== 0n;
  })!;
  return { output: circuits[0].outputs[ours].name, operands, exact: exact[theirs], actual: actual[ours] };
}
