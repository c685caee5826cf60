// The strongest rival: a design's netlist as bit-sliced C, on the widest vectors of this CPU.

/** By the kinds of gate in src/circuit/netlist.ts. With AVX-512, gcc makes one instruction of any three-input gate. */
const EXPRESSIONS = {
  2: (x) => `~${x}`,
  3: (x, y) => `${x} & ${y}`,
  4: (x, y) => `${x} | ${y}`,
  5: (x, y) => `${x} ^ ${y}`,
  6: (x, y, z) => `(${x} & ${y}) | (~${x} & ${z})`,
  7: (x, y) => `${x} ^ ${y}`,
  8: (x, y) => `${x} & ${y}`,
  9: (x, y, z) => `${x} ^ ${y} ^ ${z}`,
  10: (x, y, z) => `(${x} & ${y}) | ((${x} | ${y}) & ${z})`,
};

/** 1 / exact is `inner` times `outer`, from a table, so that no loop divides. */
const OPERATIONS = {
  mul: { operator: "*", inner: "inverse[b]", outer: "inverse[a]" },
  add: { operator: "+", inner: "inverse[a + b]", outer: "1" },
};

/**
 * A program that scores two unsigned 16-bit operands, the first from argv[1] to before argv[2], and prints its time and
 * all metrics. `model` is C that defines `prepare(start)`, called for each run of STRIP values of the second operand, and
 * `evaluate(a)`, which puts the results on that run into `results`. A strip is short enough to stay in the first cache,
 * and for its sums to be exact in doubles.
 */
export function scoringProgram({ operation }, model) {
  const { operator, inner, outer } = OPERATIONS[operation.kind];
  return `
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
enum { VALUES = 1 << 16, STRIP = 2048 };
static uint32_t results[STRIP] __attribute__((aligned(64)));
static double inverse[2 * VALUES] __attribute__((aligned(64)));
static long long wrong, absolute, bias;
static double squared, relative, wce, wcre;
${model}

static void score(int a, int start) {
  uint32_t differing = 0, farthest = 0;
  double distances = 0, actuals = 0, squares = 0, ratios = 0, largestRatio = 0;
  for (int at = 0; at < STRIP; at++) {
    const long b = (long)start + at;
    const uint32_t actual = results[at], exact = (uint32_t)a ${operator} (uint32_t)(start + at);
    const uint32_t gap = (actual > exact ? actual : exact) - (actual > exact ? exact : actual);
    const double distance = gap, ratio = distance * ${inner};
    differing += gap != 0;
    farthest = gap > farthest ? gap : farthest;
    distances += distance, actuals += actual, squares += distance * distance, ratios += ratio;
    largestRatio = fmax(largestRatio, ratio);
  }
  // The exact result is linear in b, so its sum is that of the strip's two ends, times half the strip.
  const long long ends = ((long long)a ${operator} start) + ((long long)a ${operator} (start + STRIP - 1));
  wrong += differing, absolute += (long long)distances, bias += (long long)actuals - ends * (STRIP / 2);
  squared += squares, relative += ratios * ${outer};
  wce = fmax(wce, farthest), wcre = fmax(wcre, largestRatio * ${outer});
}

int main(int argc, char **argv) {
  const int first = atoi(argv[1]), end = atoi(argv[2]);
  for (int value = 1; value < 2 * VALUES; value++) inverse[value] = 1.0 / value;
  const clock_t before = clock();
  for (int start = 0; start < VALUES; start += STRIP) {
    prepare(start);
    for (int a = first; a < end; a++) evaluate(a), score(a, start);
  }
  const double seconds = (double)(clock() - before) / CLOCKS_PER_SEC;
  printf("%f %lld %lld %lld %.17g %.17g %.17g %.17g", seconds, wrong, absolute, bias, squared, relative, wce, wcre);
}`;
}

function gateStatements({ netlist: { gates, fanins }, inputs, outputs }) {
  const values = [
    "{0}",
    "~n0",
    ...inputs.flatMap(({ wires }, port) => wires.map((_, bit) => (port ? `b[${bit}]` : `n0 + a[${bit}]`))),
  ];
  for (let node = values.length; node < gates.length; node++)
    values.push(EXPRESSIONS[gates[node]](...[0, 1, 2].map((pin) => `n${fanins[3 * node + pin]}`)));
  return [
    ...values.map((value, node) => `const Plane n${node} = ${value};`),
    `Plane bits[32] = {${outputs[0].wires.map((wire) => `n${wire}`).join(", ")}};`,
  ].join("\n  ");
}

/**
 * A plane holds one wire on 32 × WORDS inputs: input WORDS·k + w is bit k of word w. So transposing the 32 × 32 bits at
 * each word of the result's planes leaves the results in order.
 */
export const bitSlicedModel = (circuit) => `
#define BYTES __BIGGEST_ALIGNMENT__
enum { WORDS = BYTES / 4, INPUTS = 8 * BYTES, SLICES = STRIP / INPUTS };
typedef uint32_t Plane __attribute__((vector_size(BYTES), may_alias));
static Plane second[SLICES][16];

static void prepare(int start) {
  for (int slice = 0; slice < SLICES; slice++)
    for (int bit = 0; bit < 16; bit++)
      for (int word = 0; word < WORDS; word++) {
        uint32_t ones = 0;
        for (int k = 0; k < 32; k++) ones |= (uint32_t)((start + INPUTS * slice + WORDS * k + word) >> bit & 1) << k;
        second[slice][bit][word] = ones;
      }
}

/** Swaps the off-diagonal quarters of each square of 2·size bits a side. */
static inline __attribute__((always_inline)) void swapQuarters(Plane *rows, int size) {
  const uint32_t low = UINT32_MAX / ((1u << size) + 1);
#pragma GCC unroll 16
  for (int pair = 0; pair < 16; pair++) {
    Plane *upper = rows + pair / size * 2 * size + pair % size, *lower = upper + size;
    const Plane x = *upper, y = *lower;
    *upper = x ^ ((x ^ y << size) & ~low);
    *lower = y ^ ((y ^ x >> size) & low);
  }
}

static __attribute__((noinline)) void runGates(Plane *restrict out, const uint32_t *restrict a, const Plane *restrict b) {
  ${gateStatements(circuit)}
  swapQuarters(bits, 1), swapQuarters(bits, 2), swapQuarters(bits, 4), swapQuarters(bits, 8), swapQuarters(bits, 16);
#pragma GCC unroll 32
  for (int k = 0; k < 32; k++) out[k] = bits[k];
}

static void evaluate(int a) {
  uint32_t first[16];
  for (int bit = 0; bit < 16; bit++) first[bit] = -(a >> bit & 1);
  for (int slice = 0; slice < SLICES; slice++) runGates((Plane *)results + 32 * slice, first, second[slice]);
}`;
