// The strongest rival: a design's netlist as bit-sliced C, on the widest vectors of this CPU.

/** By the kinds of gate in src/circuit/netlist.ts. */
const EXPRESSIONS = {
  2: (x) => `~${x}`,
  3: (x, y) => `${x} & ${y}`,
  4: (x, y) => `${x} | ${y}`,
  5: (x, y) => `${x} ^ ${y}`,
  6: (x, y, z) => `MUX(${x}, ${y}, ${z})`,
  7: (x, y) => `${x} ^ ${y}`,
  8: (x, y) => `${x} & ${y}`,
  9: (x, y, z) => `SUM(${x}, ${y}, ${z})`,
  10: (x, y, z) => `CARRY(${x}, ${y}, ${z})`,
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
  uint32_t differing = 0, farthest = 0, wrapped = 0, highHalves = 0;
  double distances = 0, squares = 0, ratios = 0, largestRatio = 0;
  for (int at = 0; at < STRIP; at++) {
    const long b = (long)start + at;
    const uint32_t actual = results[at], exact = (uint32_t)a ${operator} (uint32_t)(start + at);
    const uint32_t gap = (actual > exact ? actual : exact) - (actual > exact ? exact : actual);
    const double distance = gap, ratio = distance * ${inner};
    differing += gap != 0, wrapped += actual, highHalves += actual >> 16;
    farthest = gap > farthest ? gap : farthest;
    distances += distance, squares += distance * distance, ratios += ratio;
    largestRatio = fmax(largestRatio, ratio);
  }
  const long long actuals = ((long long)highHalves << 16) + (uint32_t)(wrapped - (highHalves << 16));
  // The exact result is linear in b, so its sum is that of the strip's two ends, times half the strip.
  const long long ends = ((long long)a ${operator} start) + ((long long)a ${operator} (start + STRIP - 1));
  wrong += differing, absolute += (long long)distances, bias += actuals - ends * (STRIP / 2);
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

/** Each gate comes just before its first use, which keeps few values live and so in registers. */
function gateStatements({ netlist: { gates, fanins }, inputs, outputs }) {
  const [a, b] = inputs.map(({ wires }) => wires);
  const names = new Map([
    [0, "none"],
    [1, "~none"],
    ...a.map((wire, bit) => [wire, `a[${bit}]`]),
    ...b.map((wire, bit) => [wire, `b[${bit}]`]),
  ]);
  const statements = ["const Plane none = {0};"];
  const nameOf = (node) => {
    if (!names.has(node)) {
      const expression = EXPRESSIONS[gates[node]](...[0, 1, 2].map((pin) => nameOf(fanins[3 * node + pin])));
      statements.push(`const Plane n${node} = ${expression};`);
      names.set(node, `n${node}`);
    }
    return names.get(node);
  };
  const results = outputs[0].wires.map(nameOf);
  return [...statements, `Plane bits[32] = {${results.join(", ")}};`].join("\n  ");
}

/**
 * A plane holds one wire on 32 × WORDS inputs: input WORDS·k + w is bit k of word w. So transposing the 32 × 32 bits at
 * each word of the result's planes leaves the results in order.
 */
export const bitSlicedModel = (circuit) => `
#define BYTES __BIGGEST_ALIGNMENT__
enum { WORDS = BYTES / 4, INPUTS = 8 * BYTES, SLICES = STRIP / INPUTS };
typedef uint32_t Plane __attribute__((vector_size(BYTES), may_alias));

// AVX-512 has one instruction for any gate of three inputs, which gcc does not always find.
#ifdef __AVX512F__
#include <immintrin.h>
#define GATE(x, y, z, table) (Plane)_mm512_ternarylogic_epi32((__m512i)(x), (__m512i)(y), (__m512i)(z), table)
#define MUX(x, y, z) GATE(x, y, z, 0xca)
#define SUM(x, y, z) GATE(x, y, z, 0x96)
#define CARRY(x, y, z) GATE(x, y, z, 0xe8)
#else
#define MUX(x, y, z) ((z) ^ ((x) & ((y) ^ (z))))
#define SUM(x, y, z) ((x) ^ (y) ^ (z))
#define CARRY(x, y, z) (((x) & (y)) | (((x) ^ (y)) & (z)))
#endif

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
  const Plane low = (Plane){0} + UINT32_MAX / ((1u << size) + 1);
#pragma GCC unroll 16
  for (int pair = 0; pair < 16; pair++) {
    Plane *upper = rows + pair / size * 2 * size + pair % size, *lower = upper + size;
    const Plane x = *upper, y = *lower;
    *upper = MUX(low, x, y << size);
    *lower = MUX(low, x >> size, y);
  }
}

static __attribute__((noinline)) void runGates(Plane *restrict out, const Plane *restrict a, const Plane *restrict b) {
  ${gateStatements(circuit)}
  swapQuarters(bits, 1), swapQuarters(bits, 2), swapQuarters(bits, 4), swapQuarters(bits, 8), swapQuarters(bits, 16);
#pragma GCC unroll 32
  for (int k = 0; k < 32; k++) out[k] = bits[k];
}

static void evaluate(int a) {
  Plane first[16];
  for (int bit = 0; bit < 16; bit++) first[bit] = (Plane){0} - (a >> bit & 1);
  for (int slice = 0; slice < SLICES; slice++) runGates((Plane *)results + 32 * slice, first, second[slice]);
}`;
