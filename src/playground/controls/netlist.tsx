import type { VNode } from "preact";
import { OPERATIONS, TEXT_FIELDS } from "../fields.js";
import type { Reading } from "../source.js";
import { useShelved } from "../storage.js";
import { Field, FileButton, TextField } from "../widgets.js";

/** The fields that most netlists which need any have use for. The others are folded away. */
const USUAL_FIELDS = 6;

const SIGNS = [
  ["", "Work it out"],
  ["0", "Unsigned"],
  ["1", "Signed"],
] as const;

const EXAMPLE = `// A multiplier that ignores
// the low two bits of b.
module rough(
  input  [7:0]  a, b,
  output [15:0] p
);
  assign p = a * (b & ~8'd3);
endmodule
`;

interface Props {
  readonly onFiles: (files: File[]) => void;
  /** Present while a netlist is on show. */
  readonly reading?: Reading;
  readonly onReading: (reading: Reading) => void;
}

export function Netlist({ onFiles, reading, onReading }: Props): VNode {
  const [text, setText] = useShelved("pasted", EXAMPLE);
  return (
    <>
      <div class="drop">
        <FileButton label="Choose files…" multiple onFiles={onFiles} />
        <p class="note">
          or drop them on the page: Verilog, BLIF, AIGER, CGP or a table, with any Liberty library. They stay in your
          browser.
        </p>
      </div>
      <label class="field">
        <span>Or paste a netlist</span>
        <textarea
          rows={10}
          wrap="off"
          spellcheck={false}
          value={text}
          onInput={({ currentTarget }) => setText(currentTarget.value)}
        />
      </label>
      <button class="primary" onClick={() => onFiles([new File([text], "pasted")])}>
        Analyse
      </button>
      {reading && <ReadingFields reading={reading} onReading={onReading} />}
    </>
  );
}

function ReadingFields({ reading, onReading }: Required<Omit<Props, "onFiles">>): VNode {
  const names = Object.keys(TEXT_FIELDS) as (keyof typeof TEXT_FIELDS)[];
  const fields = names.map((name) => (
    <TextField
      label={TEXT_FIELDS[name][0]}
      example={TEXT_FIELDS[name][1]}
      value={reading[name]}
      onChange={(value) => onReading({ ...reading, [name]: value })}
    />
  ));
  return (
    <>
      <div class="reading">
        <Field
          label="Operation"
          value={reading.op}
          options={[["", "Work it out"], ...Object.entries(OPERATIONS)]}
          onChange={(op) => onReading({ ...reading, op })}
        />
        <Field
          label="Sign"
          value={reading.signed}
          options={SIGNS}
          onChange={(signed) => onReading({ ...reading, signed })}
        />
        {fields.slice(0, USUAL_FIELDS)}
      </div>
      <details open={names.slice(USUAL_FIELDS).some((name) => reading[name]) || undefined}>
        <summary>Widths, macros and clocked designs</summary>
        <div class="reading">{fields.slice(USUAL_FIELDS)}</div>
      </details>
    </>
  );
}
