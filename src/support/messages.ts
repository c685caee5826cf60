// A message that mentions an option keeps it as data, since each front end has its own name for it: a flag in the
// command, a field on the page.
import { hyphenated } from "./format.js";

/** An option that a message mentions, by its name in the library, such as `resultShift`. */
export interface OptionMention {
  readonly option: string;
  /** A value to give it. */
  readonly value?: string;
}

export type Phrase = string | readonly (string | OptionMention)[];

/** A problem or a remark, as plain data. */
export interface Message {
  readonly text: Phrase;
  /** What the user can do about it. */
  readonly advice?: readonly Phrase[];
}

/** What a front end calls an option; nothing, if it has no way to set it. */
export type NameOption = (mention: OptionMention) => string | undefined;

export const option = (name: string, value?: string | number): OptionMention =>
  value === undefined ? { option: name } : { option: name, value: String(value) };

/** A template that may mention options, as in phrase`choose one with ${option("top")}`. */
export function phrase(texts: TemplateStringsArray, ...values: (Phrase | OptionMention | number)[]): Phrase {
  const parts = texts.flatMap((text, at) => [text, values[at] ?? ""].flat());
  return parts.map((part) => (typeof part === "number" ? String(part) : part)).filter((part) => part !== "");
}

const asFlag = ({ option, value }: OptionMention): string =>
  `--${hyphenated(option)}${value === undefined ? "" : ` ${value}`}`;

/**
 * A message in words, with options named by `nameOption`, or else as flags. Advice that needs an option which the
 * front end lacks is left out.
 *
 * @example
 * wordMessage(error.wording, ({ option }) => ({ top: "the field Top module" })[option]);
 */
export function wordMessage({ text, advice = [] }: Message, nameOption: NameOption = asFlag): string {
  const partsOf = (words: Phrase): Exclude<Phrase, string> => (typeof words === "string" ? [words] : words);
  const worded = (words: Phrase): string =>
    partsOf(words)
      .map((part) => (typeof part === "string" ? part : (nameOption(part) ?? part.option)))
      .join("");
  return advice
    .filter((words) => partsOf(words).every((part) => typeof part === "string" || nameOption(part) !== undefined))
    .map(worded)
    .reduce((message, next) => message + jointBetween(message, next) + next, worded(text));
}

/** Passes a note to whoever listens, in the listener's names for the options. */
export function tell(
  { onNote, nameOption }: { readonly onNote?: (note: string) => void; readonly nameOption?: NameOption },
  text: Phrase,
  ...advice: Phrase[]
): void {
  onNote?.(wordMessage({ text, advice }, nameOption));
}

/** Advice is a sentence of its own, a remark in brackets, or a clause. */
function jointBetween(message: string, advice: string): string {
  if (advice.startsWith("(") || message.endsWith("?")) return " ";
  return /^[A-Z]/.test(advice) ? ". " : "; ";
}
