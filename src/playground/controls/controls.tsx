import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { EXAMPLE } from "../address.js";
import { isNetlist, readingOf, withReading } from "../source.js";
import { Catalogue } from "./catalogue.js";
import { Netlist } from "./netlist.js";

interface Props {
  readonly source: string;
  readonly onSource: (source: string) => void;
  readonly onFiles: (files: File[]) => void;
}

/** Where the circuit comes from: the catalogue, or the visitor's files. */
export function Controls({ source, onSource, onFiles }: Props): VNode {
  const isOwn = isNetlist(source);
  const [showsNetlist, setShowsNetlist] = useState(isOwn);
  const spec = useRef(EXAMPLE.circuit);
  if (!isOwn) spec.current = source;
  useEffect(() => setShowsNetlist(isOwn), [source]);

  const showCatalogue = (): void => {
    setShowsNetlist(false);
    onSource(spec.current);
  };
  return (
    <aside class="controls" aria-label="Circuit">
      <div class="tabs">
        <button aria-pressed={!showsNetlist} onClick={showCatalogue}>
          Catalogue
        </button>
        <button aria-pressed={showsNetlist} onClick={() => setShowsNetlist(true)}>
          Your netlist
        </button>
      </div>
      <div class="form" hidden={showsNetlist}>
        <Catalogue spec={spec.current} onChange={onSource} />
      </div>
      <div class="form" hidden={!showsNetlist}>
        <Netlist
          onFiles={onFiles}
          reading={isOwn ? readingOf(source) : undefined}
          onReading={(reading) => onSource(withReading(source, reading))}
        />
      </div>
    </aside>
  );
}
