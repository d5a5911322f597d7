/** The floor and the occupancy of one track of readings with no labels, such as a channel of a survey. */
import { type Column, columnOf, pick, within } from "./columns.js";
import { commonShape, momentsOf } from "./laws.js";
import { ceilingOf } from "./states.js";
import { inferWithZeros } from "./zeros.js";

export interface TrackEstimate {
  /** The mean power of the noise. It is NaN if the track has no reading, and 0 if it has only zeros. */
  readonly floor: number;
  /** N, not rounded. */
  readonly samples: number;
  /** A reading above this is busy. */
  readonly threshold: number;
  /** The share of the readings that are. */
  readonly occupancy: number;
}

/** The threshold with the fewest errors, if each slot is busy with its chance. */
function bestThreshold(column: Column, busy: Float64Array): number {
  const { power } = column;
  const highest = power.reduce((most, each) => Math.max(most, each));
  if (!busy.some((chance) => chance > 0.5)) return Math.max(highest, ceilingOf(column));
  const order = [...power.keys()].sort((a, b) => power[b] - power[a]);
  let best = { saved: 0, threshold: highest };
  for (let rank = 0, saved = 0; rank + 1 < order.length; rank++) {
    const [above, below] = [power[order[rank]], power[order[rank + 1]]];
    saved += 2 * busy[order[rank]] - 1;
    if (above > below && saved > best.saved) best = { saved, threshold: Math.sqrt(above) * Math.sqrt(below) };
  }
  return best.threshold;
}

/** `track` is linear power in order of time, with NaN where it is missing. One level alone is taken as noise. */
export function inferTrack(track: Float64Array): TrackEstimate {
  if (!track.some((each) => each > 0)) {
    const floor = track.includes(0) ? 0 : Number.NaN;
    return { floor, samples: Number.NaN, threshold: floor, occupancy: 0 };
  }
  const { power, slots, busy: chances } = inferWithZeros([track], 0);
  const kept = [...chances.keys()].filter((i) => !Number.isNaN(chances[i]));
  const [[column], busy] = [within([columnOf(pick(power[0], slots))], kept), pick(chances, kept)];
  const noise = momentsOf(column, busy, "free");
  const threshold = bestThreshold(column, busy);
  let [above, present] = [0, 0];
  for (let slot = 0; slot < track.length; slot++) {
    above += Number(track[slot] > threshold);
    present += Number(track[slot] >= 0);
  }
  return { floor: noise.mean, samples: 2 * commonShape([noise]), threshold, occupancy: above / present };
}
