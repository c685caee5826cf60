import type { Comparison } from "inexact";
import { paretoChart } from "inexact/charts";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { EXAMPLE, type State, type Update } from "../address.js";
import { useTask } from "../lab/use-task.js";
import { labelOf } from "../source.js";
import { Panel, Running, Select } from "../widgets.js";
import { capitalised, measureText } from "../wording.js";
import { Chart, SaveChart, type Draw } from "./chart.js";

type Measure = Comparison["measures"][number];

/** The pinned circuits, on a Pareto plot and in a table. */
export function Pins({ state, update }: { readonly state: State; readonly update: Update }): VNode {
  const { pins } = state;
  const task = useTask("comparison", pins.length > 0 ? pins : undefined);
  const { ranked, names } = (pins.length > 0 && task.value) || {};
  const measures = ranked?.measures ?? [];
  const [x, y] = (["x", "y"] as const).map((axis) =>
    measures.some(({ name }) => name === state[axis]) ? state[axis] : EXAMPLE[axis],
  );
  const draw = useMemo(
    (): Draw | undefined => ranked && ((options) => paretoChart(ranked, { ...options, x, y })),
    [ranked, x, y],
  );
  const columns = measures.filter(({ name }) => name === x || name === y);
  const options = measures.map(({ name, title }) => [name, capitalised(title)] as const);
  const tools = ranked && (
    <>
      <Select label="Vertical axis" value={y} options={options} onChange={(y) => update({ y })} />
      against
      <Select label="Horizontal axis" value={x} options={options} onChange={(x) => update({ x })} />
      <SaveChart draw={draw} name="pareto" />
    </>
  );
  return (
    <Panel
      title="Pinned circuits"
      task={task}
      tools={
        <>
          <Running task={task} doing="Comparing" />
          {tools}
        </>
      }
    >
      {pins.length === 0 ? (
        <p class="note">Pin a few circuits to see which give the least error for their cost.</p>
      ) : (
        <div class="comparison">
          <div>{draw && <Chart draw={draw} alt="Pareto plot of the pinned circuits" />}</div>
          <div>
            <table>
              <thead>
                <tr>
                  <th scope="col">Circuit</th>
                  {columns.map(({ name, kind }) => (
                    <th scope="col">{kind === "error" ? name.toUpperCase() : capitalised(name)}</th>
                  ))}
                  <td />
                </tr>
              </thead>
              <tbody>
                {pins.map((pin) => {
                  const row = ranked?.circuits.find(({ circuit }) => circuit === names?.[pin]);
                  const label = row?.label ?? labelOf(pin);
                  return (
                    <tr key={pin}>
                      <th scope="row">
                        <button class="link" onClick={() => (update({ circuit: pin }), scrollTo({ top: 0 }))}>
                          {label}
                        </button>
                      </th>
                      {columns.map((measure) => (
                        <td>{row ? cellText(row, measure) : "–"}</td>
                      ))}
                      <td>
                        <button
                          class="quiet"
                          aria-label={`Unpin ${label}`}
                          onClick={() => update({ pins: pins.filter((other) => other !== pin) })}
                        >
                          ✕
                        </button>
                      </td>
                    </tr>
                  );
                })}
              </tbody>
            </table>
            <p class="note">
              Costs are estimates; ≈ and ≥ mark sampled errors.{" "}
              <button class="link" onClick={() => update({ pins: [] })}>
                Unpin all
              </button>
            </p>
          </div>
        </div>
      )}
    </Panel>
  );
}

function cellText(
  { values, intervals = {}, lowerBounds }: Comparison["circuits"][number],
  { name, unit }: Measure,
): string {
  const mark = lowerBounds?.some((bound) => bound === name) ? "≥ " : name in intervals ? "≈ " : "";
  return mark + measureText(values[name], unit);
}
