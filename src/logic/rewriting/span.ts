// Gaussian elimination modulo a power of 2, where only odd numbers have inverses.

/** The factors by which `vectors` add up to `goal` modulo 2^`bits`, if it finds any. Earlier vectors are preferred. */
export function factorsOf(goal: Int32Array, vectors: readonly Int32Array[], bits: number): Int32Array | undefined {
  const { length } = goal;
  // Entries stand in the top bits of a word. Behind them, a row records how much of each vector is in it.
  const spare = 32 - bits;
  let open: Int32Array[] = [...vectors, goal].map((vector, index) => {
    const row = new Int32Array(length + vectors.length + 1);
    for (let at = 0; at < length; at++) row[at] = vector[at] << spare;
    row[length + index] = 1;
    return row;
  });
  const rest = open.pop()!;
  const isZero = (row: Int32Array): boolean => columnOf(row, length, -1) < 0;

  // Pivots with the fewest factors of 2 go first, so that each divides all that is left in its column.
  for (let twos = spare; twos < 32 && open.length > 0 && columnOf(rest, length, ~(-1 << twos)) < 0; twos++) {
    const waiting: Int32Array[] = [];
    for (let row = open.shift(); row && !isZero(rest); row = open.shift()) {
      const column = columnOf(row, length, 1 << twos);
      if (column >= 0) eliminate([...waiting, ...open, rest], row, column, twos);
      else if (!isZero(row)) waiting.push(row);
    }
    open = waiting;
  }
  return isZero(rest) ? rest.slice(length, -1).map((factor) => (-factor << spare) >> spare) : undefined;
}

/** The first of `length` entries that has a bit of `mask`, or −1. */
function columnOf(row: Int32Array, length: number, mask: number): number {
  for (let at = 0; at < length; at++) if (row[at] & mask) return at;
  return -1;
}

/** Clears a column of `rows`. The pivot's entry there is an odd multiple of 2^`twos`. */
function eliminate(rows: readonly Int32Array[], pivot: Int32Array, column: number, twos: number): void {
  const inverse = inverseOf(pivot[column] >> twos);
  const used: number[] = [];
  for (let at = 0; at < pivot.length; at++) if (pivot[at] !== 0) used.push(at);
  for (const row of rows) {
    const factor = Math.imul(row[column], inverse) >> twos;
    if (factor !== 0) subtract(row, pivot, factor, used);
  }
}

function subtract(row: Int32Array, other: Int32Array, factor: number, places: readonly number[]): void {
  for (let at = 0; at < places.length; at++) row[places[at]] -= Math.imul(factor, other[places[at]]);
}

/** Modulo 2^32, by Newton's method: each round doubles the bits that are right, from three. */
function inverseOf(odd: number): number {
  let inverse = odd;
  for (let round = 0; round < 4; round++) inverse = Math.imul(inverse, 2 - Math.imul(odd, inverse));
  return inverse;
}
