export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** A table of numbers, without its title, comments and empty rows. Its layout is judged from its first rows. */
export interface Sheet {
  readonly name: string;
  readonly delimiter: string;
  /** The name of each column; empty where there is none. */
  readonly header: readonly string[];
  /** The columns that hold numbers. */
  readonly columns: readonly number[];
  readonly sample: readonly Row[];
  /** All rows, the sample too, in batches. They can be gone through once. */
  readonly batches: AsyncIterable<readonly Row[]>;
  /** Present if it is a NumPy array, whose cells are then in plain decimal. */
  readonly array?: { readonly shape: readonly number[]; readonly types: readonly string[] };
}

/** What a reader expects of a sheet, which helps where its look leaves the layout open. */
export interface Expectation {
  /** The number of columns. */
  readonly width?: number;
  /** Likely headings. */
  readonly names?: readonly string[];
  readonly radix?: number;
  readonly onNote?: (note: string) => void;
}
