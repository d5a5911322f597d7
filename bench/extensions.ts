/** What fading, propagation, contention and several channels cost, each against the same work without it. */
import { type EvaluateOptions, evaluate, type Scenario, stopRegions } from "ordered-sensing";
import { type Finding, fresh, medianPair, ratio, rounded, secondsFor } from "./measure.js";

const EXACT = { method: "exact" } as const;

/** The time of an evaluation from scratch. */
function timeOf(scenario: Scenario & { snr: number }, options: EvaluateOptions): () => Promise<number> {
  return () =>
    secondsFor(() => evaluate({ ...scenario, snr: fresh(scenario.snr) }, { ...options, threads: 1 }));
}

async function* fading(): AsyncGenerator<Finding> {
  const large = { sensors: 1e5, snr: 10 ** -0.6, scheme: "dp-optimal" } as const;
  const design = (): Promise<number> =>
    secondsFor(() => stopRegions({ ...large, snr: fresh(large.snr) }, [1]));
  for (const method of ["exact", "monte-carlo"] as const) {
    const times = await medianPair(3, timeOf({ ...large, fading: {} }, { method }), design);
    yield ratio(`dp-optimal for 100,000 faded sensors, ${method}, over one design`, times, { most: 30 });
  }
}

async function* propagation(): AsyncGenerator<Finding> {
  const gains = {
    "Rayleigh fading": { rayleigh: true },
    "Rice fading and shadowing": { rice: 3, shadowingDb: 6 },
  };
  for (const [name, gain] of Object.entries(gains)) {
    const times = await medianPair(
      7,
      timeOf({ snr: 2, propagation: gain }, EXACT),
      timeOf({ snr: 2 }, EXACT),
    );
    yield ratio(`an exact point with ${name}, over one without`, times, { most: 3 });
  }
}

/** Both networks hear K reports in every slot, so only M differs. */
async function* access(): AsyncGenerator<Finding> {
  const protocols = [
    { protocol: "splitting", tick: 0.001 },
    { protocol: "timer", tick: 0.001, levels: 32 },
  ] as const;
  for (const protocol of protocols) {
    const [many, few] = [100_000, 100].map((sensors) =>
      timeOf({ sensors, snr: 0.3, scheme: "block-map", access: protocol }, { slots: 1e5 }),
    );
    yield ratio(`time with ${protocol.protocol}, M = 100,000 over M = 100`, await medianPair(3, many, few), {
      most: 1.5,
    });
  }
}

async function* channels(): AsyncGenerator<Finding> {
  const scenario = { snr: 2, scheme: "dp", objective: "throughput" } as const;
  const times = await medianPair(5, timeOf({ ...scenario, channels: 3 }, EXACT), timeOf(scenario, EXACT));
  yield {
    measure: "seconds for three channels with dp",
    value: times[0],
    target: { most: 2 },
    detail: `${rounded(times[0] / times[1])} times one channel`,
  };
}

export async function* extensions(): AsyncGenerator<Finding> {
  for (const part of [fading, propagation, access, channels]) yield* part();
}
