/** A rule as one Python module, which needs only the standard library. */
import type { ExportedRule } from "./exported-rule.js";
import { headingOf, real, wrapped } from "./heading.js";

const DOCSTRING = `"""A fusion rule for spectrum sensing.

run(llrs) decides a slot, and Slot().hear(llr, sensor) does so report by report. As a script, this reads a
slot's LLRs from each line, and prints the decision and the reports that were heard, as in: free 3
"""`;

const INTERPRETER = `

def curve_at(curve, x):
    """A curve is straight between its knots, and goes straight on past its ends."""
    xs, ys = CURVES[curve]
    x = max(-1e300, min(1e300, x))
    low = bisect_right(xs, x, 1, len(xs) - 1) - 1
    return ys[low] + (ys[low + 1] - ys[low]) / (xs[low + 1] - xs[low]) * (x - xs[low])


def llr_of(sensor, statistic):
    """A sensor's LLR, from its statistic."""
    return curve_at(SENSORS[sensor][0], statistic)


class Slot:
    """One slot, heard report by report: by falling magnitude if RANKED, and otherwise in POLLING_ORDER."""

    def __init__(self):
        self.heard = set()
        self.reports = 0
        self.sum = 0.0

    def hear(self, llr, sensor):
        """Returns "free", "busy" or "continue"."""
        if llr != llr or sensor in self.heard or not 0 <= sensor < len(SENSORS):
            raise ValueError(f"a report must be a number from a new sensor (got {llr} from {sensor})")
        evidence, tests = STAGES[len(self.heard)]
        _, value_curve, sends = SENSORS[sensor]
        value = curve_at(value_curve, llr)
        self.heard.add(sensor)
        self.reports += curve_at(sends, llr) > 0.5
        self.sum += curve_at(evidence, value)
        for is_busy, bound, silence in tests:
            limit = curve_at(bound, abs(value))
            for other, curve in enumerate(SILENCES[silence] if silence >= 0 else []):
                if other not in self.heard:
                    limit -= curve_at(curve, abs(value))
            if self.sum > limit if is_busy else self.sum < limit:
                return "busy" if is_busy else "free"
        return "busy" if len(self.heard) == len(STAGES) else "continue"


def run(llrs):
    """The decision, "free" or "busy", and the number of reports that were heard. llrs[i] is sensor i's."""
    llrs = [float(llr) for llr in llrs]
    if len(llrs) != len(SENSORS) or any(llr != llr for llr in llrs):
        got = "NaN" if len(llrs) == len(SENSORS) else len(llrs)
        raise ValueError(f"a slot must have {len(SENSORS)} numbers (got {got})")
    order = POLLING_ORDER
    if RANKED:
        order = sorted(range(len(llrs)), key=lambda sensor: -abs(curve_at(SENSORS[sensor][1], llrs[sensor])))
    slot = Slot()
    for sensor in order:
        decision = slot.hear(llrs[sensor], sensor)
        if decision != "continue":
            return decision, slot.reports


def self_test():
    """The number of test vectors that fail."""
    return sum(run(llrs) != (decision, reports) for decision, reports, llrs in TEST_VECTORS)


def main():
    if self_test() > 0:
        sys.exit("the test vectors must pass, and they fail")
    for number, line in enumerate(sys.stdin, 1):
        words = line.replace(",", " ").split()
        try:
            if words:
                print(*run(words), flush=True)
        except ValueError as error:
            sys.exit(f"line {number}: {error}")


if __name__ == "__main__":
    main()
`;

const list = (items: readonly (number | string)[], indent = ""): string =>
  items.length === 0 ? "[]" : `[\n${wrapped(items, `${indent}    `)}\n${indent}]`;

const rows = (lines: readonly string[]): string => `[\n${lines.map((line) => `    ${line},\n`).join("")}]`;

export function pythonFileOf(rule: ExportedRule): string {
  const { curves, sensors, stages, silences, pollingOrder, ranked } = rule.tables;
  const reals = (values: readonly number[]): string => list(values.map(real), "    ");
  const stageRows = stages.map(({ evidence, tests }) => {
    const testRows = tests.map(({ decision, bound, silence }) => `(${decision}, ${bound}, ${silence})`);
    return `(${evidence}, [${testRows.join(", ")}])`;
  });
  const vectorRows = rule.testVectors.map(
    ({ decision, reports, llrs }) => `("${decision}", ${reports}, ${reals(llrs)})`,
  );
  return [
    // Python would take the word "coding" in one of the first two lines for the file's encoding.
    DOCSTRING,
    ...headingOf(rule).map((line) => `# ${line}`.trimEnd()),
    "import sys",
    "from bisect import bisect_right",
    "",
    `RANKED = ${ranked ? "True" : "False"}`,
    `POLLING_ORDER = ${list(pollingOrder)}`,
    "# For each sensor, its curves: the LLR, the value that it sends, and whether it sends.",
    `SENSORS = ${list(sensors.map(({ llr, value, sends }) => `(${llr},${value},${sends})`))}`,
    "# For each stage: the curve of its evidence, and its tests as (is busy, bound, silence).",
    `STAGES = ${rows(stageRows)}`,
    `SILENCES = ${rows(silences.map((each) => list(each, "    ")))}`,
    `CURVES = ${rows(curves.map(({ x, y }) => `(${reals(x)}, ${reals(y)})`))}`,
    `TEST_VECTORS = ${rows(vectorRows)}`,
    INTERPRETER,
  ].join("\n");
}
