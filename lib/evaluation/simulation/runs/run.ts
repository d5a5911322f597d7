/** Plays one run: slot after slot, each through the channels in turn, with all that a slot leaves to the next. */
import { BUSY, FREE, forBoth, type Pair, type State } from "../../../model/channel.js";
import { onChannel } from "../../../model/channel-sequence.js";
import { type Ending, secondaryThroughput } from "../../../model/costs.js";
import type { FullScenario } from "../../../model/scenario.js";
import { placed } from "../../../model/world/map.js";
import { Scheduler } from "../../../model/world/sharing.js";
import { randomFor, seedOfPart } from "../../../model/world/streams.js";
import { carriedOver, nextState } from "../../../model/world/traffic.js";
import { Cache, onceEach } from "../../../numerics/cache.js";
import type { Random } from "../../../numerics/random.js";
import { ChannelSearch } from "../../../schemes/channel-search.js";
import type { FusionCentre } from "../../../schemes/fusion-centre.js";
import { SlotRecord } from "../../../schemes/slot/record.js";
import { runSlot } from "../../../schemes/slot/run-slot.js";
import type { ReportSource } from "../../../schemes/slot/source.js";
import { type Checkpoint, inSteps } from "../../interrupt.js";
import { outcomeIndex } from "../../outcomes.js";
import { type Drawing, prepareSampler, simulatedSource } from "../sources/choose.js";
import type { Layout } from "./layout.js";
import { Columns, type RunTotals } from "./totals.js";

export interface RunTask {
  readonly scenario: FullScenario;
  readonly drawing: Drawing;
  readonly layout: Layout;
  readonly index: number;
}

/** One design at work on one channel. */
interface Sensing {
  readonly record: SlotRecord;
  readonly sources: Pair<ReportSource>;
}

/** A run pauses after about so many milliseconds of slots. */
const STRETCH = 20;

class Run {
  private totals: RunTotals;
  /** Most slots end in one of a few ways. They are counted by a code, and each way is scored once. */
  private common: { ending: Ending; times: number }[] = [];
  private readonly columns: Columns;
  private readonly scheduler: Scheduler | undefined;
  private readonly first: Sensing;
  private readonly later: ((centre: FusionCentre) => Sensing)[];
  private readonly states: Random;
  private readonly otherStates: Random;
  /** The slots so far in each state, by which each state's slots are numbered. */
  private readonly played = [0, 0];
  /** For each sensor, the last slot in which it reported. */
  private readonly reportedIn: Float64Array | undefined;
  private state: State = FREE;
  private opensPeriod = false;
  private isUndetected = false;
  private prior: number;
  cycles = 0;

  constructor(
    private readonly search: ChannelSearch,
    private readonly scenario: FullScenario,
    drawing: Drawing,
  ) {
    const { seed, perSensor } = drawing;
    const sensingOn = (channel: number, centre: FusionCentre): Sensing => {
      const own = { ...drawing, seed: seedOfPart(seed, channel) };
      return {
        record: new SlotRecord(centre),
        sources: forBoth((truth) => simulatedSource(centre, truth, own)),
      };
    };
    this.columns = new Columns(scenario, perSensor);
    this.totals = this.columns.empty();
    this.scheduler = scenario.sharing && new Scheduler(scenario.sharing, scenario.sensors, seed);
    this.first = sensingOn(0, search.centreAt(0, 0));
    this.later = search.channels.map((_, channel) =>
      onceEach((centre: FusionCentre) => sensingOn(channel, centre)),
    );
    this.states = randomFor("states", seed, FREE);
    this.otherStates = randomFor("states", seed, BUSY);
    this.reportedIn = perSensor ? new Float64Array(scenario.sensors).fill(-1) : undefined;
    this.prior = this.first.record.centre.prior;
  }

  /** Forgets the totals so far. */
  startCounting(): void {
    this.totals = this.columns.empty();
    this.common = [];
    this.cycles = 0;
  }

  finish(): RunTotals {
    const { columns, totals } = this;
    this.common.forEach(({ ending, times }) => {
      columns.add(totals.sums[ending.truth], ending, times);
    });
    return totals;
  }

  /** Plays so many slots, or until so many cycles are complete. */
  play(slots: number, cycles: number): void {
    const { traffic } = this.scenario;
    for (let slot = 0; slot < slots && this.cycles < cycles; slot++) {
      const { state } = this;
      this.playSlot();
      if (traffic?.memory) this.prior = carriedOver(traffic, this.first.record.logOdds);
      this.state = traffic ? nextState(traffic, state, this.states) : state === FREE ? BUSY : FREE;
      this.opensPeriod = state === FREE && this.state === BUSY;
      if (state === BUSY && this.state === FREE) this.cycles++;
    }
  }

