/**
 * A carrier that is always on looks like a high floor to its own channel. Only the channels around it show that it
 * is a signal. A receiver's DC spike looks the same, but is narrow and lies on the tuning.
 */
import { median } from "../quantiles.js";
import { fromDecibels, toDecibels } from "../readings.js";
import type { Channel } from "./channels.js";

/** Neighbours lie within this many hertz, which is over twice a television channel, or else this many channels. */
const REACH = { hertz: 20e6, channels: 16 };
/** A carrier stands this many dB over its neighbours, and this many times the scatter of their floors. */
const MARGIN = { decibels: 3, deviations: 5 };
/** The median distance between two normal values, in standard deviations. */
const MEDIAN_DISTANCE = 0.954;
/** The neighbours' floor changes slowly, so it is found at only so many places within their reach. */
const PLACES = 16;

const known = (values: Float64Array): Float64Array => values.filter(Number.isFinite);

/** The median around each channel. It follows a slope or a step, and ignores what covers under half the neighbours. */
function surroundings(channels: readonly Channel[], floorsDb: Float64Array): Float64Array {
  const width = median(channels.map(({ low, high }) => high - low));
  const reach = Math.max(REACH.channels, Math.round(REACH.hertz / width));
  const stride = Math.max(1, Math.floor(reach / PLACES));
  const medians = Array.from({ length: Math.ceil(channels.length / stride) + 1 }, (_, place) =>
    median(known(floorsDb.subarray(Math.max(0, place * stride - reach), place * stride + reach + 1))),
  );
  return floorsDb.map((_, i) => Math.max(medians[Math.floor(i / stride)], medians[Math.ceil(i / stride)]));
}

export interface SteadyCarriers {
  /** The channels that hold one, each with its neighbours' floor. */
  readonly carriers: ReadonlyMap<number, number>;
  /** The channels whose floor is raised by a DC spike. */
  readonly spikes: readonly number[];
}

/** Each channel's excess in dB over its neighbours, and their level. `levels` has one for each column of the plan. */
function excessOf(
  channels: readonly Channel[],
  levels: readonly number[],
): { excess: Float64Array; around: Float64Array } {
  const own = Float64Array.from(channels, ({ clearColumn }, i) => toDecibels(levels[clearColumn ?? i]));
  const around = surroundings(channels, own);
  return { excess: own.map((level, i) => level - around[i]), around };
}

/** Weak bursts may raise a floor too, but they leave the lower quartile of the readings as it was. */
export function findSteadyCarriers(
  channels: readonly Channel[],
  columns: readonly { floor: number; quartile: number }[],
): SteadyCarriers {
  const { excess, around } = excessOf(
    channels,
    columns.map(({ floor }) => floor),
  );
  const lower = excessOf(
    channels,
    columns.map(({ quartile }) => quartile),
  ).excess;
  const steps = known(excess.subarray(1).map((each, i) => Math.abs(each - excess[i])));
  // Among a few channels, the steps are those of the carriers themselves.
  const scatter = steps.length >= REACH.channels ? median(steps) / MEDIAN_DISTANCE : 0;
  const margin = Math.max(MARGIN.decibels, MARGIN.deviations * scatter);
  const isRaised = (i: number): boolean => excess[i] > margin && lower[i] > MARGIN.decibels;
  const carriers = new Map<number, number>();
  const spikes: number[] = [];
  for (let from = 0; from < channels.length; ) {
    const group: number[] = [];
    while (isRaised(from + group.length)) group.push(from + group.length);
    const isSpike =
      group.some((i) => channels[i].isTuned) && group.every((i) => channels[i].clearColumn === undefined);
    for (const i of group) {
      if (isSpike) spikes.push(i);
      else carriers.set(i, fromDecibels(around[i]));
    }
    from += group.length + 1;
  }
  return { carriers, spikes };
}
