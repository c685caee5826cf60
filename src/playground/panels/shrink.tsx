import type { Goal } from "inexact/search";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Update } from "../history.js";
import type { Shrunk, Wish } from "../lab/shrink.js";
import type { Subject } from "../lab/subject.js";
import { runTask, useTask } from "../lab/use-task.js";
import { save } from "../save.js";
import { withPin, type State } from "../state.js";
import { Field, Notes, Panel, Problem, Running, TextField } from "../widgets.js";
import { capitalised, measureText, numberText } from "../wording.js";

interface Props {
  readonly subject: Subject;
  readonly state: State;
  readonly update: Update;
}

const GOALS = ["area", "power", "delay"] as const;
const SECONDS = [3, 10, 30, 120];
const UNITS = { area: "µm²", power: "µW", delay: "ns" };

/** Searches for the cheapest circuit within bounds, from the one on the page and under its distributions. */
export function Shrink({ subject, state, update }: Props): VNode {
  const [form, setForm] = useState<Omit<Wish, "subject">>({
    where: "nmed<=0.1%",
    minimize: "area",
    time: 10,
    keepZero: false,
  });
  const [wish, setWish] = useState<Wish>();
  const task = useTask("shrink", wish);
  const change = (fields: Partial<Wish>): void => setForm((old) => ({ ...old, ...fields }));
  const isProduct = subject.circuit.operation?.kind === "mul";
  const shrunk = task.isStale || task.error ? undefined : task.value;
  return (
    <Panel title="Make a cheaper circuit" task={task} tools={<Running task={task} doing="Searching" />}>
      <div class="wish">
        <TextField
          label="Bounds"
          example="med<=40, wce<=500"
          value={form.where}
          onChange={(where) => change({ where })}
        />
        <Field
          label="Minimise"
          value={form.minimize}
          options={GOALS.map((goal) => [goal, capitalised(goal)])}
          onChange={(goal) => change({ minimize: goal as Goal })}
        />
        <Field
          label="Search for"
          value={String(form.time)}
          options={SECONDS.map((seconds) => [String(seconds), `${seconds} s`])}
          onChange={(seconds) => change({ time: Number(seconds) })}
        />
        {isProduct && (
          <label>
            <input type="checkbox" checked={form.keepZero} onChange={() => change({ keepZero: !form.keepZero })} /> Zero
            stays zero
          </label>
        )}
        <button onClick={() => setWish({ ...form, keepZero: isProduct && form.keepZero, subject })}>Search</button>
      </div>
      {wish && shrunk && <Trail shrunk={shrunk} goal={wish.minimize} />}
      {wish && shrunk?.result && <Result result={shrunk.result} label={wish.where} state={state} update={update} />}
    </Panel>
  );
}

const [WIDTH, HEIGHT] = [600, 90];

/** The best cost as the search goes on, with the first one at the top and the last at the bottom. */
function Trail({ shrunk: { exact, trail }, goal }: { readonly shrunk: Shrunk; readonly goal: Goal }): VNode {
  if (trail.length === 0) return <p class="note">Nothing is within the bounds yet.</p>;
  const [first, best] = [trail[0][1], trail.at(-1)![1]];
  const heightOf = (cost: number): number =>
    4 + ((HEIGHT - 8) * (first - cost)) / Math.max(first - best, first / 10, 1e-9);
  const path = trail.map(([done, cost], index) =>
    index === 0 ? `M${done * WIDTH} ${heightOf(cost)}` : `H${done * WIDTH}V${heightOf(cost)}`,
  );
  const saving = exact[goal] > 0 ? `, ${measureText(1 - best / exact[goal], "%")} less than exact` : "";
  return (
    <figure class="trail">
      <figcaption aria-live="polite">
        {capitalised(goal)}: <strong>{measureText(best, UNITS[goal])}</strong>
        {saving}. The search began at {numberText(first)}.
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} preserveAspectRatio="none" aria-hidden="true">
        <path d={path.join("")} />
      </svg>
    </figure>
  );
}

function Result({
  result,
  label,
  state,
  update,
}: Omit<Props, "subject"> & { readonly result: NonNullable<Shrunk["result"]>; readonly label: string }): VNode {
  const { circuit, report, source } = result;
  const [problem, setProblem] = useState<string>();
  const download = (): void =>
    void runTask("exported", {
      circuit: { ...circuit, citation: `a search from ${report.start} within ${label}` },
      format: "verilog",
    }).then(
      (content) => save(content, circuit.name, "v"),
      ({ message }: Error) => setProblem(message),
    );
  const verdicts = { proved: "is proved", estimated: "is only estimated", priced: "is met in the cost model" };
  const { wce } = report.error.metrics;
  const isPinned = state.pins.some((pin) => pin.source === source);
  return (
    <>
      <p>
        From {report.start}: {report.bounds.map(({ bound, verdict }) => `${bound} ${verdicts[verdict]}`).join("; ")}.
        The worst error is {report.error.lowerBounds?.includes("wce") && "at least "}
        {numberText(wce)}.
      </p>
      <div class="tools">
        <button disabled={isPinned} onClick={() => update({ pins: withPin(state.pins, source, label) })}>
          {isPinned ? "Result pinned" : "Pin result"}
        </button>
        <button onClick={() => update({ circuit: source })}>Open result</button>
        <button onClick={download}>Download result</button>
      </div>
      <Problem text={problem} />
      <Notes notes={report.notes} />
    </>
  );
}
