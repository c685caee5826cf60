import type { Report } from "inexact";
import type { VNode } from "preact";
import type { Costs } from "../lab/tasks.js";
import type { Task } from "../lab/use-task.js";
import { Notes, Panel, Running } from "../widgets.js";
import { allDigits, countText, measureText, numberText } from "../wording.js";

const METRICS = [
  ["er", "Error rate", "%"],
  ["mred", "Mean relative", "%"],
  ["nmed", "Normalised mean", "%"],
  ["med", "Mean distance", ""],
  ["bias", "Mean error", ""],
  ["wce", "Worst case", ""],
] as const;

const COSTS = [
  ["area", "Area"],
  ["delay", "Delay"],
  ["power", "Power"],
] as const;

interface TileProps {
  readonly title: string;
  readonly text: string;
  readonly detail: VNode | string;
  /** The value in full. */
  readonly value?: number;
}

function Tile({ title, text, detail, value }: TileProps): VNode {
  return (
    <div class="tile">
      <dt>{title}</dt>
      <dd class="figure" title={value?.toString()}>
        {text}
      </dd>
      <dd class="note">{detail}</dd>
    </div>
  );
}

interface Props<Output> {
  readonly task: Task<Output>;
  readonly showsAllDigits: boolean;
}

export function ErrorFigures({
  task,
  showsAllDigits,
  onAllDigits,
}: Props<Report> & { readonly onAllDigits: (shows: boolean) => void }): VNode {
  const report = task.value;
  const tools = (
    <>
      <span role="status">{report && !task.isStale && <Method report={report} />}</span>
      <Running task={task} doing="Exact analysis" />
      <button class="quiet" aria-pressed={showsAllDigits} onClick={() => onAllDigits(!showsAllDigits)}>
        All digits
      </button>
    </>
  );
  return (
    <Panel title="Error" task={task} tools={tools}>
      <dl class={showsAllDigits ? "tiles long" : "tiles"}>
        {METRICS.map(([name, title, unit]) => {
          const [value, interval] = [report?.metrics[name], report?.intervals?.[name]];
          const isBound = report?.lowerBounds?.includes(name);
          const mark = isBound ? "≥ " : interval ? "≈ " : "";
          const text = report && value !== undefined ? mark + metricText(report, name, unit, showsAllDigits) : "–";
          const doubt = isBound ? "lower bound" : interval?.map((end) => measureText(end, unit)).join(" to ");
          return <Tile title={title} text={text} value={value} detail={doubt ?? name.toUpperCase()} />;
        })}
      </dl>
      {report && <p class="note">{worstText(report)}</p>}
      {report && (
        <p class="note">
          Inputs: {report.distribution}.{" "}
          <button class="link" onClick={() => document.querySelector<HTMLElement>(".inputs select")?.focus()}>
            Change the distribution
          </button>
        </p>
      )}
      <Notes notes={report?.notes} />
    </Panel>
  );
}

/** Where a double cannot tell the whole truth, the report's integers do. */
function metricText(report: Report, name: (typeof METRICS)[number][0], unit: string, isInFull: boolean): string {
  const { metrics, sums, inputs, worst, fractionBits } = report;
  if (name === "er" && metrics.er === 1 && sums?.wrong !== undefined && sums.wrong < inputs) return "< 100%";
  if (!isInFull) return measureText(metrics[name], unit);
  if (name === "wce" && worst && !fractionBits) return String(worst.actual - worst.exact).replace("-", "");
  return allDigits(metrics[name], unit);
}

function Method({ report: { method, inputs, sampling } }: { readonly report: Report }): VNode {
  if (!sampling) return <span class="badge exact">Exact · {inputsText(inputs)} inputs</span>;
  const kind = method === "sampled" ? "Sampled" : "Partly sampled";
  return (
    <span class="badge estimate">
      {kind} · {countText(sampling.samples)} samples, 95% intervals
    </span>
  );
}

const inputsText = (inputs: bigint): string => (inputs < 2n ** 40n ? countText(inputs) : numberText(Number(inputs)));

function worstText({ worst, method, operands, fractionBits = 0 }: Report): string {
  const isSampled = method === "sampled";
  if (!worst)
    return isSampled ? "No error was found, which does not prove that there is none." : "No input gives an error.";
  const result = (word: bigint): string => String(fractionBits > 0 ? Number(word) / 2 ** fractionBits : word);
  const input = worst.operands.map((operand, index) => `${operands[index].name} = ${operand}`).join(", ");
  return `Worst input${isSampled ? " found" : ""}: ${input} gives ${result(worst.actual)} in place of ${result(worst.exact)}.`;
}

export function CostFigures({ task, showsAllDigits }: Props<Costs>): VNode {
  const { report, baseline } = task.value ?? {};
  return (
    <Panel title="Cost" task={task} tools={<span class="badge">Estimate · 45 nm</span>}>
      <dl class={showsAllDigits ? "tiles long" : "tiles"}>
        {COSTS.map(([name, title]) => (
          <Tile
            title={report ? `${title}, ${report.units[name]}` : title}
            text={report ? (showsAllDigits ? allDigits : numberText)(report[name]) : "–"}
            value={report?.[name]}
            detail={<Saving share={baseline?.savings[name]} />}
          />
        ))}
      </dl>
      {baseline && <p class="note">Against {baseline.baseline}.</p>}
    </Panel>
  );
}

function Saving({ share }: { readonly share?: number }): VNode {
  if (share === undefined) return <>{"\u00a0"}</>;
  const percent = Math.abs(100 * share).toFixed(1);
  if (percent === "0.0") return <>the same</>;
  return <span class={share > 0 ? "better" : "worse"}>{`${percent}% ${share > 0 ? "less" : "more"}`}</span>;
}
