export const BHARDWAJ =
  'K. Bhardwaj, P. S. Mane and J. Henkel, "Power- and Area-Efficient Approximate Wallace Tree Multiplier for Error-Resilient Systems", ISQED, 2014';

export const ESPOSITO =
  'D. Esposito, A. G. M. Strollo, E. Napoli, D. De Caro and N. Petra, "Approximate Multipliers Based on New Approximate Compressors", IEEE Trans. Circuits and Systems I, 2018';

export const GUO =
  'Y. Guo, X. Chen, Q. Zhou and H. Sun, "Power-Efficient and Small-Area Approximate Multiplier Design with FPGA-Based Compressors"';

export const JIANG =
  'H. Jiang, "Design, Evaluation and Application of Approximate Arithmetic Circuits", PhD thesis, University of Alberta, 2018';

export const KRISHNA =
  'L. H. Krishna, S. Bodapati, S. Veeramachaneni, B. Jammu and N. M. Sk, "Approximate Signed Multiplier with Sign-Focused Compressor for Edge Detection Applications", arXiv:2510.22674, 2025';

export const MA =
  "J. Ma, MSc dissertation on approximate multipliers built from 4:2 compressors, University of Bristol, 2010";

export const MAHDIANI =
  'H. R. Mahdiani, A. Ahmadi, S. M. Fakhraie and C. Lucas, "Bio-Inspired Imprecise Computational Blocks for Efficient VLSI Implementation of Soft-Computing Applications", IEEE Trans. Circuits and Systems I 57(4), 2010';

export const QIQIEH =
  'I. Qiqieh, R. Shafik, G. Tarawneh, D. Sokolov, S. Das and A. Yakovlev, "Energy-Efficient Approximate Wallace-Tree Multiplier using Significance-Driven Logic Compression", IEEE SiPS, 2017';

export const RAMKUMAR =
  'B. Ramkumar, V. Sreedeep and H. M. Kittur, "A Design Technique for Faster Dadda Multiplier", arXiv:1110.3281, 2011';

export const RAVI = 'S. Ravi, G. S. Nair, R. Narayan and H. M. Kittur, "Low Power and Efficient Dadda Multiplier"';

export const SAMREEN =
  'M. M. Samreen, "Design of Reliable Low-Power Multiplier Using Fault-Tolerant Technique", IJEREEE 3(11), 2017';

export const SURESH = 'G. Suresh, "Approximate Compressors based Inexact Vedic Dadda Multipliers", 2017';

export const VENKATACHALAM =
  'S. Venkatachalam and S.-B. Ko, "Design of Power and Area Efficient Approximate Multipliers", IEEE Trans. VLSI Systems 25(5), 2017';

export const WATERS =
  'R. S. Waters and E. E. Swartzlander Jr., "A Reduced Complexity Wallace Multiplier Reduction", IEEE Trans. Computers 59(8), 2010';

/** For a design that was built from another work's account of it. */
export const asDescribedIn = (source: string, original: string): string => `${original}, as described in ${source}`;

export const DADDA = 'L. Dadda, "Some Schemes for Parallel Multipliers", Alta Frequenza 34, 1965';

export const WALLACE =
  'C. S. Wallace, "A Suggestion for a Fast Multiplier", IEEE Trans. Electronic Computers 13(1), 1964';

/** For a design that was built from its account in Jiang's survey. */
export const surveyed = (original: string): string => asDescribedIn(JIANG, original);

export const JIANG_RADIX_8 = /* @__PURE__ */ surveyed(
  'H. Jiang, J. Han, F. Qiao and F. Lombardi, "Approximate Radix-8 Booth Multipliers for Low-Power and High-Performance Operation", IEEE Trans. Computers 65(8), 2016',
);

export const MITCHELL = /* @__PURE__ */ surveyed(
  'J. N. Mitchell, "Computer Multiplication and Division Using Binary Logarithms", IRE Trans. Electronic Computers EC-11(4), 1962',
);

export const GHABELI_FLOAT =
  'H. Ghabeli, "Design of Floating-Point Multiplier Architecture with Adaptive Data Timing Channels"';

export const GHABELI_MAC =
  'H. Ghabeli, A. Sabbagh Molahosseini and A. A. Emrani Zarandi, "New Multiply-Accumulate Circuits Based on Variable Latency Speculative Architectures with Asynchronous Data Paths", Majlesi J. Electrical Engineering 16(2), 2022';

/** The note of a design whose paper was not at hand. */
export const SECOND_HAND =
  "Built from third parties' models of the paper, and held to its figures as others quote them.";
