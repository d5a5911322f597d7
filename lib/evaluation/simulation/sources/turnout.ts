import type { FullScenario } from "../../../model/scenario.js";
import { turnoutOf } from "../../../model/world/participation.js";
import { running } from "../../../numerics/polyline.js";
import type { Random } from "../../../numerics/random.js";
import { firstWhere } from "../../../numerics/roots.js";

/** Draws how many sensors take part in a slot, without drawing each. */
export class Turnout {
  private readonly cumulative: Float64Array | undefined;

  constructor(private readonly scenario: FullScenario) {
    this.cumulative = scenario.fading && running((a, b) => a + b, turnoutOf(scenario));
  }

  draw(random: Random): number {
    const { cumulative } = this;
    const { sensors } = this.scenario;
    if (!cumulative) return sensors;
    const chance = random.uniform() * cumulative[sensors];
    return firstWhere((count) => cumulative[count] >= chance, 0, sensors);
  }
}
