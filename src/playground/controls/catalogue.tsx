import { catalog, type SpecDescription } from "inexact";
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { Field, Select } from "../widgets.js";
import { describe, givenIn, nearestSpec } from "./specs.js";
import { TruthTable } from "./truth-table.js";

/** Each family, and the design that it opens on, which is small enough to answer at once. */
const FAMILIES = [
  ["mul/sdlc:width=8", "Multipliers"],
  ["add/loa:width=8", "Adders"],
  ["sum/awt:width=8", "Sums of many operands"],
  ["div/axdr:width=12", "Dividers"],
  ["sqrt/axsr:width=16", "Square roots"],
  ["cell/momeni2", "Cells and compressors"],
] as const;

const EDITABLE = "mul/compressor";
const ENTRIES = catalog();

const familyOf = (id: string): string => id.split("/")[0];

interface Props {
  readonly spec: string;
  readonly onChange: (spec: string) => void;
}

export function Catalogue({ spec, onChange }: Props): VNode {
  const entry = describe(spec);
  const id = spec.split(":")[0];
  const designs = ENTRIES.filter((other) => familyOf(other.id) === familyOf(id));
  const set = (name: string, value: string): void => onChange(nearestSpec(id, { ...givenIn(spec), [name]: value }));
  const open = (other: string, width = entry?.values.width): void =>
    onChange(nearestSpec(other, width ? { width } : {}));
  return (
    <>
      <Field
        label="Family"
        value={FAMILIES.find(([first]) => familyOf(first) === familyOf(id))?.[0] ?? ""}
        options={FAMILIES}
        onChange={onChange}
      />
      <Field
        label="Design"
        value={id}
        options={designs.map(({ id, title }) => [id, `${id.split("/")[1]} · ${title}`])}
        onChange={open}
      />
      {entry?.parameters.map((parameter) => (
        <Parameter
          key={`${id} ${parameter.name}`}
          parameter={parameter}
          value={entry.values[parameter.name]}
          onChange={(value) => set(parameter.name, value)}
        >
          {id === EDITABLE && parameter.name === "cell" && (
            <TruthTable cell={entry.values.cell} onChange={(table) => set("cell", table)} />
          )}
        </Parameter>
      ))}
      {entry?.note && <p class="note">{entry.note}</p>}
      {id !== EDITABLE && familyOf(id) === "mul" && (
        <button class="link" onClick={() => open(EDITABLE)}>
          Build a multiplier from your own compressor →
        </button>
      )}
    </>
  );
}

interface ParameterProps {
  readonly parameter: SpecDescription["parameters"][number];
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly children?: VNode | false;
}

function Parameter({
  parameter: { name, about, limits, choices = [] },
  value,
  onChange,
  children,
}: ParameterProps): VNode {
  const id = useId();
  const take = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => onChange(currentTarget.value);
  const control = (): VNode => {
    if (limits) return <input id={id} type="number" {...limits} value={value} onChange={take} />;
    if (choices.length === 0) return <input id={id} type="text" value={value} spellcheck={false} onChange={take} />;
    if (choices.join() === "0,1")
      return (
        <input id={id} type="checkbox" checked={value === "1"} onChange={() => onChange(value === "1" ? "0" : "1")} />
      );
    const own = choices.includes(value) ? [] : [[value, "your table"] as const];
    return (
      <Select
        id={id}
        label={name}
        value={value}
        options={[...own, ...choices.map((choice) => [choice, choice] as const)]}
        onChange={onChange}
      />
    );
  };
  return (
    <div class="parameter">
      <label for={id}>{name}</label>
      {control()}
      <p class="note">{about}</p>
      {limits && limits.max > limits.min && (
        <input type="range" aria-label={name} {...limits} value={value} onInput={take} />
      )}
      {children}
    </div>
  );
}
