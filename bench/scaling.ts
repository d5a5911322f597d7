/** How the library's own time and memory grow with sensors, slots and threads. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { evaluate, sweep, thresholds } from "ordered-sensing";
import { secondsASlot, unequal } from "./against-numpy.js";
import {
  type Finding,
  fresh,
  inNewProcess,
  medianPair,
  nodeArguments,
  ratio,
  rounded,
  secondsFor,
} from "./measure.js";

const SIMULATED = { method: "monte-carlo", threads: 1 } as const;

async function nanosecondsAReport(sensors: number): Promise<() => Promise<number>> {
  const { metrics } = await evaluate({ sensors, scheme: "ordered-map" }, { ...SIMULATED, slots: 1e5 });
  return async () => (1e9 * (await secondsASlot({ sensors }, 2e6)())) / metrics.meanReports.value;
}

async function threadGain(name: string, work: (threads: number) => Promise<unknown>): Promise<Finding> {
  const times = await medianPair(
    3,
    () => secondsFor(() => work(1)),
    () => secondsFor(() => work(2)),
  );
  return ratio(`speed of two threads over one, ${name}`, times, { least: 1.7 });
}

/** What the machine allows: two processes that share nothing, against one. */
async function processGain(): Promise<number> {
  const program = `const { evaluate } = await import(process.argv[1]);
    await evaluate({ scheme: "ordered-map" }, ${JSON.stringify({ ...SIMULATED, slots: 1e7 })});`;
  const run = (): Promise<unknown> => promisify(execFile)(process.execPath, nodeArguments(program));
  const [one, two] = await medianPair(
    3,
    () => secondsFor(run),
    () => secondsFor(() => Promise.all([run(), run()])),
  );
  return (2 * one) / two;
}

export async function* scaling(): AsyncGenerator<Finding> {
  const perReport = await medianPair(5, await nanosecondsAReport(100_000), await nanosecondsAReport(100));
  yield ratio("time a report, M = 100,000 over M = 100", perReport, { most: 1.3 }, "ns");

  const longRun = await threadGain("30 million slots", (threads) =>
    evaluate({ scheme: "ordered-map" }, { ...SIMULATED, slots: 3e7, threads }),
  );
  yield {
    ...longRun,
    detail: `${longRun.detail}; two separate processes gain ${rounded(await processGain())}`,
  };
  const sensors = Array.from({ length: 60 }, (_, i) => 10 + 3 * i);
  yield await threadGain("60 exact points", (threads) =>
    sweep({ base: { snr: fresh(2) }, vary: { sensors } }, { threads }),
  );

  const vary = { sensors: sensors.slice(0, 20) };
  yield await threadGain("20 simulated points", (threads) =>
    sweep({ base: { scheme: "ordered-map" }, vary }, { ...SIMULATED, slots: 1.5e6, threads }),
  );

  let megabytes = [0, 0];
  const run = (slots: number, place: number) => (): number => {
    const result = inNewProcess(
      `await lib.evaluate({ scheme: "ordered-map" }, ${JSON.stringify({ ...SIMULATED, slots })})`,
    );
    megabytes = megabytes.with(place, Math.max(megabytes[place], result.megabytes));
    return result.seconds;
  };
  yield ratio("time for 100 million slots over 10 million", await medianPair(1, run(1e8, 0), run(1e7, 1)), {
    most: 11,
  });
  const detail = `${rounded(megabytes[1])} MB for 10 million`;
  yield {
    measure: "peak megabytes for 100 million slots",
    value: megabytes[0],
    target: { most: 300 },
    detail,
  };

  const designs = [1000, 100].map(
    (count) => () => secondsFor(() => thresholds({ snr: unequal(count).map(fresh) })),
  );
  yield ratio(
    "time to design dp, 1,000 unequal sensors over 100",
    await medianPair(3, designs[0], designs[1]),
    {
      most: 12,
    },
  );

  const [value] = await medianPair(5, () => inNewProcess("").importSeconds);
  yield {
    measure: "seconds to import the library",
    value,
    target: { most: 0.3 },
    detail: "in a new process",
  };
}
