import { render, type VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { linkTo, useAddress, type State, type Update } from "./address.js";
import { Controls } from "./controls/controls.js";
import { describe } from "./controls/specs.js";
import type { Loaded } from "./lab/tasks.js";
import { useTask, type Task } from "./lab/use-task.js";
import { CostFigures, ErrorFigures } from "./panels/figures.js";
import { Heading } from "./panels/heading.js";
import { ImageTrial } from "./panels/image.js";
import { Pins } from "./panels/pins.js";
import { DotDiagram, Plots } from "./panels/plots.js";
import { ThemeContext, useTheme } from "./theme.js";
import { Problem, Running } from "./widgets.js";

const CONFIRM_MS = 2000;

function Page(): VNode {
  const [state, update] = useAddress();
  const [theme, switchTheme] = useTheme();
  const [files, setFiles] = useState<File[]>();
  const [image, setImage] = useState<File>();
  const packing = useTask("pack", files);
  const loading = useTask("load", state.circuit);

  useEffect(
    () => void (packing.value && !packing.isBusy && files && update({ circuit: packing.value })),
    [packing.isBusy],
  );
  // Files that are still being read, or could not be, give way to a later choice.
  useEffect(() => setFiles(undefined), [state.circuit]);
  useDrop((dropped) =>
    /^image\/|\.p[gp]m$/i.test(dropped[0].type || dropped[0].name) ? setImage(dropped[0]) : setFiles(dropped),
  );

  return (
    <ThemeContext.Provider value={theme}>
      <header class="bar">
        <img src="icon.svg" alt="" width={26} height={26} />
        <strong>inexact</strong>
        <span class="tagline">The exact error and the cost of approximate arithmetic, computed in your browser</span>
        <CopyLink state={state} />
        <button onClick={switchTheme}>{theme === "dark" ? "Light" : "Dark"} theme</button>
      </header>
      <Controls source={state.circuit} onSource={(circuit) => update({ circuit })} onFiles={setFiles} />
      <main aria-busy={loading.isBusy || packing.isBusy}>
        <div class="loading">
          <Running task={loading} doing="Reading the circuit" />
        </div>
        <Problem text={packing.error ?? loading.error} />
        {loading.value && (
          <div class={loading.isStale ? "results stale" : "results"}>
            <Results loaded={loading.value} state={state} update={update} />
            <div class="row">
              <DotDiagram loaded={loading.value} />
              <ImageTrial
                circuit={loading.value.circuit}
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

function Results({ loaded, state, update }: { loaded: Loaded; state: State; update: Update }): VNode {
  const figures = useTask("figures", loaded);
  const costs = useTask("costs", loaded);
  const current = <Output,>({ value, isStale }: Task<Output>): Output | undefined => (isStale ? undefined : value);
  const others = state.pins.filter((pin) => identityOf(pin) !== identityOf(loaded.source));
  const isPinned = others.length < state.pins.length;
  return (
    <>
      <Heading
        loaded={loaded}
        report={current(figures)}
        cost={current(costs)?.report}
        isPinned={isPinned}
        onPin={() => update({ pins: isPinned ? others : [...others, loaded.source] })}
      />
      <div class="figures">
        <ErrorFigures task={figures} />
        <CostFigures task={costs} />
      </div>
      <Plots loaded={loaded} metric={state.map} onMetric={(map) => update({ map })} />
    </>
  );
}

/** The same for specs that differ only in which defaults they spell out. */
function identityOf(source: string): string {
  const entry = describe(source);
  return entry ? JSON.stringify([entry.id, entry.values]) : source;
}

function CopyLink({ state }: { readonly state: State }): VNode {
  const [outcome, setOutcome] = useState<string>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(linkTo(state));
      setOutcome("Copied");
    } catch {
      setOutcome("Copy the address bar");
    }
    setTimeout(() => setOutcome(undefined), CONFIRM_MS);
  };
  return (
    <button aria-live="polite" onClick={() => void copy()}>
      {outcome ?? "Copy link"}
    </button>
  );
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
