export interface Column {
  /** As the command's flags spell it. */
  readonly name: string;
  /** As a paper prints it. By default, the name. */
  readonly heading?: string;
  readonly unit: string;
  /** A heading over the neighbouring columns that share it. */
  readonly group?: string;
}

export interface Row {
  readonly cells: readonly string[];
  /** What a paper calls it, in place of the first cell. */
  readonly heading?: string;
  /** The columns in which it has the best value. */
  readonly best?: readonly number[];
  /** The BibTeX keys of its papers. */
  readonly references?: readonly string[];
  readonly isMarked?: boolean;
}

/** The first column names the row, and the rest are numbers. */
export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** What a reader must know about the figures. */
  readonly notes: readonly string[];
}

/** A name from a file may hold a line break, or a control code that a terminal would obey. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\uFFFD");

/** A row's cells as a paper has them. */
export const paperCells = ({ cells, heading = cells[0] }: Row): string[] => [heading, ...cells.slice(1)];

/** The runs of columns under one group, or under none. There are no runs in a table without groups. */
export function groupsOf(columns: readonly Column[]): { heading: string; first: number; count: number }[] {
  const runs: ReturnType<typeof groupsOf> = [];
  columns.forEach(({ group: heading = "" }, first) => {
    if (runs.at(-1)?.heading === heading) runs.at(-1)!.count++;
    else runs.push({ heading, first, count: 1 });
  });
  return runs.length > 1 ? runs : [];
}
