/** A slot in words, a frame at a time: the sensors listen, they take their order, and each report arrives. */
import type { Trace } from "../../core.js";
import type { WatchedSlot } from "../compute/jobs.js";

/** The frames before the first report. */
const LISTENING = 0;
export const ORDERED = 1;

export const lastFrameOf = ({ steps }: Trace): number => ORDERED + steps.length;

const number = (value: number): string => String(Number(value.toPrecision(3))).replace("-", "−");
const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? "" : "s"}`;

function verdictOf({ trace: { decision, truth, steps, sensors }, lie }: WatchedSlot): string {
  const heard = `${counted(steps.length, "report")} from ${counted(sensors.length, "sensor")}`;
  const verdict = `The centre declares the channel ${decision} after ${heard}, and is ${decision === truth ? "right" : "wrong"}.`;
  if (!lie) return verdict;
  const { honest, sensor } = lie;
  const otherwise = `${honest.decision} after ${counted(honest.steps.length, "report")}`;
  return `${verdict} Had sensor ${sensor} not lied, it would have declared ${otherwise}.`;
}

function standingOf({ sum, freeBelow, busyAbove }: Trace["steps"][number]): string {
  if (busyAbove !== null && sum > busyAbove) return `, above the threshold of ${number(busyAbove)}`;
  if (freeBelow !== null && sum < freeBelow) return `, below the threshold of ${number(freeBelow)}`;
  if (freeBelow === null || busyAbove === null) return "";
  return `, between the thresholds of ${number(freeBelow)} and ${number(busyAbove)}`;
}

export function storyOf(slot: WatchedSlot, frame: number, isRanked: boolean): string {
  const { truth, sensors, steps } = slot.trace;
  if (frame === LISTENING) {
    const listen = `The channel is ${truth}, which nobody knows. Each of ${counted(sensors.length, "sensor")} listens`;
    return `${listen} and works out its log-likelihood ratio (LLR): above 0 it points to busy, and the farther from 0, the surer.`;
  }
  const ending = frame === lastFrameOf(slot.trace) ? verdictOf(slot) : undefined;
  if (frame === ORDERED) {
    const order = isRanked
      ? "The sensors line up, surest first. So each report also tells the centre that all who are still silent are less sure."
      : "Under this scheme the centre polls the sensors in turn, however sure they are.";
    const faded = sensors.filter(({ present }) => !present).length;
    const absence = faded > 0 && `Fading keeps out ${counted(faded, "sensor")}, drawn hollow.`;
    return [order, absence, ending].filter(Boolean).join(" ");
  }
  const step = steps[frame - ORDERED - 1];
  const report = `Sensor ${step.sensor} reports, with an LLR of ${number(step.llr)}. The evidence now sums to ${number(step.sum)}${standingOf(step)}.`;
  return `${report} ${ending ?? "The centre listens on."}`;
}
