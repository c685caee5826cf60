import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Step } from "../history.js";
import { isNetlist, readingOf, withReading } from "../source.js";
import { EXAMPLE } from "../state.js";
import { useStored } from "../storage.js";
import { Catalogue } from "./catalogue.js";
import { Netlist } from "./netlist.js";

interface Props {
  readonly source: string;
  readonly onSource: (source: string, step?: Step) => void;
  readonly onFiles: (files: File[]) => void;
  /** The controls that serve both tabs. */
  readonly children: ComponentChildren;
}

/** Where the circuit comes from: the catalogue, or the visitor's files. Each tab comes back to its last circuit. */
export function Controls({ source, onSource, onFiles, children }: Props): VNode {
  const isOwn = isNetlist(source);
  const [showsNetlist, setShowsNetlist] = useState(isOwn);
  const [lastSpec, setLastSpec] = useStored("spec", EXAMPLE.circuit);
  const [lastNetlist, setLastNetlist] = useStored("netlist", "");
  const spec = isOwn ? lastSpec : source;
  useEffect(() => {
    setShowsNetlist(isOwn);
    (isOwn ? setLastNetlist : setLastSpec)(source);
  }, [source]);

  const show = (netlist: boolean): void => {
    setShowsNetlist(netlist);
    if (netlist !== isOwn && (!netlist || lastNetlist)) onSource(netlist ? lastNetlist : lastSpec);
  };
  return (
    <aside class="controls" aria-label="Circuit">
      <div class="tabs">
        <button aria-pressed={!showsNetlist} onClick={() => show(false)}>
          Catalogue
        </button>
        <button aria-pressed={showsNetlist} onClick={() => show(true)}>
          Your netlist
        </button>
      </div>
      <div class="form" hidden={showsNetlist}>
        <Catalogue spec={spec} onChange={onSource} />
      </div>
      <div class="form" hidden={!showsNetlist}>
        <Netlist
          onFiles={onFiles}
          reading={isOwn ? readingOf(source) : undefined}
          onReading={(reading) => onSource(withReading(source, reading))}
        />
      </div>
      {children}
    </aside>
  );
}
