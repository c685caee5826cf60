import { fill, type Grid } from "../grid.js";

/** The orthonormal DCT-II: a row for each frequency. Its transpose is its inverse. */
export function cosineBasis(size: number): Grid {
  const values = fill(size * size, (at) => {
    const [frequency, place] = [Math.floor(at / size), at % size];
    return Math.sqrt((frequency === 0 ? 1 : 2) / size) * Math.cos((Math.PI * (2 * place + 1) * frequency) / (2 * size));
  });
  return { width: size, height: size, values };
}
