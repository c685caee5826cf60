import type { ErrorMap } from "inexact";
import { dotDiagramChart, errorMapChart, histogramChart } from "inexact/charts";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Loaded, Subject } from "../lab/subject.js";
import { useTask } from "../lab/use-task.js";
import { Panel, Select } from "../widgets.js";
import { countText } from "../wording.js";
import { Chart, SaveChart, type Draw } from "./chart.js";

type MapMetric = keyof ErrorMap["cells"];

const MAP_METRICS = Object.entries({
  bias: "Mean error",
  med: "Error distance",
  mred: "Relative error",
  er: "Error rate",
  wce: "Worst error",
} satisfies Record<MapMetric, string>);

interface Props {
  readonly subject: Subject;
  readonly metric: string;
  readonly onMetric: (metric: string) => void;
}

const sourceText = ({ method, inputs }: { method: string; inputs: number | bigint }): string =>
  method === "sampled"
    ? `Estimated from ${countText(inputs)} samples.`
    : `Exact, over all ${countText(inputs)} inputs.`;

/** The heat map and the histogram. */
export function Plots({ subject, metric: asked, onMetric }: Props): VNode {
  const task = useTask("plots", subject);
  const { map, profile } = task.value ?? {};
  const metric = (MAP_METRICS.some(([name]) => name === asked) ? asked : "bias") as MapMetric;
  const drawMap = useMemo(
    (): Draw | undefined => map && ((options) => errorMapChart(map, { ...options, metric })),
    [map, metric],
  );
  const drawHistogram = useMemo(
    (): Draw | undefined => profile && ((options) => histogramChart(profile, { ...options, log: true })),
    [profile],
  );
  const mapTools = (
    <>
      <Select label="Metric of the map" value={metric} options={MAP_METRICS} onChange={onMetric} />
      <SaveChart draw={drawMap} name={`${map?.circuit} map`} />
    </>
  );
  return (
    <div class="plots">
      <Panel title="Error map" task={task} tools={mapTools}>
        {drawMap && <Chart draw={drawMap} alt="Heat map of the error over the operands" />}
        {map && (
          <p class="note">
            {sourceText(map)} {profile?.distribution !== "uniform" && "The map weighs all operands alike."}
          </p>
        )}
      </Panel>
      <Panel
        title="Error histogram"
        task={task}
        tools={<SaveChart draw={drawHistogram} name={`${profile?.circuit} histogram`} />}
      >
        {drawHistogram && <Chart draw={drawHistogram} alt="Histogram of the errors" />}
        {profile && <p class="note">{sourceText(profile)}</p>}
      </Panel>
    </div>
  );
}

export function DotDiagram({ loaded: { circuit, hasDotDiagram } }: { readonly loaded: Loaded }): VNode | null {
  const draw = useMemo((): Draw => (options) => dotDiagramChart(circuit, options), [circuit]);
  if (!hasDotDiagram) return null;
  return (
    <Panel title="Dot diagram" tools={<SaveChart draw={draw} name={`${circuit.name} dots`} />}>
      <Chart draw={draw} alt="Dot diagram of the reduction tree" />
      <p class="note">Each step shows the bits before it. A box is a cell; the other bits pass.</p>
    </Panel>
  );
}
