/** A rule as one file of C99, which needs only math.h and has no heap. */
import type { ExportedRule } from "./exported-rule.js";
import { headingOf, real, wrapped } from "./heading.js";

const USAGE = [
  "ordered_sensing_run(llrs, &reports) decides a slot from its ORDERED_SENSING_SENSORS LLRs.",
  "ordered_sensing_start and ordered_sensing_hear do so report by report.",
  "ordered_sensing_llr gives an LLR from a statistic, and ordered_sensing_self_test the test vectors that fail.",
  "With -DORDERED_SENSING_MAIN this is a program: it reads a slot's LLRs from each line, and prints",
  "the decision and the reports that were heard, as in: free 3",
];

const INTERPRETER = String.raw`
enum { ORDERED_SENSING_INVALID = -1, ORDERED_SENSING_FREE, ORDERED_SENSING_BUSY, ORDERED_SENSING_CONTINUE };

typedef struct {
  int stage, reports;
  double sum;
  unsigned char heard[ORDERED_SENSING_SENSORS];
} ordered_sensing_slot;

/* A curve is straight between its knots, and goes straight on past its ends. */
static double curve_at(long curve, double x) {
  long low = curve_start[curve], high = curve_start[curve + 1] - 1;
  if (fabs(x) > 1e300) x = x < 0 ? -1e300 : 1e300;
  while (high - low > 1) {
    long middle = (low + high) / 2;
    if (knot_x[middle] <= x) low = middle;
    else high = middle;
  }
  return knot_y[low] + (knot_y[high] - knot_y[low]) / (knot_x[high] - knot_x[low]) * (x - knot_x[low]);
}

double ordered_sensing_llr(int sensor, double statistic) {
  return curve_at(sensor_llr[sensor], statistic);
}

void ordered_sensing_start(ordered_sensing_slot *slot) {
  slot->stage = slot->reports = 0;
  slot->sum = 0;
  for (int sensor = 0; sensor < ORDERED_SENSING_SENSORS; sensor++) slot->heard[sensor] = 0;
}

/* Hears the next sensor: by falling magnitude if RANKED, and otherwise in polling_order. */
int ordered_sensing_hear(ordered_sensing_slot *slot, double llr, int sensor) {
  int stage = slot->stage;
  if (isnan(llr) || sensor < 0 || sensor >= ORDERED_SENSING_SENSORS) return ORDERED_SENSING_INVALID;
  if (stage >= STAGES || slot->heard[sensor]) return ORDERED_SENSING_INVALID;
  double value = curve_at(sensor_value[sensor], llr);
  slot->stage++;
  slot->heard[sensor] = 1;
  slot->reports += curve_at(sensor_sends[sensor], llr) > 0.5;
  slot->sum += curve_at(stage_evidence[stage], value);
  for (long test = stage_first_test[stage]; test < stage_first_test[stage + 1]; test++) {
    double limit = curve_at(test_bound[test], fabs(value));
    long silence = test_silence[test];
    for (int other = 0; silence >= 0 && other < ORDERED_SENSING_SENSORS; other++) {
      if (!slot->heard[other]) limit -= curve_at(silences[silence * ORDERED_SENSING_SENSORS + other], fabs(value));
    }
    if (test_decision[test] == ORDERED_SENSING_FREE ? slot->sum < limit : slot->sum > limit) return test_decision[test];
  }
  return slot->stage == STAGES ? ORDERED_SENSING_BUSY : ORDERED_SENSING_CONTINUE;
}

static int next_sender(const ordered_sensing_slot *slot, const double *llrs) {
  int next = 0;
  double largest = -1;
  if (!RANKED) return polling_order[slot->stage];
  for (int sensor = 0; sensor < ORDERED_SENSING_SENSORS; sensor++) {
    double magnitude = slot->heard[sensor] ? -1 : fabs(curve_at(sensor_value[sensor], llrs[sensor]));
    if (magnitude > largest) {
      largest = magnitude;
      next = sensor;
    }
  }
  return next;
}

int ordered_sensing_run(const double *llrs, int *reports) {
  ordered_sensing_slot slot;
  int decision = ORDERED_SENSING_CONTINUE;
  for (int sensor = 0; sensor < ORDERED_SENSING_SENSORS; sensor++) {
    if (isnan(llrs[sensor])) decision = ORDERED_SENSING_INVALID;
  }
  ordered_sensing_start(&slot);
  while (decision == ORDERED_SENSING_CONTINUE) {
    int sensor = next_sender(&slot, llrs);
    decision = ordered_sensing_hear(&slot, llrs[sensor], sensor);
  }
  if (reports) *reports = slot.reports;
  return decision;
}

int ordered_sensing_self_test(void) {
  int failures = 0;
  for (int i = 0; i < TEST_VECTORS; i++) {
    int reports, decision = ordered_sensing_run(vector_llrs + i * ORDERED_SENSING_SENSORS, &reports);
    failures += decision != vector_decision[i] || reports != vector_reports[i];
  }
  return failures;
}

#ifdef ORDERED_SENSING_MAIN
#include <stdio.h>
#include <stdlib.h>

/* Reads a line's numbers. It returns how many there are, or -1 for a word that is no number, or -2 at the end. */
static long read_line(double *llrs) {
  long count = 0;
  int next = getchar();
  if (next == EOF) return -2;
  while (next != EOF && next != '\n') {
    char word[400], *end;
    size_t length = 0;
    for (; next > ' ' && next != ','; next = getchar()) {
      if (length == sizeof word - 1) return -1;
      word[length++] = (char)next;
    }
    if (length == 0) {
      next = getchar();
      continue;
    }
    word[length] = 0;
    double llr = strtod(word, &end);
    if (*end || isnan(llr)) return -1;
    if (count < ORDERED_SENSING_SENSORS) llrs[count] = llr;
    count++;
  }
  return count;
}

int main(void) {
  static double llrs[ORDERED_SENSING_SENSORS];
  if (ordered_sensing_self_test() > 0) {
    fprintf(stderr, "the test vectors must pass, and they fail\n");
    return 1;
  }
  for (long line = 1, count; (count = read_line(llrs)) != -2; line++) {
    int reports;
    if (count == 0) continue;
    if (count != ORDERED_SENSING_SENSORS) {
      fprintf(stderr, "line %ld must have %d numbers", line, ORDERED_SENSING_SENSORS);
      if (count < 0) fprintf(stderr, " (got a word that is no number)\n");
      else fprintf(stderr, " (got %ld)\n", count);
      return 1;
    }
    int decision = ordered_sensing_run(llrs, &reports);
    printf("%s %d\n", decision == ORDERED_SENSING_FREE ? "free" : "busy", reports);
    fflush(stdout);
  }
  return 0;
}
#endif
`;

