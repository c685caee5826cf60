/** The first column names the row, and the rest are numbers. */
export interface Table {
  readonly columns: readonly { readonly name: string; readonly unit: string }[];
  readonly rows: readonly { readonly cells: readonly string[]; readonly isMarked?: boolean }[];
  /** What a reader must know about the figures. */
  readonly notes: readonly string[];
}
