import type { Comparison } from "inexact";
import { paretoChart } from "inexact/charts";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Update } from "../history.js";
import { useTask } from "../lab/use-task.js";
import { isNetlist, labelOf } from "../source.js";
import { EXAMPLE, freeLabel, type Pin, type State } from "../state.js";
import { Panel, Problem, Running, Select } from "../widgets.js";
import { capitalised, measureText } from "../wording.js";
import { Chart, SaveChart, type Draw } from "./chart.js";

type Measure = Comparison["measures"][number];
type Row = Comparison["circuits"][number];

interface Props {
  readonly state: State;
  readonly update: Update;
}

/** The pinned circuits, on a Pareto plot and in a table for each operation and width. */
export function Pins({ state, update }: Props): VNode {
  const { pins, laws, overflow } = state;
  const sources = pins.map(({ source }) => source);
  const task = useTask(
    "comparePins",
    useMemo(() => (pins.length > 0 ? { sources, laws, overflow } : undefined), [sources.join("\n"), laws, overflow]),
  );
  const { groups = [], names = {}, problems = {} } = (pins.length > 0 && task.value) || {};
  const measures = groups[0]?.measures ?? [];
  const [x, y] = (["x", "y"] as const).map((axis) =>
    measures.some(({ name }) => name === state[axis]) ? state[axis] : EXAMPLE[axis],
  );
  const options = measures.map(({ name, title }) => [name, capitalised(title)] as const);
  const unranked = pins.filter(({ source }) => !Object.hasOwn(names, source));
  const tools = (
    <>
      <Running task={task} doing="Comparing" />
      {groups.length > 0 && (
        <>
          <Select label="Vertical axis" value={y} options={options} onChange={(y) => update({ y })} />
          against
          <Select label="Horizontal axis" value={x} options={options} onChange={(x) => update({ x })} />
        </>
      )}
    </>
  );
  return (
    <Panel title="Pinned circuits" task={task} tools={tools}>
      {groups.map((group) => (
        <Group key={group.baselines[0].task} {...{ group, names, x, y, state, update }} />
      ))}
      {unranked.length > 0 && (
        <table>
          <tbody>
            {unranked.map((pin) => (
              <PinRow key={pin.source} {...{ pin, state, update }} label={pin.label ?? pin.source}>
                <td class="reason">{Object.hasOwn(problems, pin.source) && <Problem text={problems[pin.source]} />}</td>
              </PinRow>
            ))}
          </tbody>
        </table>
      )}
      {pins.length === 0 ? (
        <p class="note">Pin a few circuits to see which give the least error for their cost.</p>
      ) : (
        <p class="note">
          {Object.keys(laws).length > 0 && "The operand distributions apply here too. "}
          Costs are estimates; ≈ and ≥ mark sampled errors.{" "}
          <button class="link" onClick={() => update({ pins: [] }, { replacesPins: true })}>
            Unpin all
          </button>
        </p>
      )}
    </Panel>
  );
}

interface GroupProps extends Props, Pick<State, "x" | "y"> {
  readonly group: Comparison;
  readonly names: Readonly<Record<string, string>>;
}

function Group({ group, names, x, y, state, update }: GroupProps): VNode | null {
  const rows = useMemo(
    () =>
      state.pins.flatMap((pin) => {
        const row = group.circuits.find(({ circuit }) => circuit === names[pin.source]);
        return row ? { pin, row: pin.label ? { ...row, label: pin.label, name: pin.label } : row } : [];
      }),
    [group, state.pins],
  );
  const draw = useMemo(
    (): Draw => (options) => paretoChart({ ...group, circuits: rows.map(({ row }) => row) }, { ...options, x, y }),
    [rows, x, y],
  );
  if (rows.length === 0) return null;
  const columns = group.measures.filter(({ name }) => name === x || name === y);
  const [{ task }] = group.baselines;
  return (
    <div class="comparison">
      <Chart draw={draw} alt={`Pareto plot: ${task}`} />
      <div>
        <h3>
          {capitalised(task)} <SaveChart draw={draw} name="pareto" />
        </h3>
        <table>
          <thead>
            <tr>
              <th scope="col">Circuit</th>
              {columns.map(({ name, title, kind }) => (
                <th scope="col">{kind === "error" ? name.toUpperCase() : capitalised(title)}</th>
              ))}
              <td />
            </tr>
          </thead>
          <tbody>
            {rows.map(({ pin, row }) => (
              <PinRow key={pin.source} {...{ pin, state, update }} label={row.name}>
                {columns.map((measure) => (
                  <td>{cellText(row, measure)}</td>
                ))}
              </PinRow>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}

function PinRow({
  pin,
  label,
  state,
  update,
  children,
}: Props & { pin: Pin; label: string; children: VNode | VNode[] }): VNode {
  const [isRenaming, setRenaming] = useState(false);
  const others = state.pins.filter((other) => other !== pin);
  const rename = (text: string): void => {
    setRenaming(false);
    const wanted = text.trim() || (isNetlist(pin.source) ? labelOf(pin.source) : "");
    const renamed = { ...pin, label: wanted ? freeLabel(wanted, others) : undefined };
    if (text !== label) update({ pins: state.pins.map((other) => (other === pin ? renamed : other)) });
  };
  return (
    <tr>
      <th scope="row">
        {isRenaming ? (
          <NameInput label={label} onDone={rename} />
        ) : (
          <button
            class="link"
            title={labelOf(pin.source)}
            onClick={() => (update({ circuit: pin.source }), scrollTo({ top: 0 }))}
          >
            {label}
          </button>
        )}
      </th>
      {children}
      <td class="actions">
        <button class="quiet" aria-label={`Rename ${label}`} onClick={() => setRenaming(true)}>
          Rename
        </button>
        <button
          class="quiet"
          aria-label={`Unpin ${label}`}
          onClick={() => update({ pins: others }, { replacesPins: true })}
        >
          ✕
        </button>
      </td>
    </tr>
  );
}

function NameInput({ label, onDone }: { readonly label: string; readonly onDone: (text: string) => void }): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => (input.current!.focus(), input.current!.select()), []);
  return (
    <input
      ref={input}
      type="text"
      aria-label="New name"
      defaultValue={label}
      onBlur={({ currentTarget }) => onDone(currentTarget.value)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Escape") currentTarget.value = label;
        if (key === "Escape" || key === "Enter") currentTarget.blur();
      }}
    />
  );
}

function cellText({ values, intervals = {}, lowerBounds }: Row, { name, unit }: Measure): string {
  const mark = lowerBounds?.some((bound) => bound === name) ? "≥ " : name in intervals ? "≈ " : "";
  return mark + measureText(values[name], unit);
}