  private playSlot(): void {
    const { state } = this;
    const slot = this.played[FREE] + this.played[BUSY];
    const { record, sources } = this.first;
    const declared = runSlot(record, sources[state], this.played[state]++, this.prior);
    this.isUndetected = state === BUSY && declared === FREE && (this.opensPeriod || this.isUndetected);
    if (this.scheduler || record.ticks + record.collisions > 0) {
      this.score(record, slot, this.endingOf(record, state, declared));
    } else this.countCommon(record, declared);
    if (this.reportedIn) this.countSenders(record, slot, this.reportedIn);

    const reports = this.later.length > 1 ? this.playLaterChannels(slot, declared) : record.reports;
    this.totals.sums[state][Columns.SLOTS]++;
    const byReports = this.totals.byReports[state];
    while (byReports.length <= reports) byReports.push(0);
    byReports[reports]++;
  }

  /** Returns the reports of the whole slot. */
  private playLaterChannels(slot: number, onFirst: State): number {
    const { search, columns } = this;
    const sums = this.totals.sums[this.state];
    let { reports, delay } = this.first.record;
    let declared = onFirst;
    let channel = 1;
    this.otherStates.startStream(slot);
    for (; declared === BUSY && search.fits(channel, reports, delay); channel++) {
      const truth = this.otherStates.uniform() < search.channels[channel].priorFree ? FREE : BUSY;
      const next = this.later[channel](search.centreAt(channel, reports, delay));
      declared = runSlot(next.record, next.sources[truth], slot);
      const ending = this.endingOf(next.record, truth, declared);
      this.score(next.record, slot, onChannel(this.scenario, ending, channel, reports, delay));
      if (this.reportedIn) this.countSenders(next.record, slot, this.reportedIn);
      reports += next.record.reports;
      delay += next.record.delay;
    }
    for (; channel < search.channels.length; channel++) columns.addUnsensed(sums, search.channels[channel]);
    return reports;
  }

  private endingOf({ reports, delay, ticks, collisions }: SlotRecord, truth: State, declared: State): Ending {
    const { opensPeriod, isUndetected } = this;
    return { truth, declared, reports, delay, ticks, collisions, opensPeriod, isUndetected };
  }

  private countCommon(record: SlotRecord, declared: State): void {
    const { common, state } = this;
    const period = 2 * Number(this.opensPeriod) + Number(this.isUndetected);
    const code = 8 * outcomeIndex(record.reports, declared) + 2 * period + state;
    common[code] ??= { ending: this.endingOf(record, state, declared), times: 0 };
    common[code].times++;
  }

  /** Adds one channel's ending to the totals, after giving the channel away if it was declared free. */
  private score(record: SlotRecord, slot: number, ending: Ending): void {
    const { columns, scheduler } = this;
    const sums = this.totals.sums[this.state];
    let counted = ending;
    if (scheduler && ending.declared === FREE) {
      const sensor = scheduler.grant(slot, record.heard);
      counted = { ...ending, rate: scheduler.rates[sensor] };
      sums[columns.throughput + sensor] += secondaryThroughput(this.scenario, counted);
    }
    columns.add(sums, counted);
  }

  private countSenders(record: SlotRecord, slot: number, reportedIn: Float64Array): void {
    const sums = this.totals.sums[this.state];
    for (const sensor of record.heard) {
      if (reportedIn[sensor] !== slot) sums[this.columns.reporting + sensor]++;
      reportedIn[sensor] = slot;
    }
  }
}

/** Runs that share a placement share their designs. */
const searchOf = onceEach((scenario: FullScenario) => new ChannelSearch(scenario));

export async function playRun(
  { scenario, drawing, layout, index }: RunTask,
  checkpoint: Checkpoint,
  onProgress?: (fraction: number) => void,
): Promise<RunTotals> {
  const seed = seedOfPart(drawing.seed, index);
  const search = searchOf(scenario.map?.area ? placed(scenario, seed) : scenario);
  await search.prepare(checkpoint);
  await search.centreAt(0, 0).prepare(checkpoint);
  await inSteps(prepareSampler(search.centreAt(0, 0), drawing), checkpoint);
  const run = new Run(search, scenario, { ...drawing, seed });
  let slots = 1;
  for (const cycles of [layout.warmUp, layout.cycles]) {
    run.startCounting();
    while (run.cycles < cycles) {
      const start = performance.now();
      run.play(slots, cycles);
      if (performance.now() - start < STRETCH / 4) slots *= 4;
      else onProgress?.(cycles === layout.cycles ? run.cycles / cycles : 0);
      await checkpoint();
    }
  }
  return run.finish();
}

const latest = new Cache<string, FullScenario>(2);

/** Runs in a worker thread, which keeps its design from one run to the next. */
export function playRunInWorker(task: RunTask): Promise<RunTotals> {
  const scenario = latest.get(JSON.stringify(task.scenario), () => task.scenario);
  return playRun({ ...task, scenario }, async () => {});
}
