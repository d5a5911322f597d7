/**
 * The paper's back-off timer. Level by level, a tick each, the sensors that first reach the level transmit.
 * Those that transmit together are all lost.
 */
import { firstWhere } from "../../numerics/roots.js";
import { type Contenders, type Heard, heardAt, type Protocol, type TickListener } from "./contention.js";

export class Timer implements Protocol {
  ticks = 0;

  constructor(private readonly levels: readonly number[]) {}

  start(): void {
    this.ticks = 0;
  }

  nextTransmission(contenders: Contenders, onTick?: TickListener): Heard {
    const { levels, ticks } = this;
    const reached = firstWhere((level) => levels[level] <= contenders.first, ticks, levels.length);
    this.ticks = Math.min(reached + 1, levels.length);
    for (let tick = ticks; onTick && tick < this.ticks; tick++)
      onTick(levels[tick], heardAt(levels[tick], contenders));
    if (reached === levels.length) return "none";
    const heard = heardAt(levels[reached], contenders);
    if (heard === "several") contenders.dropFrom(levels[reached]);
    return heard;
  }
}
