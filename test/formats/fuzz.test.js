import { expect, test } from "vitest";
import { design } from "../../src/catalog/index.js";
import { parseHistogram } from "../../src/formats/csv/histogram.js";
import { parseTrace } from "../../src/formats/csv/trace.js";
import { parseCircuit } from "../../src/formats/read.js";
import { exportCircuit } from "../../src/formats/write.js";
import { InexactError } from "../../src/support/errors.js";
import { Random } from "../../src/support/random.js";
import { VERILOG_ADDERS } from "./verilog-adders.js";

const RUNS = Number(process.env.FUZZ_RUNS ?? 200);
const CIRCUIT = design("add/loa:width=2,k=1");
const OPERANDS = ["a", "b"].map((name) => ({ name, width: 8 }));
const MAPPED =
  ".model m\n.inputs a b\n.outputs y\n.subckt part p=a q=b r=y\n.end\n.model part\n.inputs p q\n.outputs r\n.gate G A=p B=q Y=r\n.end\n";
const LIBERTY =
  'library (l) { cell (G) { area : 1; pin (A, B) { direction : input; } pin (Y) { direction : output; function : "!(A^B) A\'+1"; } } }';

/** A few cuts, copies and changed bytes. */
function mutate(original, random) {
  let bytes = [...Buffer.from(original)];
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const [at, from, length] = [random.below(bytes.length), random.below(bytes.length), 1 + random.below(12)];
    const edit = random.below(9);
    if (edit === 0) bytes = bytes.slice(0, at);
    else if (edit < 3) bytes.splice(at, length);
    else if (edit < 5) bytes.splice(at, 0, ...bytes.slice(from, from + length));
    else bytes[at] = edit < 8 ? bytes[from] : random.below(256);
  }
  return Uint8Array.from(bytes);
}

const circuitIn = (name, options) => (content) => parseCircuit({ name, content }, options);
const stopsAtYosys = { yosys: () => Promise.resolve({ ok: false, output: "", messages: "ERROR: While loops" }) };

test.each([
  ["BLIF", [exportCircuit(CIRCUIT, "blif")], circuitIn("f.blif")],
  ["hierarchical BLIF", [MAPPED], circuitIn("f.blif", { liberty: { name: "l.lib", content: LIBERTY } })],
  [
    "Liberty",
    [LIBERTY],
    (content) => parseCircuit({ name: "f.blif", content: MAPPED }, { liberty: { name: "l.lib", content } }),
  ],
  ["AIGER", [false, true].map((ascii) => exportCircuit(CIRCUIT, "aiger", { ascii })), circuitIn("f.aig")],
  ["CGP", [exportCircuit(CIRCUIT, "cgp")], circuitIn("f.cgp", { op: "add" })],
  ["NumPy", [exportCircuit(CIRCUIT, "npy")], circuitIn("f.npy")],
  ["a C header", ["// t\nconst int16_t lut [2][4] = {{0, 1, -2, 3}, {0x4, 5, 6, 7}};\n"], circuitIn("f.h")],
  [
    "Verilog on its way to Yosys",
    Object.values(VERILOG_ADDERS).filter(({ length }) => length < 999),
    circuitIn("f.sv", stopsAtYosys),
  ],
  [
    "a trace",
    ['Title\n"a";b\n1;0x2\n3,0;1E+1\n', "t=0 a=0f b=1e\nt=1 a=aa b=00\n"],
    (content) => parseTrace({ name: "t", content }, OPERANDS).next(),
  ],
  ["a histogram", ['value,count\n1,"2,000"\n3,5%\n'], (content) => parseHistogram({ name: "h", content }, OPERANDS[0])],
])("damaged %s gives a result or a typed error", async (_, samples, read) => {
  const random = new Random(6);
  let refused = 0;
  for (let run = 0; run < RUNS * samples.length ** 0.5; run++) {
    const content = mutate(samples[run % samples.length], random);
    await read(content).catch((error) => {
      if (!(error instanceof InexactError))
        throw new Error(`${JSON.stringify(Buffer.from(content).toString("latin1"))}: ${error.stack}`);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(0);
});
