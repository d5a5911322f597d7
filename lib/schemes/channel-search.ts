/**
 * The fusion centre for each channel of a slot, and each time at which it may start on it. Most schemes decide a
 * channel as if it were alone. A programme for throughput looks ahead: it is the same programme, in which declaring
 * busy after k reports also earns V(k), the value of sensing the channels left over leaving them unsensed.
 */
import { InputError } from "../input/input-error.js";
import { written } from "../input/validation.js";
import { BUSY } from "../model/channel.js";
import { channelsOf, costWithNoReport, reportsLeft, startTime } from "../model/channel-sequence.js";
import type { LookingAhead } from "../model/costs.js";
import { LIMITS } from "../model/limits.js";
import { type FullScenario, sharedValue } from "../model/scenario.js";
import { buildLaws } from "../model/signals/laws-in-steps.js";
import { turnoutOf } from "../model/world/participation.js";
import { Cache, onceEach } from "../numerics/cache.js";
import { fewestReports, mostReports, schemeOf } from "./catalogue.js";
import { FusionCentre } from "./fusion-centre.js";

/** Turnouts less likely than this are left out of V. */
const UNLIKELY = 1e-9;

/** The numbers of sensors that a channel is designed for, each with its chance. */
function designTurnouts(channel: FullScenario): [sensors: number, chance: number][] {
  if (!channel.fading || sharedValue(channel.snr) === undefined) return [[channel.sensors, 1]];
  return [...turnoutOf(channel).entries()].filter(([, chance]) => chance > UNLIKELY);
}

/** The design's own estimate of its cost. For unequal sensors under fading, it is that with all of them present. */
const estimatedCostOf = onceEach((centre: FusionCentre): number => {
  const { scenario } = centre;
  const costWith = (sensors: number): number =>
    centre.ruleForCount(sensors).estimatedCost ?? costWithNoReport(scenario, centre.decisionOnPrior());
  return designTurnouts(scenario).reduce((sum, [sensors, chance]) => sum + chance * costWith(sensors), 0);
});

export class ChannelSearch {
  readonly channels: readonly FullScenario[];
  readonly looksAhead: boolean;
  /** Whether a design depends on the time that is left, and not only on the reports that fit. */
  private readonly countsTime: boolean;
  /** For each channel, every number of reports that may have been heard before it. */
  private readonly starts: number[][] = [];
  private readonly centres = new Cache<string, FusionCentre>(Infinity);

  /** It designs nothing yet, and refuses a search that is too large. */
  constructor(private readonly scenario: FullScenario) {
    this.channels = channelsOf(scenario);
    this.countsTime = schemeOf(scenario).isProgramme === true && scenario.objective === "throughput";
    this.looksAhead = this.countsTime && scenario.lookAhead !== false;
    const [fewest, most] = [fewestReports(scenario), mostReports(scenario)];
    let endings = 0;
    for (const channel of this.channels.keys()) {
      const starts: number[] = [];
      for (let before = channel * fewest; before <= channel * most && this.fits(channel, before); before++) {
        starts.push(before);
        endings += most - fewest + 1;
        if (endings > LIMITS.channelEndings)
          this.refuse(`${written(LIMITS.channelEndings)} ways to end a channel`, "more");
      }
      this.starts.push(starts);
    }
    const { designs } = this;
    if (designs > LIMITS.channelDesigns)
      this.refuse(`${written(LIMITS.channelDesigns)} designs`, written(designs));
  }

  private refuse(limit: string, got: string): never {
    const cure = "use fewer channels or a lower maxReports";
    throw new InputError(
      `channels must need at most ${limit} (got ${this.channels.length} channels, which need ${got}): ${cure}`,
    );
  }

  /** How many rules it may have to design. Under fading a programme has one for each likely turnout. */
  get designs(): number {
    const keys = this.starts.flatMap((starts, channel) =>
      starts.map((before) => this.keyOf(channel, before)),
    );
    const distinct = new Set(keys).size;
    return distinct > 1 && this.countsTime ? distinct * designTurnouts(this.channels[0]).length : distinct;
  }

