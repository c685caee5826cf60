export const JIANG_THESIS =
  'H. Jiang, "Design, Evaluation and Application of Approximate Arithmetic Circuits", PhD thesis, University of Alberta, 2018';

/** Cites a design that is built from its description in Jiang's survey. */
export const surveyed = (original: string): string => `${original}; as surveyed in ${JIANG_THESIS}`;
