import { turnoutOf } from "../../model/fading.js";
import type { FullScenario } from "../../model/scenario.js";
import { running } from "../../numerics/polyline.js";
import type { Random } from "../../numerics/random.js";

/** Draws how many sensors take part in a slot, without drawing each. */
export class Turnout {
  private readonly cumulative: Float64Array | undefined;

  constructor(private readonly scenario: FullScenario) {
    this.cumulative = scenario.fading && running((a, b) => a + b, turnoutOf(scenario));
  }

  draw(random: Random): number {
    const { cumulative } = this;
    let [low, high] = [0, this.scenario.sensors];
    if (!cumulative) return high;
    const chance = random.uniform() * cumulative[high];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] < chance) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
