/** What really arrives at the sensors, which `actual` may set apart from the design. */
import type { Distribution } from "../../numerics/distribution.js";
import { BUSY, type State } from "../channel.js";
import type { Network } from "../network.js";
import { type FullScenario, ofSensor } from "../scenario.js";
import { trueEffects } from "../signals/keys.js";
import type { LlrLaw } from "../signals/llr-law.js";
import type { Reception } from "../signals/reception.js";

/** The primary's mean power at a sensor, over the nominal noise. */
export function trueSnr(scenario: FullScenario, sensor: number, truth: State): number {
  return truth === BUSY ? ofSensor(scenario.actual?.snr ?? scenario.snr, sensor) : 0;
}

/** What really reaches a sensor. */
export function trueReception(scenario: FullScenario, sensor: number, truth: State): Reception {
  return { ...trueEffects(scenario), snr: trueSnr(scenario, sensor, truth) };
}

/** The law that a sensor's LLR really follows. Equal arguments give the same object, so its tables are shared. */
export function trueLaw(
  scenario: FullScenario,
  network: Network,
  sensor: number,
  truth: State,
): Distribution {
  return network.lawOf(sensor).under(trueReception(scenario, sensor, truth));
}

/** The law that every LLR really follows, if the sensors are identical. */
export function commonLaw(scenario: FullScenario, law: LlrLaw, truth: State): Distribution {
  return law.under(trueReception(scenario, 0, truth));
}
