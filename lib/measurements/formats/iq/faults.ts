/** Signs, in the power of its slots, that a recording's samples are not what they are taken for. */
import { median, quantile, thinned } from "../../quantiles.js";
import { counted, roughly } from "../../readings.js";
import type { SampleType } from "./samples.js";

/** Noise has at most as many degrees of freedom as a slot has numbers. An estimate this many times that is no chance. */
const IMPOSSIBLE = 8;
const LEAST_SLOTS = 20;
/** The median distance between two normal values, in standard deviations. */
const MEDIAN_DISTANCE = 0.954;

/** Marks slots of zeros, NaN or infinities as missing. It returns the number of zeros, and warnings. */
export function blankSlots(
  power: readonly Float64Array[],
  type: SampleType,
): { zeros: number; warnings: string[] } {
  let [zeros, faulty] = [0, 0];
  for (const column of power) {
    for (let slot = 0; slot < column.length; slot++) {
      if (column[slot] > 0 && column[slot] < Infinity) continue;
      if (column[slot] === 0) zeros++;
      else faulty++;
      column[slot] = Number.NaN;
    }
  }
  const warnings = [
    zeros > 0 && `${counted(zeros, "reading")} of only zeros, with no power to measure`,
    faulty > 0 &&
      `${counted(faulty, "reading")} with NaN or infinity, taken as missing: check that the samples are ${type.name}`,
  ];
  return { zeros, warnings: warnings.filter((warning) => warning !== false) };
}

/** N, from how much the quietest slots differ. The log of χ²_N has a variance near 2/N. */
function roughSamples(column: Float64Array, most: number): number {
  const logs = thinned(column).map(Math.log).filter(Number.isFinite);
  const ceiling = quantile(logs, 0.02) + 8 * Math.sqrt(2 / most);
  const quiet = logs.filter((each) => each <= ceiling);
  if (quiet.length < LEAST_SLOTS) return Number.NaN;
  const deviation = median(quiet.subarray(1).map((each, i) => Math.abs(each - quiet[i]))) / MEDIAN_DISTANCE;
  return 2 / deviation ** 2;
}

/** A warning if the quietest slots are steadier than noise can be. */
export function tooSteady(power: readonly Float64Array[], type: SampleType, slotSamples: number): string[] {
  const most = slotSamples * type.parts;
  const samples = power.map((column) => roughSamples(column, most)).find((each) => each > IMPOSSIBLE * most);
  if (!samples) return [];
  const found = samples < Infinity ? `N is near ${roughly(samples)}` : "they never vary";
  return [
    `the quietest slots are too steady for noise (${found}, and ${counted(slotSamples, "sample")} allow N = ${most}): ` +
      `they hold an offset or a steady carrier, or the sample type is not ${type.name} (see --sample-type)`,
  ];
}
