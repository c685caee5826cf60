import { resize } from "../../blocks/bus.js";
import { rippleAdder, subtractWords } from "../../blocks/ripple.js";
import type { Builder } from "../../circuit/builder.js";
import { buildCircuit, instantiateClocked, operandShapes, type Circuit } from "../../circuit/circuit.js";
import { hardwareOf } from "../../circuit/hardware.js";
import type { Bus } from "../../circuit/netlist.js";
import { kernelRunner, loadBlock, scriptRunner } from "../../engine/batch/blocks.js";
import { pauseFor } from "../../runtime/pause.js";
import { collectRows, type Row } from "../../engine/inputs/trace.js";
import { BLOCK_INPUTS } from "../../engine/programs/program.js";
import { chooseBackend } from "../../runtime/wasm.js";
import { bitsOf } from "../../engine/comparison/words.js";
import { chunks, range, zip } from "../../support/arrays.js";
import { checkCircuit, checkInteger, checkOptionNames } from "../../support/checks.js";
import { InexactError } from "../../support/errors.js";
import { bitLength, sumOf, wrap } from "../../support/integers.js";
import type { InputOptions } from "../inputs/inputs.js";
import { Mean } from "../inputs/means.js";
import { workloadOf } from "../inputs/workload.js";
import type { AccumulationReport, SumErrors } from "./report.js";
import { findRole, logicOf, miterOf, showing, type RoleOptions } from "./subject.js";

/** How many sums to draw, and from which inputs. */
export interface AccumulationOptions extends InputOptions, Pick<RoleOptions, "speculated"> {
  /** A circuit that gives the right products, in place of exact arithmetic. */
  readonly against?: Circuit;
  /** How many sums to draw. By default, 8192. A trace is cut into as many whole sums as it holds. */
  readonly streams?: number;
  readonly seed?: number;
  readonly backend?: "simd" | "js";
  readonly signal?: AbortSignal;
}

const OPTION_NAMES = [
  "distribution",
  "mixture",
  "inputs",
  "speculated",
  "against",
  "streams",
  "seed",
  "backend",
  "signal",
];
const MAX_PRODUCTS = 2 ** 16;
const MAX_STREAMS = 2 ** 16;

/** Runs a multiply-accumulate unit from reset, with an independent stream in each lane, and measures its sum's error. */
export async function accumulationError(
  circuit: Circuit,
  products: number,
  options: AccumulationOptions = {},
): Promise<AccumulationReport> {
  checkCircuit(circuit);
  checkOptionNames(options, OPTION_NAMES);
  checkInteger("the number of accumulations", products, 1, MAX_PRODUCTS);
  const { latency, hasMemory } = hardwareOf(circuit);
  if (!hasMemory || circuit.float)
    throw new InexactError("circuit", `${circuit.name} does not accumulate: it keeps no integer sum between inputs`);
  const rows = options.inputs && (await collectRows(options.inputs, operandShapes(circuit)));
  const streams = rows
    ? Math.floor(rows.length / products)
    : checkInteger("streams", options.streams ?? 8192, 2, MAX_STREAMS);
  if (streams === 0)
    throw new InexactError("option", `${products} accumulations need as many rows; the trace has ${rows?.length}`);
  const defaultSamples = Math.ceil(streams / BLOCK_INPUTS) * BLOCK_INPUTS * products;
  const inputs = rows && stepByStep(rows, streams, products);
  const workload = workloadOf(circuit, { ...options, inputs }, { isOrdered: true, defaultSamples });

  const bench = hardwareOf(benchOf(circuit, products, options));
  const pieces = bench.outputs.map(({ wires }) => chunks(wires, 32));
  const operands = circuit.inputs.flatMap(({ wires }) => chunks(wires, 32));
  const fields = { inputs: operands, outputs: pieces.flat(), registers: bench.registers };
  const { kernels } = chooseBackend(options.backend);
  const runner = kernels ? kernelRunner(kernels, bench.netlist, fields) : scriptRunner(bench.netlist, fields);

  const [overflow, final, speculated] = [new Mean(), new SumTally(), new SumTally()];
  const unit = 2 ** -(circuit.operation?.fractionBits ?? 0);
  const pause = pauseFor(options.signal);
  let [step, done] = [0, 0];
  for await (const block of workload.blocks) {
    const count = Math.min(BLOCK_INPUTS, streams - done);
    loadBlock(runner, fields, block);
    // After the last operands, the result still has its latency to go.
    for (let cycle = 0; cycle <= (step === products - 1 ? latency : 0); cycle++) {
      runner.run(count);
      runner.clock();
    }
    await pause();
    if (++step < products) continue;
    for (let lane = 0; lane < count; lane++) {
      const words = runner.outputs.map((lanes) => BigInt(lanes[lane] >>> 0));
      const [error, overflows, drift] = bench.outputs.map(({ wires, signed }, port) => {
        const parts = words.splice(0, pieces[port].length).map((word, place) => word << BigInt(32 * place));
        return Number(wrap(sumOf(parts), wires.length, signed));
      });
      overflow.add(overflows);
      final.add(error * unit);
      if (drift !== undefined) speculated.add(drift * unit);
    }
    [step, done] = [0, done + count];
    runner.reset();
  }
  return {
    circuit: circuit.name,
    method: rows ? "trace" : "sampled",
    distribution: workload.distribution,
    products,
    streams,
    overflow: overflow.value,
    final: final.figures(!rows),
    ...(bench.outputs.length > 2 && { speculated: speculated.figures(!rows) }),
  };
}

