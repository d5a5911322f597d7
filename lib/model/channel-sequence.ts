/** Several channels: the network senses them in turn until it declares one free, or no report fits any more. */

import { BUSY, FREE } from "./channel.js";
import { decisionCost, type Ending } from "./costs.js";
import type { Channel, FullScenario } from "./scenario.js";
import { reportsThatFit } from "./slot.js";

/** A scenario for each channel, as if it were alone, in the order of sensing. Like channels share one object. */
export function channelsOf({ channels = 1, ...alone }: FullScenario): FullScenario[] {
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

/** K, cut to what fits once so much of the slot has gone. */
export function reportsLeft({ slot, maxReports }: FullScenario, start: number): number {
  return Math.min(maxReports, reportsThatFit({ ...slot, sensing: start + slot.sensing }));
}

/** The mean of a score on a channel that is never sensed, and so counts as declared busy. */
export function whenUnsensed({ priorFree }: FullScenario, score: (ending: Ending) => number): number {
  const [ifFree, ifBusy] = ([FREE, BUSY] as const).map((truth) =>
    score({ truth, declared: BUSY, reports: 0 }),
  );
  return priorFree * ifFree + (1 - priorFree) * ifBusy;
}

export function unsensedCost(channel: FullScenario): number {
  return whenUnsensed(channel, (ending) => decisionCost(channel, ending));
}
