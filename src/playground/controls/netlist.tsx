import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Reading } from "../source.js";
import { Field, FileButton } from "../widgets.js";

const OPERATIONS = [
  ["", "Work it out"],
  ["mul", "Multiply"],
  ["add", "Add"],
  ["sub", "Subtract"],
  ["div", "Divide"],
  ["sqrt", "Square root"],
  ["square", "Square"],
] as const;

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
  const [text, setText] = useState(EXAMPLE);
  return (
    <>
      <div class="drop">
        <FileButton label="Choose files…" multiple onFiles={onFiles} />
        <p class="note">or drop them on the page: Verilog, BLIF, AIGER, CGP or a table. They stay in your browser.</p>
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
  const textField = (name: "top" | "widths", label: string, placeholder: string): VNode => (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        placeholder={placeholder}
        value={reading[name]}
        onChange={({ currentTarget }) => onReading({ ...reading, [name]: currentTarget.value.trim() })}
      />
    </label>
  );
  return (
    <div class="reading">
      <Field
        label="Operation"
        value={reading.op}
        options={OPERATIONS}
        onChange={(op) => onReading({ ...reading, op })}
      />
      <Field
        label="Operands"
        value={reading.signed}
        options={SIGNS}
        onChange={(signed) => onReading({ ...reading, signed })}
      />
      {textField("top", "Top module", "")}
      {textField("widths", "Operand widths", "as in 8,8")}
    </div>
  );
}