/** C has no empty arrays. */
function array(type: string, name: string, items: readonly (number | string)[]): string {
  return `static const ${type} ${name}[] = {\n${wrapped(items.length > 0 ? items : [0], "  ")}\n};`;
}

/** Where each part starts if they are laid end to end, and where the last ends. */
function startsOf(lengths: readonly number[]): number[] {
  const starts = [0];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  return starts;
}

export function cFileOf(rule: ExportedRule): string {
  const { curves, sensors, stages, silences, pollingOrder, ranked } = rule.tables;
  const { testVectors } = rule;
  const tests = stages.flatMap((stage) => stage.tests);
  const indices = {
    curve_start: startsOf(curves.map(({ x }) => x.length)),
    polling_order: pollingOrder,
    sensor_llr: sensors.map(({ llr }) => llr),
    sensor_value: sensors.map(({ value }) => value),
    sensor_sends: sensors.map(({ sends }) => sends),
    stage_evidence: stages.map(({ evidence }) => evidence),
    stage_first_test: startsOf(stages.map((stage) => stage.tests.length)),
    test_decision: tests.map(({ decision }) => decision),
    test_bound: tests.map(({ bound }) => bound),
    test_silence: tests.map(({ silence }) => silence),
    silences: silences.flat(),
    vector_decision: testVectors.map(({ decision }) => Number(decision === "busy")),
    vector_reports: testVectors.map(({ reports }) => reports),
  };
  const reals = {
    knot_x: curves.flatMap(({ x }) => x),
    knot_y: curves.flatMap(({ y }) => y),
    vector_llrs: testVectors.flatMap(({ llrs }) => llrs),
  };
  return [
    "/*",
    ...[...headingOf(rule), "", ...USAGE].map((line) => ` * ${line}`.trimEnd()),
    " */",
    "#include <math.h>",
    "",
    `#define ORDERED_SENSING_SENSORS ${sensors.length}`,
    `enum { RANKED = ${Number(ranked)}, STAGES = ${stages.length}, TEST_VECTORS = ${testVectors.length} };`,
    "",
    ...Object.entries(indices).map(([name, items]) => array("int", name, items)),
    ...Object.entries(reals).map(([name, items]) => array("double", name, items.map(real))),
    INTERPRETER,
  ].join("\n");
}
