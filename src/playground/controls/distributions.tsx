import type { Circuit, Port } from "inexact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { runTask } from "../lab/use-task.js";
import { LAW_KINDS, lawOf, textOf, type Law } from "../laws.js";
import { labelOf } from "../source.js";
import type { Inputs } from "../state.js";
import { Field, FileButton, Problem, TextField } from "../widgets.js";

const OVERFLOWS = [
  ["", "As suits the circuit"],
  ["skip", "Leave the input out"],
  ["wrap", "Wrap the exact result"],
  ["count", "Count it as an error"],
] as const;

/** With more operands than this, all share one distribution. */
const MOST_FIELDS = 3;

interface Props {
  readonly circuit: Circuit;
  readonly inputs: Inputs;
  readonly onChange: (change: Partial<Inputs>) => void;
}

/** How often each operand takes each value, and what to do with a result that does not fit. */
export function Distributions({ circuit, inputs: { laws, overflow }, onChange }: Props): VNode {
  const isShared = circuit.inputs.length > MOST_FIELDS;
  const own = circuit.inputs.filter(({ name }) => !isShared || Object.hasOwn(laws, name));
  const ports = [...(isShared || laws["*"] ? [{ ...circuit.inputs[0], name: "*" }] : []), ...own];
  const set = (name: string, text: string): void =>
    onChange({ laws: Object.fromEntries(Object.entries({ ...laws, [name]: text }).filter(([, law]) => law)) });
  return (
    <section class="form inputs" aria-label="Operand distributions">
      <h2>Operand distributions</h2>
      {ports.map((port) => (
        <LawFields
          key={port.name}
          port={port}
          law={lawOf(Object.hasOwn(laws, port.name) ? laws[port.name] : "")}
          onChange={(law) => set(port.name, textOf(law))}
        />
      ))}
      <Field label="Overflow" value={overflow} options={OVERFLOWS} onChange={(overflow) => onChange({ overflow })} />
      <p class="note">What to do with an input whose exact result does not fit the circuit’s output.</p>
    </section>
  );
}

function LawFields({ port, law, onChange }: { port: Port; law: Law; onChange: (law: Law) => void }): VNode {
  const [problem, setProblem] = useState<string>();
  const operand = port.name === "*" ? "Every operand" : `Operand ${port.name}`;
  const [, ...labels] = LAW_KINDS[law.kind];
  const takeFile = (files: File[]): void => {
    setProblem(undefined);
    runTask("pack", files).then(
      (source) => onChange({ ...law, values: [source] }),
      ({ message }: Error) => setProblem(message),
    );
  };
  return (
    <div class="pairs" role="group" aria-label={`Distribution of ${port.name === "*" ? "all" : port.name}`}>
      <Field
        label={operand}
        value={law.kind}
        options={Object.entries(LAW_KINDS).map(([kind, [title]]) => [kind, title])}
        onChange={(kind) => onChange(firstLaw(kind as Law["kind"], port))}
      />
      {labels.map((label, at) => (
        <TextField
          label={label}
          value={law.values[at] ?? ""}
          onChange={(value) =>
            onChange({ ...law, values: labels.map((_, other) => (other === at ? value : law.values[other])) })
          }
        />
      ))}
      {law.kind === "histogram" && (
        <div class="whole">
          <FileButton label={labelOf(law.values[0]) || "Choose a histogram…"} onFiles={takeFile} />
          <p class="note">A value and its count on each line.</p>
          <Problem text={problem} />
        </div>
      )}
    </div>
  );
}

/** A law of this kind that fits the operand. */
function firstLaw(kind: Law["kind"], { wires, signed }: Port): Law {
  const size = 1n << BigInt(wires.length);
  const values = {
    "": [],
    range: [signed ? -size / 4n : 0n, signed ? size / 4n : size / 2n],
    normal: [signed ? 0n : size / 2n, size / 8n || 1n],
    fixed: [size / 4n],
    bits: [0.25],
    histogram: [""],
  };
  return { kind, values: values[kind].map(String) };
}
