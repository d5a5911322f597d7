/** What every log of spectrum sweeps shares: a sweep is a slot, and its power is the mean over the band. */
import { InputError } from "../../../input/input-error.js";
import { median } from "../../quantiles.js";
import type { ReadSettings } from "../../read-options.js";
import { checkTableSize, counted } from "../../readings.js";
import { secondsOfTimes } from "../../timing/clock.js";
import { withoutClockChanges } from "../../timing/zones.js";
import type { Format, Recording } from "../format.js";
import type { Source } from "../source.js";
import { binsIn, EVERY_FREQUENCY, type Spectra, spanRead } from "../spectra.js";
import { copyOf } from "../text-chunks.js";
import { type ReadHops, Sweeps } from "./hops.js";

/** By sweep: its time, its hops, its bins in the band, those that hold a reading, and their sum. */
interface Totals {
  readonly times: string[];
  readonly hops: number[];
  readonly bins: number[];
  readonly heard: number[];
  readonly sums: number[];
}

const TRUNCATED = "the last sweep is truncated, and is dropped";

/** The last sweep may be truncated, so it has no say in what is usual. */
const usual = (counts: readonly number[]): number =>
  Math.ceil(median(counts.length > 1 ? counts.slice(0, -1) : counts));

/** The sweeps that have every bin of the band, and warnings about the others. */
function wholeSweeps({ hops, bins }: Totals, isTruncated: boolean): [number[], string[]] {
  const [usualHops, usualBins, last] = [usual(hops), usual(bins), hops.length - 1];
  const whole = [...hops.keys()].filter(
    (sweep) => bins[sweep] === usualBins && (sweep < last || hops[sweep] >= usualHops),
  );
  if (whole.length === 0 || usualBins === 0)
    throw new InputError("the sweeps must cover the same bins, and they differ");
  const lostLast = whole.at(-1) !== last;
  const others = hops.length - whole.length - Number(lostLast);
  const warnings = [
    (lostLast || isTruncated) && TRUNCATED,
    others > 0 && `dropped, with a hop lost or more bins than the rest: ${counted(others, "sweep")}`,
  ];
  return [whole, warnings.filter((warning) => warning !== false)];
}

async function readBand(source: Source, settings: ReadSettings, readHops: ReadHops): Promise<Recording> {
  const band = settings.band ?? EVERY_FREQUENCY;
  const totals: Totals = { times: [], hops: [], bins: [], heard: [], sums: [] };
  const { hops, bins, heard, sums } = totals;
  const sweeps: Sweeps = new Sweeps(settings, (sweep, hop) => {
    if (sweep === hops.length) {
      checkTableSize(totals.times.push(copyOf(hop.time)), 1);
      for (const each of [hops, bins, heard, sums]) each.push(0);
    }
    hops[sweep]++;
    const [from, to] = binsIn(hop.bins, band);
    if (from === to) return;
    const power = sweeps.powerOf(hop, from, to);
    bins[sweep] += power.length;
    for (let bin = 0; bin < power.length; bin++) {
      if (Number.isNaN(power[bin])) continue;
      heard[sweep]++;
      sums[sweep] += power[bin];
    }
  });
  const log = await sweeps.read(source, readHops);
  const span = spanRead([...sweeps.tunings], band);
  const [whole, dropped] = wholeSweeps(totals, sweeps.isTruncated);
  const times = whole.map((sweep) => totals.times[sweep] || null);
  const seconds = secondsOfTimes(times, log.timeHeading ?? "");
  const binCount = bins[whole[0]];
  return {
    format: log.format,
    tracks: [
      {
        receivers: [""],
        power: [Float64Array.from(whole, (sweep) => sums[sweep] / heard[sweep])],
        truth: times.map(() => null),
        times,
        clock: seconds && { seconds, start: 0, zone: log.zone },
      },
    ],
    slots: `a sweep each, as the mean of ${counted(binCount, "bin")} from ${span}`,
    unit: log.unit,
    unitReason: log.reason,
    truth: null,
    skipped: [],
    missingValues: [...sweeps.marks].flatMap(([value, count]) => (count > 0 ? [{ value, count }] : [])),
    silent: Math.min(Math.floor(sweeps.silent / binCount), whole.filter((sweep) => !heard[sweep]).length),
    named: false,
    warnings: [
      ...dropped,
      ...log.warnings,
      ...(settings.band
        ? []
        : [
            "a slot's power is the mean of the whole sweep: find a channel with survey, and give it to --band",
          ]),
    ],
  };
}

/** A long log keeps the times of evenly spaced sweeps, from half this many to all of it. */
const MOST_TIMES = 8_192;

async function readSpectra(source: Source, settings: ReadSettings, readHops: ReadHops): Promise<Spectra> {
  let times: string[] = [];
  let [stride, slotCount] = [1, 0];
  const sweeps = new Sweeps(settings, (sweep, { time }) => {
    if (sweep < slotCount) return;
    slotCount++;
    if (sweep % stride === 0 && times.push(copyOf(time)) === MOST_TIMES) {
      times = times.filter((_, i) => i % 2 === 0);
      stride *= 2;
    }
  });
  const { format, unit, reason, zone, timeHeading = "", warnings } = await sweeps.read(source, readHops);
  const written = secondsOfTimes(times, timeHeading);
  const seconds = written && withoutClockChanges({ seconds: written, zone }).clock.seconds;
  return {
    format,
    slots: "a sweep each",
    unit: `${unit}: ${reason}`,
    slotCount,
    tunings: [...sweeps.tunings],
    addsUp: false,
    warnings: [...(sweeps.isTruncated ? ["the last line is truncated, and is dropped"] : []), ...warnings],
    secondsAt: (slot) => seconds && seconds[Math.floor(slot / stride)] - seconds[0],
    async scan(isWanted, take) {
      // Each reading of the log makes its tunings anew, and meets them in the same order.
      const [known, firstMade] = [sweeps.tunings.values(), new Map()];
      const again: Sweeps = new Sweeps({ ...settings, unit }, (sweep, hop) => {
        if (!firstMade.has(hop.bins)) firstMade.set(hop.bins, known.next().value);
        const bins = firstMade.get(hop.bins);
        if (bins && sweep < slotCount && isWanted(sweep))
          take(sweep, bins, again.powerOf(hop, 0, hop.bins.centres.length));
      });
      await again.read(source, readHops);
    },
  };
}

/** A format of sweeps, from what tells it and what reads its hops. */
export function sweepFormat(recognises: Format["recognises"], readHops: ReadHops): Format {
  return {
    options: ["band", "unit", "missing"],
    recognises,
    read: (source, settings) => readBand(source, settings, readHops),
    spectra: (source, settings) => readSpectra(source, settings, readHops),
  };
}
