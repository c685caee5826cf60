import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { fitsLink, labelOf } from "../source.js";
import { linkTo, type State } from "../state.js";
import type { Theme } from "../theme.js";

const CONFIRM_MS = 2000;

interface Props {
  readonly state: State;
  readonly theme: Theme;
  readonly onTheme: () => void;
}

export function Bar({ state, theme, onTheme }: Props): VNode {
  const [isCopied, setCopied] = useState(false);
  const [warning, setWarning] = useState<string>();
  useEffect(() => setWarning(undefined), [state]);

  const copy = async (): Promise<void> => {
    if (!fitsLink(state.circuit))
      return setWarning(`A link cannot hold ${labelOf(state.circuit)}, which is too large. Send its files instead.`);
    const lacking = [
      ...state.pins.filter(({ source }) => !fitsLink(source)).map(({ label }) => `the pin ${label}`),
      ...Object.entries(state.laws).flatMap(([operand, law]) => (fitsLink(law) ? [] : `the histogram of ${operand}`)),
    ];
    try {
      await navigator.clipboard.writeText(linkTo(state, fitsLink));
    } catch {
      return setWarning("This browser does not let the page copy. Copy the address bar instead.");
    }
    if (lacking.length > 0) setWarning(`The link cannot hold ${lacking.join(" or ")}, and was copied without.`);
    setCopied(true);
    setTimeout(() => setCopied(false), CONFIRM_MS);
  };
  return (
    <header class="bar">
      <img src="icon.svg" alt="" width={26} height={26} />
      <strong>inexact</strong>
      <span class="tagline">The exact error and the cost of approximate arithmetic, computed in your browser</span>
      <button aria-live="polite" onClick={() => void copy()}>
        {isCopied ? "Copied" : "Copy link"}
      </button>
      <button onClick={onTheme}>{theme === "dark" ? "Light" : "Dark"} theme</button>
      {warning && (
        <p class="warning" role="status">
          {warning}
          <button class="quiet" aria-label="Close" onClick={() => setWarning(undefined)}>
            ✕
          </button>
        </p>
      )}
    </header>
  );
}
