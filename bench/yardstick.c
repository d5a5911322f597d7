/*
 * The library's own algorithm for `ordered-map` on equal sensors, written for speed alone: single precision, tables,
 * and loops with no branch over a block of slots, which the compiler vectorises. It gives up the far tails for that.
 *
 * Usage: yardstick SLOTS SENSORS. Prints the seconds taken and the results as JSON. Only the simulation is timed:
 * the tables are built first. The other parameters are the paper's.
 */
#define _POSIX_C_SOURCE 199309L
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define REPORTS 8
#define SNR 2.0
#define BLOCK 1024
/* The tables have 256 cells an octave of depth, from 2^-32 to 32, numbered by the leading bits of a float. */
#define SHIFT 15
#define FIRST_CELL ((127 - 32) << (23 - SHIFT))
#define CELLS (37 << (23 - SHIFT))

/* By depth: the magnitude, the chance that its sign is negative, and the most, least and last that silence adds. */
static float magnitudes[CELLS], negatives[CELLS], mosts[CELLS], leasts[CELLS], lasts[CELLS];
static uint32_t ids[BLOCK];
static int32_t goes_on[BLOCK];
static float depths[BLOCK], sums[BLOCK];

static inline int32_t bits_of(float x) { int32_t bits; memcpy(&bits, &x, 4); return bits; }
static inline float float_of(int32_t bits) { float x; memcpy(&x, &bits, 4); return x; }

/* An LLR is scale * Gamma(3/2) - floor. These give the gamma variable, its distribution and its density. */
static double gamma_at(int busy, double llr) {
  return fmax(0, llr + 1.5 * log1p(SNR)) / (busy ? SNR : SNR / (1 + SNR));
}
static double below(double x) { return erf(sqrt(x)) - 2 * sqrt(x / acos(-1)) * exp(-x); }
static double density(double x) { return sqrt(x) * exp(-x); }
static double within(int busy, double u) { return below(gamma_at(busy, u)) - below(gamma_at(busy, -u)); }

static void tabulate(int busy, int sensors) {
  double most = 0, least = 0;
  for (int cell = CELLS - 1; cell >= 0; cell--) {
    double chance = exp(-float_of(((FIRST_CELL + cell) << SHIFT) + (1 << (SHIFT - 1)))), low = 0, u = 100;
    for (int halving = 0; halving < 32; halving++) {
      double middle = (low + u) / 2;
      if (within(busy, middle) < chance) low = middle; else u = middle;
    }
    double negative = density(gamma_at(busy, -u));
    magnitudes[cell] = u;
    negatives[cell] = negative / (negative + density(gamma_at(busy, u)));
    lasts[cell] = (sensors - REPORTS) * log(within(1, u) / within(0, u));
    mosts[cell] = most = fmax(most, lasts[cell]);
    leasts[cell] = least = fmin(least, lasts[cell]);
  }
}

/* Uniform on (0, 1), from MurmurHash3's finaliser. */
static inline float uniform(uint32_t key, uint32_t id) {
  uint32_t word = key + id * 0x9e3779b9u;
  word = (word ^ (word >> 16)) * 0x85ebca6bu;
  word = (word ^ (word >> 13)) * 0xc2b2ae35u;
  return ((int32_t)(word >> 9) + 0.5f) * 0x1p-23f;
}

/* -log x, by the series in (m - 1)/(m + 1) of a mantissa m near 1. */
static inline float exponential(float x) {
  int32_t exponent = (bits_of(x) - bits_of(0.70710678f)) >> 23;
  float mantissa = float_of(bits_of(x) - exponent * (1 << 23));
  float z = (mantissa - 1) / (mantissa + 1), square = z * z;
  return -0.69314718f * exponent - z * (2 + square * (2.0f / 3 + square * 0.4f));
}

/* Gives each open slot its next report, and marks those that go on. Returns the number declared free. */
static int hear(int open, int stage, int sensors, uint32_t step_key, uint32_t sign_key) {
  const float scale = 1.0f / (sensors - stage + 1), remaining = REPORTS - stage;
  const float *rises = stage == REPORTS ? lasts : mosts, *falls = stage == REPORTS ? lasts : leasts;
  int free = 0;
  for (int i = 0; i < open; i++) depths[i] += scale * exponential(uniform(step_key, ids[i]));
#pragma omp simd reduction(+ : free)
  for (int i = 0; i < open; i++) {
    int32_t cell = (bits_of(depths[i]) >> SHIFT) - FIRST_CELL;
    cell = cell < 0 ? 0 : cell;
    cell = cell >= CELLS ? CELLS - 1 : cell;
    float u = magnitudes[cell], sum = sums[i] + copysignf(u, uniform(sign_key, ids[i]) - negatives[cell]);
    int is_free = sum + remaining * u + rises[cell] < 0, is_busy = sum - remaining * u + falls[cell] > 0;
    sums[i] = sum;
    goes_on[i] = 1 - (is_free | is_busy);
    free += is_free;
  }
  return free;
}

static int close_up(int open) {
  int kept = 0;
  for (int i = 0; i < open; i++) {
    ids[kept] = ids[i];
    depths[kept] = depths[i];
    sums[kept] = sums[i];
    kept += goes_on[i];
  }
  return kept;
}

static uint32_t next_key(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return state >> 32;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
  if (count != 3) return 2;
  const long blocks = atol(arguments[1]) / (2 * BLOCK);
  const int sensors = atoi(arguments[2]);
  double seconds = 0, errors = 0, reports = 0, slots = 2.0 * BLOCK * blocks;
  for (int busy = 0; busy < 2; busy++) {
    tabulate(busy, sensors);
    double start = now();
    for (long block = 0; block < blocks; block++) {
      int free = 0;
      for (int i = 0; i < BLOCK; i++) ids[i] = i, depths[i] = sums[i] = 0;
      for (int stage = 1, open = BLOCK; stage <= REPORTS && open > 0; stage++) {
        reports += open;
        free += hear(open, stage, sensors, next_key(), next_key());
        int kept = 0;
        for (int i = 0; i < open; i++) kept += goes_on[i];
        if (kept < open && stage < REPORTS) open = close_up(open);
      }
      errors += busy ? free : BLOCK - free;
    }
    seconds += now() - start;
  }
  printf("{\"seconds\": %g, \"slots\": %.0f, \"errorProbability\": %g, \"meanReports\": %g}\n", seconds, slots,
         errors / slots, reports / slots);
  return 0;
}
