import { describeSpec, type Report } from "inexact";
import type { CostReport } from "inexact/cost";
import type { ExportFormat } from "inexact/formats";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Loaded } from "../lab/subject.js";
import { runTask } from "../lab/use-task.js";
import { save } from "../save.js";
import { fitsLink, isNetlist, labelOf } from "../source.js";
import { Notes, Problem } from "../widgets.js";

const FILES: readonly (readonly [label: string, format: ExportFormat, extension: string])[] = [
  ["Verilog", "verilog", "v"],
  ["VHDL", "vhdl", "vhd"],
  ["C", "c", "c"],
  ["Table", "npy", "npy"],
];

const FIDELITY = {
  reproduced: "Reproduces its paper",
  close: "Close to its paper",
  reconstruction: "One reading of its paper",
};

interface Props {
  readonly loaded: Loaded;
  /** Those of this circuit, once they are known. */
  readonly report?: Report;
  readonly cost?: CostReport;
  readonly isPinned: boolean;
  /** Absent for a circuit that has no error to compare. */
  readonly onPin?: () => void;
}

/** What the circuit is, and what can be taken away. */
export function Heading({ loaded, report, cost, isPinned, onPin }: Props): VNode {
  const { source, circuit, notes } = loaded;
  const entry = isNetlist(source) ? undefined : describeSpec(circuit.name);
  const [problem, setProblem] = useState<string>();
  useEffect(() => setProblem(undefined), [circuit]);

  const saveCircuit = (format: ExportFormat, extension: string): void => {
    setProblem(undefined);
    runTask("exported", { circuit, format }).then(
      (content) => save(content, circuit.name, extension),
      ({ message }: Error) => setProblem(message),
    );
  };
  const saveReport = (): void => {
    const plain = (_: string, value: unknown): unknown => (typeof value === "bigint" ? String(value) : value);
    save(`${JSON.stringify({ ...report, cost }, plain, 2)}\n`, circuit.name, "json");
  };

  return (
    <header class="heading">
      <h1>{entry?.title ?? circuit.name}</h1>
      <div class="tools">
        <div class="segments" role="group" aria-label="Download">
          <span aria-hidden="true">↓</span>
          {FILES.map(([label, format, extension]) => (
            <button title={`Download a .${extension} file`} onClick={() => saveCircuit(format, extension)}>
              {label}
            </button>
          ))}
          <button
            title="Download a .json file"
            disabled={!cost || (!report && onPin !== undefined)}
            onClick={saveReport}
          >
            Report
          </button>
        </div>
        <button class="primary" disabled={!onPin} onClick={onPin}>
          {isPinned ? "Unpin" : "Pin to compare"}
        </button>
      </div>
      <div class="about">
        <code>{entry ? circuit.name : labelOf(source)}</code>
        {entry && (
          <p class="note">
            {FIDELITY[entry.fidelity]}: {entry.citation}.
          </p>
        )}
        <Notes
          notes={
            fitsLink(source) ? notes : [...notes, "this netlist is too large for a link, so only this browser keeps it"]
          }
        />
        <Problem text={problem} />
      </div>
    </header>
  );
}
