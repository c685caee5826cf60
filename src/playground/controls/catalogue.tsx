import { catalog, type SpecDescription } from "inexact";
import type { VNode } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import type { Step } from "../history.js";
import { useStored } from "../storage.js";
import { Field, Select, TextInput } from "../widgets.js";
import { describe, givenIn, nearestSpec } from "./specs.js";
import { TruthTable } from "./truth-table.js";

/** Each family, and the design that it opens on, which is small enough to answer at once. */
const FAMILIES = [
  ["mul/sdlc:width=8", "Multipliers"],
  ["add/loa:width=8", "Adders"],
  ["sum/awt:width=8,inputs=8", "Sums of many operands"],
  ["div/axdr:width=12", "Dividers"],
  ["sqrt/axsr:width=16", "Square roots"],
  ["cell/momeni2", "Cells and compressors"],
] as const;

const EDITABLE = "mul/compressor";
const ENTRIES = catalog();

const familyOf = (id: string): string => id.split("/")[0];

const isTable = (value: string): boolean => /^\d[\da-f_ ]{3,}$/i.test(value);

type Values = Readonly<Record<string, string>>;

interface Props {
  readonly spec: string;
  readonly onChange: (spec: string, step?: Step) => void;
}

export function Catalogue({ spec, onChange }: Props): VNode {
  // What the visitor last asked of each design, before a narrow width cut it down.
  const [wishes, setWishes] = useStored<Readonly<Record<string, Values | undefined>>>("wishes", {});
  const [tables, setTables] = useStored<Values>("tables", {});
  const id = spec.split(":")[0];
  const isKnown = ENTRIES.some((other) => other.id === id);
  const given = givenIn(spec);
  const isWished = isKnown && wishes[id] && nearestSpec(id, wishes[id]) === spec;
  const wished = isWished ? wishes[id]! : given;
  const exact = describe(spec);
  // The form of a spec with a bad value is that of the nearest good one, so that it can be mended.
  const mended = isKnown ? nearestSpec(id, given) : undefined;
  const entry = exact ?? (mended === undefined ? undefined : describe(mended));
  const values = { ...entry?.values, ...(!exact && given) };
  const designs = ENTRIES.filter((other) => familyOf(other.id) === familyOf(id));

  useEffect(() => {
    const own = exact?.parameters.filter(({ name, limits }) => !limits && name in given && isTable(given[name])) ?? [];
    if (own.length > 0)
      setTables({ ...tables, ...Object.fromEntries(own.map(({ name }) => [`${id} ${name}`, given[name]])) });
  }, [spec]);

  const set = (name: string, value: string, step?: Step): void => {
    const next = nearestSpec(id, { ...wished, [name]: value }, name);
    setWishes({ ...wishes, [id]: { ...wished, [name]: givenIn(next)[name] } });
    onChange(next, step);
  };
  const open = (other: string, first: Values): void => {
    setWishes({ ...wishes, ...(isKnown && { [id]: wished }), [other]: first });
    onChange(nearestSpec(other, first));
  };
  const openDesign = (other: string): void => {
    const { width, inputs } = familyOf(id) === "cell" ? ({} as Values) : { ...values, ...wished };
    open(other, { ...wishes[other], ...(width && { width }), ...(inputs && { inputs }) });
  };
  const openFamily = (first: string): void => {
    const [other] = first.split(":");
    open(other, { ...wishes[other], ...givenIn(first) });
  };
  return (
    <>
      <Field
        label="Family"
        value={FAMILIES.find(([first]) => familyOf(first) === familyOf(id))?.[0] ?? ""}
        options={FAMILIES}
        onChange={openFamily}
      />
      <Field
        label="Design"
        value={id}
        options={designs.map(({ id, title }) => [id, `${id.split("/")[1]} · ${title}`])}
        onChange={openDesign}
      />
      {!exact && mended && <button onClick={() => onChange(mended)}>Take the nearest valid values</button>}
      {entry?.parameters.map((parameter) => (
        <Parameter
          key={`${id} ${parameter.name}`}
          parameter={parameter}
          value={values[parameter.name]}
          ownTable={tables[`${id} ${parameter.name}`]}
          onChange={(value, step) => set(parameter.name, value, step)}
        >
          {id === EDITABLE && parameter.name === "cell" && (
            <TruthTable cell={values.cell} onChange={(table) => set("cell", table)} />
          )}
        </Parameter>
      ))}
      {entry?.note && <p class="note">{entry.note}</p>}
      {id !== EDITABLE && familyOf(id) === "mul" && (
        <button class="link" onClick={() => openDesign(EDITABLE)}>
          Build a multiplier from your own compressor →
        </button>
      )}
    </>
  );
}

interface ParameterProps {
  readonly parameter: SpecDescription["parameters"][number];
  readonly value: string;
  /** The table that the visitor last made for it. */
  readonly ownTable?: string;
  readonly onChange: (value: string, step?: Step) => void;
  readonly children?: VNode | false;
}

function Parameter({
  parameter: { name, about, limits, choices = [] },
  value,
  ownTable,
  onChange,
  children,
}: ParameterProps): VNode {
  const id = useId();
  const drag = useRef({});
  const control = (): VNode => {
    if (limits) return <TextInput id={id} limits={limits} value={value} onChange={onChange} />;
    if (choices.length === 0) return <TextInput id={id} value={value} onChange={onChange} />;
    if (choices.join() === "0,1")
      return (
        <input id={id} type="checkbox" checked={value === "1"} onChange={() => onChange(value === "1" ? "0" : "1")} />
      );
    const own = [isTable(value) ? value : ownTable].flatMap((table) => (table ? [[table, "your table"] as const] : []));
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
        <input
          type="range"
          aria-label={name}
          {...limits}
          value={value}
          onInput={({ currentTarget }) => onChange(currentTarget.value, { gesture: drag.current })}
          onChange={() => (drag.current = {})}
        />
      )}
      {choices.length > 0 && !limits && isTable(value) && (
        <TextInput class="digits" aria-label={`Digits of ${name}`} value={value} onChange={onChange} />
      )}
      {children}
    </div>
  );
}
