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

/** Bad input. The message is written for the user, and the command line prints it as it is. */
export class InexactError extends Error {
  override readonly name = "InexactError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
