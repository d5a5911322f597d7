/** How well a replay does with no labels, on made-up recordings whose true states are known. */
import { replay } from "ordered-sensing";
import type { Finding } from "./measure.js";
import { errorRate, FLAWS, record, type Scene, withoutLabels } from "./scenes.js";

const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;
const mean = (values: readonly number[]): number => values.reduce((sum, each) => sum + each) / values.length;

const KINDS: Record<string, Scene> = {
  "a steady 10 dB, N = 20": {},
  "a steady 3 dB, N = 20": { snrDb: 3 },
  "bursts of 3 to 40 dB, N = 20": { snrDb: 3, spreadDb: 37 },
  "bursts of 15 to 45 dB, N = 2": { samples: 2, snrDb: 15, spreadDb: 30 },
  "whole-number RSSI, 3 to 30 dB, N = 100": { samples: 100, snrDb: 3, spreadDb: 27, stepDb: 1 },
  "a drifting floor, 0 to 30 dB, N = 2,048": {
    samples: 2048,
    snrDb: 0,
    spreadDb: 30,
    ...FLAWS["a ramp of 1 dB"],
  },
  "4 receivers, 0 dB, independent slots": { receivers: 4, snrDb: 0, run: 0 },
  "6 receivers, each fading about 3 dB": { receivers: 6, snrDb: 3, fadingDb: 8 },
  "3 receivers at 3, −3 and −9 dB": { receivers: 3, snrDb: 3, fallDb: 6 },
};
const BUSY = [0, 0.02, 0.1, 0.3, 0.6, 0.9];

/** The errors, as a share of 1.5 times those of the labelled replay plus 1% of the slots. */
function errors(name: string, kind: Scene): Finding {
  const pairs = BUSY.map((busy, i) => {
    const readings = record({ ...kind, busy, seed: i + 1 });
    return [withoutLabels(readings), readings].map((each) => errorRate(readings, replay(each).decisions));
  });
  const [without, labelled] = [0, 1].map((side) => percent(mean(pairs.map((pair) => pair[side]))));
  return {
    measure: `worst share of the errors allowed: ${name}`,
    value: Math.max(...pairs.map(([own, mark]) => own / (1.5 * mark + 0.01))),
    target: { most: 1 },
    detail: `mean errors ${without}, and ${labelled} with labels`,
  };
}

function noiseAlone(): Finding {
  const occupancies = Object.values(FLAWS).flatMap((flaw, i) =>
    [2, 20, 200, 2048].flatMap((samples) =>
      [1, 4].map((receivers) => {
        const scene = { ...flaw, busy: 0, samples, receivers, seed: i + samples + receivers };
        return replay(withoutLabels(record(scene))).occupancy;
      }),
    ),
  );
  return {
    measure: "highest occupancy of noise alone, in per cent",
    value: 100 * Math.max(...occupancies),
    target: { most: 1 },
    detail: `${occupancies.length} recordings, mean ${percent(mean(occupancies))}`,
  };
}

const RECORDINGS = 100;

function* coverage(name: string, scene: Scene & { busy: number }): Generator<Finding> {
  const results = Array.from({ length: RECORDINGS }, (_, i) =>
    replay(withoutLabels(record({ ...scene, slots: 1000, seed: i + 1 }))),
  );
  const held = {
    occupancy: results.filter(
      ({ occupancyLow, occupancyHigh }) => occupancyLow <= scene.busy && scene.busy <= occupancyHigh,
    ),
    floor: results.filter(
      ({
        calibration: {
          receivers: [first],
        },
      }) => first.floorDbLow <= -95 && -95 <= first.floorDbHigh,
    ),
  };
  for (const [quantity, { length }] of Object.entries(held)) {
    const measure = `95% intervals that hold the ${quantity}: ${name}`;
    yield { measure, value: length, target: { least: 90 }, detail: `of ${RECORDINGS} recordings` };
  }
}

export async function* unlabelled(): AsyncGenerator<Finding> {
  for (const [name, kind] of Object.entries(KINDS)) yield errors(name, kind);
  yield noiseAlone();
  yield* coverage("10 dB, in bursts of 40 slots", { busy: 0.3, run: 40 });
  yield* coverage("0 dB, in bursts of 20 slots", { busy: 0.5, snrDb: 0 });
  yield* coverage("3 dB, in independent slots", { busy: 0.5, snrDb: 3, run: 0 });
  yield* coverage("3 receivers at −1 dB, in independent slots", {
    busy: 0.7,
    snrDb: -1,
    run: 0,
    receivers: 3,
  });
}
