/** Draws the powers that really reach the sensors, in units of the nominal noise power. */
import type { Random } from "../numerics/random.js";
import { BUSY, type State } from "./channel.js";
import { type FullScenario, ofSensor } from "./scenario.js";
import { multipathOf, NEPERS_PER_DECIBEL } from "./signals/gain.js";
import { trueEffects } from "./signals/keys.js";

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

  constructor(scenario: FullScenario, truth: State) {
    const effects = trueEffects(scenario);
    const { shadowingCorrelation = 0, noiseUncertaintyDb = 0 } = effects;
    const [snr, gain] = truth === BUSY ? [scenario.actual?.snr ?? scenario.snr, effects] : [0, {}];
    const shadowing = NEPERS_PER_DECIBEL * (gain.shadowingDb ?? 0);
    this.snrs = new Float64Array(scenario.sensors).map((_, sensor) => ofSensor(snr, sensor));
    this.signal = this.snrs.slice();
    this.noise = this.snrs.map(() => 1);
    this.multipath = multipathOf(gain);
    this.shared = shadowing * Math.sqrt(shadowingCorrelation);
    this.own = shadowing * Math.sqrt(1 - shadowingCorrelation);
    this.uncertainty = NEPERS_PER_DECIBEL * noiseUncertaintyDb;
  }

  drawSlot(random: Random): void {
    const { signal, noise, snrs, multipath, shared, own, uncertainty } = this;
    if (!multipath && shared + own + uncertainty === 0) return;
    const common = shared === 0 ? 1 : Math.exp(shared * random.normal());
    for (let sensor = 0; sensor < snrs.length; sensor++) {
      let power = common * snrs[sensor];
      if (multipath) power *= multipath.draw(random);
      signal[sensor] = own === 0 ? power : power * Math.exp(own * random.normal());
      if (uncertainty > 0) noise[sensor] = Math.exp(uncertainty * (2 * random.uniform() - 1));
    }
  }
}
