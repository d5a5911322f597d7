/**
 * What the centre expects of the silent sensors. The depth of a magnitude u is −log P(all of them are below u),
 * which is about the number that are expected above it. It only guides a protocol, so it need not be exact:
 * unequal sensors are put in a few classes, each with the law of its middle sensor.
 */
import { forBoth, type Pair, STATES, type State } from "../../model/channel.js";
import type { Network } from "../../model/network.js";
import { MagnitudeGrid, MagnitudeSpan } from "../../model/ranking/magnitude-grid.js";
import { logMagnitudeTails } from "../../numerics/distribution.js";
import { valueAt } from "../../numerics/polyline.js";
import { firstWhere } from "../../numerics/roots.js";
import type { Participants } from "../slot/source.js";

const MOST_CLASSES = 16;
/** No sensor's depth is taken to be more, so that sums of depths stay finite. */
const DEEPEST = 100;
/** The magnitudes cover all but this share of the reports. */
const NEGLECTED = 1e-9;

export class Crowd {
  /** Rising from 0. Between two of them a depth is taken to be linear. */
  readonly magnitudes: Float64Array;
  /** The number of silent sensors. */
  size = 0;
  private readonly classOfKind: readonly number[];
  private readonly everyone: Float64Array;
  private readonly counts: Float64Array;
  /** In each state, for each magnitude, the depth of one sensor of each class. */
  private readonly depths: Pair<Float64Array>;

  /** It is accurate down to this many `ranks`. */
  constructor(
    private readonly network: Network,
    ranks: number,
  ) {
    const { laws } = network;
    const range = Math.log(laws[0].snr / laws[laws.length - 1].snr) * (1 + 1e-9);
    const bins = laws.map(({ snr }, kind) =>
      laws.length <= MOST_CLASSES ? kind : Math.floor((MOST_CLASSES * Math.log(laws[0].snr / snr)) / range),
    );
    const used = [...new Set(bins)];
    const typical = used.map((bin) => laws[(bins.indexOf(bin) + bins.lastIndexOf(bin)) >> 1]);
    this.classOfKind = bins.map((bin) => used.indexOf(bin));
    this.everyone = new Float64Array(used.length);
    for (const { kind, count } of network.everyone) this.everyone[this.classOfKind[kind]] += count;
    this.counts = this.everyone.slice();

    const spans = STATES.map((state) => {
      const populations = typical.map((law, i) => ({ law: law.given[state], count: this.everyone[i] }));
      return new MagnitudeSpan(populations, ranks, NEGLECTED);
    });
    this.magnitudes = new Float64Array([0, ...MagnitudeGrid.over(spans, 0.5).subdivided(4)]);
    this.depths = forBoth((state) =>
      Float64Array.from(
        [...this.magnitudes].flatMap((u) =>
          typical.map((law) => Math.min(DEEPEST, -logMagnitudeTails(law.given[state], u).below)),
        ),
      ),
    );
  }

  gather(present: Participants): void {
    const { counts, everyone } = this;
    if (counts.length === 1 || present.count === everyone.reduce((a, b) => a + b)) {
      this.gatherEvenly(present.count);
      return;
    }
    this.size = present.count;
    counts.fill(0);
    for (const sensor of present.sensors) counts[this.classOf(sensor)]++;
  }

  /** So many sensors, drawn evenly from all. */
  gatherEvenly(size: number): void {
    const { counts, everyone } = this;
    const total = everyone.reduce((a, b) => a + b);
    this.size = size;
    for (let i = 0; i < counts.length; i++) counts[i] = (everyone[i] * size) / total;
  }

  remove(sensor: number): void {
    this.counts[this.classOf(sensor)]--;
    this.size--;
  }

  private classOf(sensor: number): number {
    return this.classOfKind[this.network.kindOf(sensor)];
  }

  /** The depth at one of the `magnitudes`. */
  depthAtPoint(state: State, point: number): number {
    const { counts } = this;
    const depths = this.depths[state];
    let depth = 0;
    for (let i = 0; i < counts.length; i++) depth += counts[i] * depths[point * counts.length + i];
    return depth;
  }

  /** A place counts along the `magnitudes`, and may lie between two. Past the last, each place doubles. */
  magnitudeAt(place: number): number {
    const last = this.magnitudes.length - 1;
    return place < last ? valueAt(this.magnitudes, place) : this.magnitudes[last] * 2 ** (place - last);
  }

  depthAt(state: State, place: number): number {
    if (place >= this.magnitudes.length - 1) return 0;
    const point = place | 0;
    const deep = this.depthAtPoint(state, point);
    return deep + (place - point) * (this.depthAtPoint(state, point + 1) - deep);
  }

  placeOf(state: State, depth: number): number {
    const { length } = this.magnitudes;
    const point = firstWhere((i) => this.depthAtPoint(state, i) < depth, 0, length);
    if (point === 0 || point === length) return point;
    const [shallow, deep] = [this.depthAtPoint(state, point), this.depthAtPoint(state, point - 1)];
    return point - (depth - shallow) / (deep - shallow);
  }
}
