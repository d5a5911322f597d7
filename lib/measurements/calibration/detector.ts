/** From the receivers' power to what the fusion centre works on: each one's LLR. */
import { type FullScenario, ofSensor } from "../../model/scenario.js";
import { llrLawOf } from "../../model/signals/llr-law.js";
import { realSamples } from "./design-scenario.js";

/** What decides the slots of one fold. */
export interface Detector {
  /** By receiver of the replayed table. One that is left out has NaN. */
  readonly floors: readonly number[];
  readonly scenario: FullScenario;
}

/** A function that writes a slot's LLRs, by receiver, and returns the receivers that are present. */
export function llrReader(
  { floors, scenario }: Detector,
  power: readonly ArrayLike<number>[],
): (slot: number, llrs: Float64Array) => number[] {
  const laws = floors.map((_, sensor) => llrLawOf(scenario, ofSensor(scenario.snr, sensor)));
  const samples = realSamples(scenario) as number;
  return (slot, llrs) => {
    const present: number[] = [];
    for (let sensor = 0; sensor < floors.length; sensor++) {
      const energy = (samples * power[sensor][slot]) / floors[sensor];
      if (Number.isNaN(energy)) continue;
      llrs[sensor] = laws[sensor].llrOfStatistic(energy);
      present.push(sensor);
    }
    return present;
  };
}
