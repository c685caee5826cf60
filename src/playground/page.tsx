import { render, type VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { Controls } from "./controls/controls.js";
import { Distributions } from "./controls/distributions.js";
import { describe } from "./controls/specs.js";
import { useHistory, type Update } from "./history.js";
import type { Subject } from "./lab/subject.js";
import { useTask, type Task } from "./lab/use-task.js";
import { Bar } from "./panels/bar.js";
import { CostFigures, ErrorFigures } from "./panels/figures.js";
import { Heading } from "./panels/heading.js";
import { ImageTrial } from "./panels/image.js";
import { Pins } from "./panels/pins.js";
import { DotDiagram, Plots } from "./panels/plots.js";
import { Shrink } from "./panels/shrink.js";
import { isNetlist, labelOf, readingOf, withReading } from "./source.js";
import { withPin, type State } from "./state.js";
import { useShelved } from "./storage.js";
import { ThemeContext, useTheme } from "./theme.js";
import { Problem, Running } from "./widgets.js";

function Page(): VNode {
  const [state, update] = useHistory();
  const [theme, switchTheme] = useTheme();
  const [files, setFiles] = useState<File[]>();
  const [image, setImage] = useShelved<File | undefined>("image", undefined);
  const packing = useTask("pack", files);
  const loading = useTask("load", state.circuit);
  const { laws, overflow } = state;
  const loaded = loading.value;
  const subject = useMemo(() => loaded && { ...loaded, laws, overflow }, [loaded, laws, overflow]);

  useEffect(() => {
    if (!packing.value || packing.isBusy || !files) return;
    // An edited file is read as it was before.
    const isEdit = isNetlist(state.circuit) && labelOf(state.circuit) === labelOf(packing.value);
    update({ circuit: isEdit ? withReading(packing.value, readingOf(state.circuit)) : packing.value });
    if (loading.error) loading.restart();
  }, [packing.isBusy]);
  // Files that are still being read, or could not be, give way to a later choice.
  useEffect(() => setFiles(undefined), [state.circuit]);
  useDrop((dropped) =>
    /^image\/|\.p[gp]m$/i.test(dropped[0].type || dropped[0].name) ? setImage(dropped[0]) : setFiles(dropped),
  );

  return (
    <ThemeContext.Provider value={theme}>
      <Bar state={state} theme={theme} onTheme={switchTheme} />
      <Controls source={state.circuit} onSource={(circuit, step) => update({ circuit }, step)} onFiles={setFiles}>
        {loaded && <Distributions circuit={loaded.circuit} inputs={state} onChange={update} />}
      </Controls>
      <main aria-busy={loading.isBusy || packing.isBusy}>
        <div class="loading">
          <Running task={loading} doing="Reading the circuit" />
        </div>
        <Problem text={packing.error ?? loading.error} onRetry={loading.mayPass ? loading.restart : undefined} />
        {subject && (
          <div class={loading.isStale ? "results stale" : "results"}>
            <Results subject={subject} state={state} update={update} />
            <div class="row">
              <DotDiagram loaded={subject} />
              <ImageTrial
                circuit={subject.circuit}
                app={state.app}
                onApp={(app) => update({ app })}
                file={image}
                onFile={setImage}
              />
            </div>
          </div>
        )}
        <Pins state={state} update={update} />
      </main>
    </ThemeContext.Provider>
  );
}

function Results({ subject, state, update }: { subject: Subject; state: State; update: Update }): VNode {
  const { source, circuit } = subject;
  const hasError = circuit.operation !== undefined && !circuit.float;
  const figures = useTask("figures", hasError ? subject : undefined);
  const costs = useTask("costs", subject);
  const [showsAllDigits, setShowsAllDigits] = useState(false);
  const current = <Output,>({ value, isStale }: Task<Output>): Output | undefined => (isStale ? undefined : value);
  const others = state.pins.filter((pin) => identityOf(pin.source) !== identityOf(source));
  const isPinned = others.length < state.pins.length;
  const pin = (): void => update({ pins: isPinned ? others : withPin(others, source) });
  return (
    <>
      <Heading
        loaded={subject}
        report={current(figures)}
        cost={current(costs)?.report}
        isPinned={isPinned}
        onPin={hasError ? pin : undefined}
      />
      <div class="figures">
        {hasError ? (
          <ErrorFigures task={figures} showsAllDigits={showsAllDigits} onAllDigits={setShowsAllDigits} />
        ) : (
          <p class="panel plain">
            This circuit stands for no single operation on integers, so the page gives only its cost.
          </p>
        )}
        <CostFigures task={costs} showsAllDigits={showsAllDigits} />
      </div>
      {hasError && <Plots subject={subject} metric={state.map} onMetric={(map) => update({ map })} />}
      {hasError && <Shrink subject={subject} state={state} update={update} />}
    </>
  );
}

/** The same for specs that differ only in which defaults they spell out. */
function identityOf(source: string): string {
  const entry = describe(source);
  return entry ? JSON.stringify([entry.id, entry.values]) : source;
}

/** Takes files that are dropped anywhere on the page. */
function useDrop(onFiles: (files: File[]) => void): void {
  useEffect(() => {
    const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
    addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
    addEventListener("drop", (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      onFiles([...event.dataTransfer.files]);
    });
  }, []);
}

render(<Page />, document.body);
