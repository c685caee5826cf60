// Where a paper leaves its circuit open, some detail was chosen by how well it gives the paper's figures. Those figures
// then show that such a circuit exists, and are no independent evidence that it is the authors'.

interface Fit {
  readonly source: RegExp;
  readonly design: RegExp;
  readonly metric?: RegExp;
  /** What was chosen. */
  readonly what: string;
}

const JIANG_MULTIPLIERS = /^Jiang 2018, Table (2\.7|3\.6)/;

export const FITS: readonly Fit[] = [
  { source: /^Bhardwaj 2014, Table II/, design: /aware=1/, what: "The rule by which AWTM shrinks its blocks" },
  {
    source: /^Esposito 2018, Table XII?$/,
    design: /^mul\/esposito/,
    what: "The order in which bits enter Esposito's compressors",
  },
  { source: /^Guo 2024, Table I$/, design: /^mul\/(cam1|cc):/, what: "CAM1's carry-in, and the blocks of Cc" },
  {
    source: /^Jiang 2018, Table 2\.2/,
    design: /^add\/(aca:|gcsa:|esa:.*k=5|etaii:.*k=4)/,
    what: "ACA's window, GCSA's carry-in, the place of a short block, and the source of the last carry",
  },
  { source: JIANG_MULTIPLIERS, design: /^mul\/acm:/, what: "The order in which bits enter Momeni's compressors" },
  {
    source: JIANG_MULTIPLIERS,
    design: /^mul\/t?am[12]:/,
    what: "How the error words of AM and TAM are grouped and cut",
  },
  {
    source: JIANG_MULTIPLIERS,
    design: /^mul\/(bbm|bm04|bm07|pebm8?):/,
    what: "The zero row and the compensation of fixed-width Booth multipliers",
  },
  { source: /^John, /, design: /^mul\/vlsbm/, what: "The size and the estimator of the speculated part" },
  { source: /^Krishna 2025, Table 4/, design: /^mul\//, what: "The places of Krishna's cells" },
  {
    source: /^Ma 2010, Table [45]\.1/,
    design: /^mul\/ma:/,
    metric: /^er$/,
    what: "The weights of Ma's mixture of operands",
  },
  {
    source: /^Qiqieh 2017, Table I$/,
    design: /^mul\/sdlc/,
    what: "SDLC's clusters and error detectors, which are only in a lost figure",
  },
  { source: /^Seo 2020/, design: /^add\//, what: "The size of the lower part in Seo's comparison" },
  { source: /^Srikanth .*Table VI/, design: /^mul\/venkatachalam/, what: "Venkatachalam's tree at 16 bits" },
  {
    source: /^Suresh 2017, (Fig|Table VI)/,
    design: /design=[1-4]/,
    what: "The columns and the pins of Suresh's compressors",
  },
  {
    source: /^Waters 2010/,
    design: /^mul\/wallace:width=(16|24|32|64)/,
    metric: /^(half_adders|reduction_gates)$/,
    what: "How bits settle between the stages of a Wallace tree",
  },
];

/** What was chosen to fit a figure, if anything. */
export function fitOf(source: string, design: string, metric: string): string | undefined {
  return FITS.find((fit) => fit.source.test(source) && fit.design.test(design) && (fit.metric?.test(metric) ?? true))
    ?.what;
}
