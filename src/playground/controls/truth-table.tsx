import { analyzeCell, design } from "inexact";
import type { VNode } from "preact";
import { useMemo, useRef } from "preact/hooks";
import { describe } from "./specs.js";

const ROWS = 16;
/** A sum bit and a carry bit. */
const VALUES = 4;

/** How a name such as `kong2` is written where the catalogue has one entry for its whole family. */
const FAMILIES = [
  [/4$/, ":inputs=4"],
  [/-4$/, ":m=4"],
  [/(\d)$/, ":variant=$1"],
] as const;

const onesIn = (row: number): number => row.toString(2).replaceAll("0", "").length;

/** The table of a cell of four pins, given by its digits or by its name in the catalogue. */
function tableOf(cell: string): number[] | undefined {
  const specs = [
    `cell/table:values=${cell}`,
    `cell/${cell}`,
    ...FAMILIES.map(([ending, setting]) => `cell/${cell.replace(ending, setting)}`),
  ];
  const spec = specs.find(describe);
  const rows = spec === undefined ? [] : analyzeCell(design(spec)).rows;
  return rows.length === ROWS ? rows.map(({ actual }) => actual) : undefined;
}

interface Props {
  readonly cell: string;
  readonly onChange: (table: string) => void;
}

/** A 4:2 compressor's value for each input. A click steps it through 0 to 3. */
export function TruthTable({ cell, onChange }: Props): VNode {
  const table = useMemo(() => tableOf(cell), [cell]);
  // A named cell has gates of its own, which its table alone would not give back.
  const named = useRef<{ cell: string; table: number[] }>(undefined);
  if (table && !/^\d/.test(cell)) named.current = { cell, table };
  const set = (values: number[]): void => {
    const digits = values.map((value) => value.toString(16)).join("");
    onChange(
      String(values) === String(named.current?.table) ? named.current!.cell : digits.replace(/.{4}(?!$)/g, "$&_"),
    );
  };
  if (!table) {
    const nearlyExact = Array.from({ length: ROWS }, (_, row) => Math.min(onesIn(row), VALUES - 1));
    return <button onClick={() => set(nearlyExact)}>Edit a table of four pins</button>;
  }
  return (
    <>
      <div class="truth-table" role="group" aria-label="Truth table">
        {table.map((value, row) => {
          const [pins, error] = [row.toString(2).padStart(4, "0"), value - onesIn(row)];
          return (
            <button
              class={error === 0 ? "" : error > 0 ? "over" : "under"}
              aria-label={`Input ${pins} gives ${value}${error === 0 ? "" : `, not ${onesIn(row)}`}`}
              onClick={() => set(table.with(row, (value + 1) % VALUES))}
            >
              <small>{pins}</small>
              <b>{value}</b>
              {error !== 0 && <sup>{error > 0 ? `+${error}` : `−${-error}`}</sup>}
            </button>
          );
        })}
      </div>
      <p class="note">
        Click to change what an input gives. An exact cell counts its ones. An edited table gives a sum and a carry,
        whatever the named cell gave, and its cost is that of a small circuit found for it.
      </p>
    </>
  );
}
