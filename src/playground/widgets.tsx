import type { ComponentChildren, VNode } from "preact";
import { useId, useState } from "preact/hooks";
import type { Task } from "./lab/use-task.js";

interface PanelProps {
  readonly title: string;
  readonly task?: Pick<Task<unknown>, "isBusy" | "isStale" | "error">;
  /** Controls beside the title. */
  readonly tools?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** A titled card. It dims while what it shows is out of date, and shows its task's error. */
export function Panel({ title, task, tools, children }: PanelProps): VNode {
  const id = useId();
  return (
    <section class="panel" aria-labelledby={id} aria-busy={task?.isBusy}>
      <header>
        <h2 id={id}>{title}</h2>
        <div class="tools">{tools}</div>
      </header>
      <Problem text={task?.error} />
      <div class={task?.isStale ? "body stale" : "body"}>{children}</div>
    </section>
  );
}

export function Problem({ text, onRetry }: { readonly text?: string; readonly onRetry?: () => void }): VNode | null {
  return text ? (
    <p class="problem" role="alert">
      {text} {onRetry && <button onClick={onRetry}>Try again</button>}
    </p>
  ) : null;
}

/** A note may start with a name, whose case must stay, so each has a word before it. */
export function Notes({ notes = [] }: { readonly notes?: readonly string[] }): VNode {
  return (
    <>
      {notes.map((note) => (
        <p class="note">Note: {note}.</p>
      ))}
    </>
  );
}

interface SelectProps {
  readonly id?: string;
  readonly label: string;
  readonly value: string;
  readonly options: readonly (readonly [value: string, text: string])[];
  readonly onChange: (value: string) => void;
}

export function Select({ id, label, value, options, onChange }: SelectProps): VNode {
  return (
    <select id={id} aria-label={label} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
      {!options.some(([other]) => other === value) && (
        <option value={value} disabled>
          {value || "Choose…"}
        </option>
      )}
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** A select under its label. */
export function Field(props: SelectProps): VNode {
  return (
    <label class="field">
      <span>{props.label}</span>
      <Select {...props} />
    </label>
  );
}

interface TextFieldProps {
  readonly label: string;
  readonly value: string;
  readonly example?: string;
  readonly onChange: (value: string) => void;
}

export function TextField({ label, example, ...rest }: TextFieldProps): VNode {
  return (
    <label class="field">
      <span>{label}</span>
      <TextInput placeholder={example && `as in ${example}`} {...rest} />
    </label>
  );
}

interface TextInputProps extends Pick<TextFieldProps, "value" | "onChange"> {
  readonly id?: string;
  readonly class?: string;
  readonly placeholder?: string;
  readonly "aria-label"?: string;
  /** Makes it a field for a number. */
  readonly limits?: Readonly<Record<"min" | "max" | "step", number>>;
}

/** Tells its value on Enter or on leaving. Until then, what was typed stays, however often the page is drawn. */
export function TextInput({ value, onChange, limits, ...rest }: TextInputProps): VNode {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      {...(limits ? { type: "number", ...limits } : { type: "text", spellcheck: false, autocapitalize: "off" })}
      {...rest}
      value={draft ?? value}
      onInput={({ currentTarget }) => setDraft(currentTarget.value)}
      onChange={({ currentTarget }) => {
        setDraft(undefined);
        onChange(currentTarget.value.trim());
      }}
    />
  );
}

interface FileButtonProps {
  readonly label: string;
  readonly accept?: string;
  readonly multiple?: boolean;
  readonly onFiles: (files: File[]) => void;
}

export function FileButton({ label, onFiles, ...rest }: FileButtonProps): VNode {
  const take = (input: HTMLInputElement): void => {
    if (input.files?.length) onFiles([...input.files]);
    // So that the same file, once edited, can be chosen again.
    input.value = "";
  };
  return (
    <label class="button">
      {label}
      <input type="file" class="unseen" {...rest} onChange={({ currentTarget }) => take(currentTarget)} />
    </label>
  );
}

/** The progress of a long task with a button to stop it, or a button to take it up again. */
export function Running({ task, doing }: { readonly task: Task<unknown>; readonly doing: string }): VNode | null {
  const { isBusy, isStopped, progress } = task;
  if (!isBusy && !isStopped) return null;
  const left = progress ? `, ${Math.ceil(progress.secondsLeft)} s left` : "…";
  return (
    <span class={isBusy ? "running delayed" : "running"}>
      {isBusy ? doing + left : "Stopped"}
      {isBusy && <progress aria-label={doing} value={progress?.done} />}
      <button onClick={isBusy ? task.stop : task.restart}>{isBusy ? "Stop" : "Run again"}</button>
    </span>
  );
}