/** Orders the rows so that a block holds one step of 2048 streams. Spare lanes repeat the last stream. */
function* stepByStep(rows: readonly Row[], streams: number, products: number): Generator<Row[]> {
  for (let first = 0; first < streams; first += BLOCK_INPUTS) {
    for (let step = 0; step < products; step++)
      yield range(BLOCK_INPUTS).map((lane) => rows[Math.min(first + lane, streams - 1) * products + step]);
  }
}

/** The circuit beside an exact accumulator that is wide enough never to wrap. */
function benchOf(circuit: Circuit, products: number, options: AccumulationOptions): Circuit {
  const speculated = findRole(circuit, "speculated", options.speculated);
  const logic = logicOf(circuit, [speculated ?? circuit.outputs[0]]);
  const product = showing(logic, logic.outputs[1]);
  const { latency } = hardwareOf(circuit);
  return buildCircuit({ inputs: operandShapes(circuit) }, (net, ...operands) => {
    const [{ wires: result, signed }] = instantiateClocked(net, circuit, operands);
    const { exact, error } = miterOf(net, product, operands.flat(), { against: options.against, overflow: "count" });
    const width = Math.max(result.length, exact.wires.length) + bitLength(BigInt(products)) + 2;
    const [total, drift] = [exact, error].map((term) => runningSum(net, bitsOf(term, width), latency));
    const wrapped = resize(total.slice(0, result.length), width, signed);
    return [
      { name: "error", signed: true, wires: subtractWords(net, result, total, result.length) },
      { name: "overflow", signed: false, wires: [net.or(...zip(total, wrapped).map((pair) => net.xor(...pair)))] },
      ...(speculated ? [{ name: "drift", signed: true, wires: drift }] : []),
    ];
  });
}

function runningSum(net: Builder, term: Bus, latency: number): Bus {
  const { value, load } = net.register(term.length);
  const total = rippleAdder(net, value, term).slice(0, term.length);
  load(total);
  return range(latency).reduce<Bus>((word) => net.delay(word), total);
}

class SumTally {
  readonly #means = [new Mean(), new Mean(), new Mean()];

  add(error: number): void {
    [Number(error !== 0), Math.abs(error), error].forEach((value, index) => this.#means[index].add(value));
  }

  figures(isSampled: boolean): SumErrors {
    const [er, med, bias] = this.#means;
    const intervals = {
      er: er.interval([0, 1]),
      med: med.interval([0, Infinity]),
      bias: bias.interval([-Infinity, Infinity]),
    };
    return { er: er.value, med: med.value, bias: bias.value, wce: med.largest, ...(isSampled && { intervals }) };
  }
}
