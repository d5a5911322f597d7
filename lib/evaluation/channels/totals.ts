/** The metrics of a slot with several channels: each is a total over the channels, or a ratio of two. */
import { BUSY, STATES, type State } from "../../model/channel.js";
import { onChannel, withNoReport } from "../../model/channel-sequence.js";
import type { Ending } from "../../model/costs.js";
import type { FullScenario } from "../../model/scenario.js";
import type { Estimate } from "../../numerics/intervals.js";
import { addTo } from "../../numerics/totals.js";
import type { Work } from "../../numerics/work.js";
import type { ChannelSearch } from "../../schemes/channel-search.js";
import type { Score } from "../engine.js";
import { complement, isWrong, type Metrics, metricLines } from "../metrics.js";
import type { Visit } from "./visits.js";

/** What a channel adds to a total when it is sensed, and when it is not. */
interface Summand {
  sensed: Score;
  unsensed?(channel: number): number;
}

/**
 * A backward pass gives the total still to come at each arrival. To first order, a design's uncertainty then reaches
 * the whole through the mean of one score: its own, and what is to come after it.
 */
function* total(
  { channels }: ChannelSearch,
  visits: readonly Visit[],
  { sensed, unsensed = () => 0 }: Summand,
): Work<Estimate> {
  const toCome = [...channels.keys(), 0].map(() => new Map<number, number>());
  const margins: Estimate[] = [];
  const weights: number[] = [];
  for (const { channel, arrivals, findings, endings, prior } of visits.toReversed()) {
    yield 1 - channel / channels.length;
    const ifNoMore = channels.reduce((sum, _, later) => (later > channel ? sum + unsensed(later) : sum), 0);
    const from = (before: number, { truth, declared, reports }: Ending): number =>
      sensed(onChannel(channels[channel], { truth, declared, reports }, channel, before)) +
      (declared === BUSY ? (toCome[channel + 1].get(before + reports) ?? ifNoMore) : ifNoMore);
    for (const before of arrivals.keys()) {
      for (const ending of endings)
        addTo(toCome[channel], before, prior[ending.truth] * ending.chance * from(before, ending));
    }
    const overArrivals: Score = (ending) =>
      [...arrivals].reduce((sum, [before, reach]) => sum + reach * from(before, ending), 0);
    for (const truth of STATES) {
      const { value, low, high } = findings.endings[truth].mean(overArrivals);
      margins.push({ value: 0, low: low - value, high: high - value });
      weights.push(prior[truth]);
    }
  }
  const value = toCome[0].get(0) as number;
  const { low, high } = visits[0].findings.weightedSum(margins, weights);
  return { value, low: value + low, high: value + high };
}

/** The share of the decisions on channels in these states that are wrong. */
function* errorRate(
  search: ChannelSearch,
  visits: readonly Visit[],
  states: readonly State[],
): Work<Estimate> {
  const over = (score: Score): Work<Estimate> =>
    total(search, visits, { sensed: (ending) => (states.includes(ending.truth) ? score(ending) : 0) });
  const decisions = (yield* over(() => 1)).value;
  const value = Math.min(1, (yield* over(isWrong)).value / decisions);
  const { low, high } = yield* over((ending) => (isWrong(ending) - value) / decisions);
  return { value, low: Math.max(0, value + Math.min(0, low)), high: Math.min(1, value + Math.max(0, high)) };
}

export function* metricsOverChannels(
  scenario: FullScenario,
  search: ChannelSearch,
  visits: readonly Visit[],
): Work<Metrics> {
  const metrics: Record<string, Estimate> = {};
  for (const [name, line] of metricLines(scenario)) {
    if ("errorsIn" in line) {
      const rate = yield* errorRate(search, visits, line.errorsIn);
      metrics[name] = line.isComplement ? complement(rate) : rate;
      continue;
    }
    const sensed: Score = (ending) => line.score(scenario, ending);
    const unsensed = (channel: number): number =>
      line.countsUnsensed ? withNoReport(search.channels[channel], BUSY, sensed) : 0;
    metrics[name] = yield* total(search, visits, { sensed, unsensed });
  }
  return metrics as Metrics;
}

/** The chance of each total number of reports, given the first channel's state. */
export function totalReports(search: ChannelSearch, visits: readonly Visit[], first: State): number[] {
  const arriving = [...search.channels.keys(), 0].map((_, channel) => new Map(channel === 0 ? [[0, 1]] : []));
  const totals = new Map<number, number>();
  for (const { channel, arrivals, endings, prior } of visits) {
    for (const before of arrivals.keys()) {
      for (const { truth, declared, reports, chance } of endings) {
        const reach =
          (arriving[channel].get(before) ?? 0) * (channel === 0 ? Number(truth === first) : prior[truth]);
        const goesOn = declared === BUSY && search.fits(channel + 1, before + reports);
        addTo(goesOn ? arriving[channel + 1] : totals, before + reports, reach * chance);
      }
    }
  }
  const most = [...totals.keys()].reduce((a, b) => Math.max(a, b));
  return Array.from({ length: most + 1 }, (_, reports) => totals.get(reports) ?? 0);
}
