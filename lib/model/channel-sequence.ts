/** Several channels: the network senses them in turn until it declares one free, or no report fits any more. */

import { forBoth, type State } from "./channel.js";
import { decisionCost, type Ending } from "./costs.js";
import type { Channel, FullScenario } from "./scenario.js";
import { reportsThatFit } from "./slot.js";
import { placed } from "./world/map.js";

/** A scenario for each channel, as if it were alone, in the order of sensing. Like channels share one object. */
export function channelsOf(scenario: FullScenario): FullScenario[] {
  const { channels = 1, ...alone } = placed(scenario);
  if (typeof channels === "number") return Array<FullScenario>(channels).fill(alone);
  const distinct = new Map<string, FullScenario>();
  return channels.map((channel: Channel) => {
    const key = JSON.stringify(channel);
    if (!distinct.has(key)) distinct.set(key, { ...alone, ...channel });
    return distinct.get(key) as FullScenario;
  });
}

/** When the sensing of a channel starts, after so many reports on those before it. */
export function startTime({ slot }: FullScenario, channel: number, reportsBefore: number): number {
  return channel * (slot.sensing + (slot.switch ?? 0)) + reportsBefore * slot.report;
}

/** A channel's ending as part of the whole slot, after so many reports and so much contention on earlier channels. */
export function onChannel(
  scenario: FullScenario,
  ending: Ending,
  channel: number,
  reportsBefore: number,
  delayBefore = 0,
): Ending {
  if (channel === 0) return ending;
  const start = startTime(scenario, channel, reportsBefore) + delayBefore;
  return { ...ending, delay: start + (ending.delay ?? 0), earlier: start - (scenario.slot.switch ?? 0) };
}

/** K, cut to what fits once so much of the slot has gone. */
export function reportsLeft({ slot, maxReports }: FullScenario, start: number): number {
  return Math.min(maxReports, reportsThatFit({ ...slot, sensing: start + slot.sensing }));
}

/** The mean of a score when the centre declares without a report. A channel that is never sensed counts as declared busy. */
export function withNoReport(
  { priorFree }: FullScenario,
  declared: State,
  score: (ending: Ending) => number,
): number {
  const [ifFree, ifBusy] = forBoth((truth) => score({ truth, declared, reports: 0 }));
  return priorFree * ifFree + (1 - priorFree) * ifBusy;
}

export function costWithNoReport(channel: FullScenario, declared: State): number {
  return withNoReport(channel, declared, (ending) => decisionCost(channel, ending));
}
