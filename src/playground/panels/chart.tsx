import type { ChartOptions } from "inexact/charts";
import type { VNode } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { save } from "../save.js";
import { ThemeContext } from "../theme.js";
import { Problem } from "../widgets.js";

/** Draws a chart as SVG. A new function means a new drawing. */
export type Draw = (options: ChartOptions) => string;

const NARROWEST = 320;

/** A chart as wide as its place. It is shown as an image, in which nothing can run. */
export function Chart({ draw, alt }: { readonly draw: Draw; readonly alt: string }): VNode {
  const frame = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  const theme = useContext(ThemeContext);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    observer.observe(frame.current!);
    return () => observer.disconnect();
  }, []);
  const content = useMemo(() => {
    if (width === 0) return null;
    try {
      const svg = draw({ theme, width: Math.max(width, NARROWEST), title: "" });
      return <img alt={alt} src={`data:image/svg+xml,${encodeURIComponent(svg)}`} />;
    } catch (error) {
      return <Problem text={(error as Error).message} />;
    }
  }, [draw, theme, width]);
  return (
    <div class="chart" ref={frame}>
      {content}
    </div>
  );
}

/** Saves a chart as a paper would want it: light, and with its heading. */
export function SaveChart({ draw, name }: { readonly draw?: Draw; readonly name: string }): VNode {
  return (
    <button class="quiet" title="Download this chart" disabled={!draw} onClick={() => save(draw!({}), name, "svg")}>
      ↓ SVG
    </button>
  );
}