  /** How many of the channels a slot can get to. */
  get reachable(): number {
    return this.starts.filter((starts) => starts.length > 0).length;
  }

  /** Whether there is such a channel, and time to sense it after so many reports and so much contention. */
  fits(channel: number, reportsBefore: number, delay = 0): boolean {
    return channel < this.channels.length && this.reportsLeft(channel, reportsBefore, delay) > 0;
  }

  private reportsLeft(channel: number, reportsBefore: number, delay = 0): number {
    return reportsLeft(this.scenario, startTime(this.scenario, channel, reportsBefore) + delay);
  }

  /** Starts with the same key share a design. */
  private keyOf(channel: number, before: number, maxReports = this.reportsLeft(channel, before)): string {
    if (this.countsTime) return `${channel} ${before} ${maxReports}`;
    const limit = schemeOf(this.scenario).hears === "everyone" ? 0 : maxReports;
    return `${this.channels.indexOf(this.channels[channel])} ${limit}`;
  }

  /** A design counts a `delay` in whole reports, so that there are few designs. The reports that fit are exact. */
  centreAt(channel: number, reportsBefore: number, delay = 0): FusionCentre {
    const { report } = this.scenario.slot;
    const before = reportsBefore + (report > 0 ? Math.floor(delay / report + 1e-9) : 0);
    const maxReports = this.reportsLeft(channel, reportsBefore, delay);
    return this.centres.get(
      this.keyOf(channel, before, maxReports),
      () => new FusionCentre(this.scenarioAt(channel, before, maxReports)),
    );
  }

  private scenarioAt(channel: number, before: number, maxReports: number): LookingAhead {
    const alone = { ...this.channels[channel], maxReports };
    if (!this.countsTime) return alone;
    const slot = { ...alone.slot, sensing: alone.slot.sensing + startTime(alone, channel, before) };
    if (!this.looksAhead) return { ...alone, slot };
    const next = channel + 1;
    const afterBusy = Array.from({ length: alone.maxReports + 1 }, (_, reports) =>
      reports >= fewestReports(alone) && this.fits(next, before + reports)
        ? estimatedCostOf(this.centreAt(next, before + reports)) - costWithNoReport(this.channels[next], BUSY)
        : 0,
    );
    return { ...alone, slot, ...(afterBusy.some((cost) => cost !== 0) && { afterBusy }) };
  }

  /**
   * In steps that can be interrupted: builds the sensors' laws, and designs what a programme looks ahead to, from the
   * last channel back.
   */
  async prepare(checkpoint: () => Promise<void>, onProgress?: (fraction: number) => void): Promise<void> {
    const lawsShare = this.looksAhead ? 0.2 : 1;
    const distinct = [...new Set(this.channels)];
    for (const [done, channel] of distinct.entries()) {
      for (const fraction of buildLaws(channel)) {
        onProgress?.((lawsShare * (done + fraction)) / distinct.length);
        await checkpoint();
      }
    }
    if (!this.looksAhead) return;
    const later = this.starts
      .flatMap((starts, channel) => starts.map((before) => [channel, before]))
      .slice(1);
    for (const [done, [channel, before]] of later.reverse().entries()) {
      const centre = this.centreAt(channel, before);
      await centre.prepare(checkpoint);
      estimatedCostOf(centre);
      onProgress?.(lawsShare + ((1 - lawsShare) * (done + 1)) / later.length);
      await checkpoint();
    }
  }

  /** The `expectedCost` that the designs foresee, unless each sees only its own part of it. */
  get estimatedCost(): number | undefined {
    if (!this.looksAhead && this.channels.length > 1) return undefined;
    return this.channels
      .slice(1)
      .reduce((sum, channel) => sum + costWithNoReport(channel, BUSY), estimatedCostOf(this.centreAt(0, 0)));
  }
}
