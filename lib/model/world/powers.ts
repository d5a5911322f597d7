/** Draws the powers that really reach the sensors, in units of the nominal noise power. */

import { onceEach } from "../../numerics/cache.js";
import { choleskyFactor } from "../../numerics/cholesky.js";
import type { Random } from "../../numerics/random.js";
import { BUSY, type State } from "../channel.js";
import type { FullScenario } from "../scenario.js";
import { multipathOf, NEPERS_PER_DECIBEL } from "../signals/gain.js";
import { trueEffects } from "../signals/keys.js";
import { distanceBetween } from "./map.js";
import { trueSnr } from "./true-laws.js";

/** Gudmundson's model: shadowing in decibels has correlation exp(−distance / decorrelation distance). */
const shadowingFactorOf = onceEach(({ map, actual }: FullScenario): Float64Array[] | undefined => {
  const positions = map?.positions;
  const scale = actual?.decorrelationDistance;
  if (!positions || !scale) return undefined;
  return choleskyFactor(positions.length, (i, j) =>
    Math.exp(-distanceBetween(positions[i], positions[j]) / scale),
  );
});

export class Powers {
  /** By sensor, in the latest slot. */
  readonly signal: Float64Array;
  readonly noise: Float64Array;
  private readonly snrs: Float64Array;
  private readonly multipath: ReturnType<typeof multipathOf>;
  /** In nepers: the deviations of the shadowing that all sensors share and of each one's own, and the noise's bound. */
  private readonly shared: number;
  private readonly own: number;
  private readonly uncertainty: number;
  /** On a map, each sensor's shadowing mixes the normals of the sensors up to it, with these weights. */
  private readonly mixing: Float64Array[] | undefined;
  private readonly normals: Float64Array;

  constructor(scenario: FullScenario, truth: State) {
    const effects = trueEffects(scenario);
    const { shadowingCorrelation = 0, noiseUncertaintyDb = 0 } = effects;
    const gain = truth === BUSY ? effects : {};
    const shadowing = NEPERS_PER_DECIBEL * (gain.shadowingDb ?? 0);
    this.snrs = new Float64Array(scenario.sensors).map((_, sensor) => trueSnr(scenario, sensor, truth));
    this.signal = this.snrs.slice();
    this.noise = this.snrs.map(() => 1);
    this.multipath = multipathOf(gain);
    this.shared = shadowing * Math.sqrt(shadowingCorrelation);
    this.own = shadowing * Math.sqrt(1 - shadowingCorrelation);
    this.uncertainty = NEPERS_PER_DECIBEL * noiseUncertaintyDb;
    this.mixing = shadowing > 0 ? shadowingFactorOf(scenario) : undefined;
    this.normals = new Float64Array(this.mixing?.length ?? 0);
  }

  drawSlot(random: Random): void {
    const { signal, noise, snrs, multipath, shared, own, uncertainty } = this;
    if (!multipath && shared + own + uncertainty === 0) return;
    const common = shared === 0 ? 1 : Math.exp(shared * random.normal());
    for (let sensor = 0; sensor < snrs.length; sensor++) {
      let power = common * snrs[sensor];
      if (multipath) power *= multipath.draw(random);
      signal[sensor] = own === 0 ? power : power * Math.exp(own * this.shadowAt(sensor, random));
      if (uncertainty > 0) noise[sensor] = Math.exp(uncertainty * (2 * random.uniform() - 1));
    }
  }

  /** A standard normal. The sensors must be asked in order. */
  private shadowAt(sensor: number, random: Random): number {
    const { mixing, normals } = this;
    if (!mixing) return random.normal();
    normals[sensor] = random.normal();
    const weights = mixing[sensor];
    let shadow = 0;
    for (let other = 0; other <= sensor; other++) shadow += weights[other] * normals[other];
    return shadow;
  }
}
