import { wordMessage, type Message, type Phrase } from "./messages.js";

/** What kind of input was at fault. */
export type ErrorCode =
  /** A spec string names no design, or gives a parameter that the design does not admit. */
  | "spec"
  /** An option or argument is out of range, or does not suit the circuit. */
  | "option"
  /** A file cannot be read or written. */
  | "file"
  /** A file's content is malformed or unsupported. */
  | "format"
  /** A circuit is malformed, or its operation is unknown. */
  | "circuit"
  /** The work is past a stated limit. */
  | "limit"
  /** A queue cannot be reached, or a worker cannot do its task. */
  | "queue"
  /** An optional package is not installed. */
  | "dependency";

/** What went wrong, for the faults that a program may want to mend or to ask about. Any other has its code for a kind. */
export type ErrorKind =
  | "no-circuit"
  | ErrorCode
  /** An option names a part that the design lacks, which is in `names`. */
  | `missing-${"module" | "parameter" | "input" | "output"}`
  /** The design uses modules, which are in `names`, that no file defines. */
  | "undefined-module"
  /** The catalogue has no design of the id in `names`. */
  | "missing-design"
  /** Several modules, which are in `names`, could be the top. */
  | "unclear-top"
  /** A net has two drivers, or depends on itself. */
  | "two-drivers"
  | "loop"
  /** The circuit is a table of results, which has no cost. */
  | "no-cost"
  /** Probing cannot tell what the circuit computes. */
  | "unclear-operation";

export interface ErrorDetails extends ErrorOptions {
  readonly kind?: ErrorKind;
  readonly names?: readonly string[];
  readonly file?: string;
  readonly line?: number;
  readonly advice?: readonly Phrase[];
}

/** Bad input. The message is written for the user, and the command line prints it as it is. */
export class InexactError extends Error {
  override readonly name = "InexactError";
  readonly kind: ErrorKind;
  /** The modules, ports, parameters or options that are at fault. */
  readonly names: readonly string[];
  /** Where the fault is, if it is in a file. Lines count from 1. */
  readonly file?: string;
  readonly line?: number;
  /** The message as data, which `wordMessage` puts in a front end's own words. */
  readonly wording: Message;

  constructor(
    readonly code: ErrorCode,
    text: Phrase,
    details: ErrorDetails = {},
  ) {
    const wording = { text, advice: details.advice ?? [] };
    super(wordMessage(wording), details);
    this.kind = details.kind ?? code;
    this.names = details.names ?? [];
    this.file = details.file;
    this.line = details.line;
    this.wording = wording;
  }
}
