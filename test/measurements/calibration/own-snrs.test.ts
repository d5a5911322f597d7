import { expect, test } from "vitest";
import { errorRate, record, withoutLabels } from "../../../bench/scenes.js";
import { replay } from "../../../dist/index.js";

test("receivers that differ steadily get their own SNRs, and err as little as with the true ones", () => {
  const readings = record({ receivers: 3, samples: 48, busy: 0.5, run: 0, snrDb: -1.5, fallDb: 7 });
  const best = errorRate(readings, replay(readings, { scenario: { snrDb: [-1.5, -8.5, -15.5] } }).decisions);
  for (const each of [readings, withoutLabels(readings)]) {
    const { scenario, decisions } = replay(each);
    expect(10 * Math.log10(scenario.snr[0])).toBeCloseTo(-1.5, 0);
    expect(errorRate(readings, decisions)).toBeLessThan(1.1 * best);
  }
});

test("receivers that are alike, or whose strengths keep changing, share one SNR", () => {
  for (const fadingDb of [0, 8])
    expect(replay(record({ slots: 1000, receivers: 4, snrDb: -2, fadingDb })).scenario.snr).toBeTypeOf(
      "number",
    );
});

test.each(["dp-optimal", "or"])(
  "%s, which cannot use them, keeps one SNR for unequal receivers",
  (scheme) => {
    const readings = record({ slots: 600, receivers: 3, samples: 48, busy: 0.5, snrDb: -1.5, fallDb: 7 });
    expect(replay(withoutLabels(readings)).scenario.snr).toHaveLength(3);
    expect(replay(withoutLabels(readings), { scenario: { scheme } }).scenario.snr).toBeTypeOf("number");
  },
);
