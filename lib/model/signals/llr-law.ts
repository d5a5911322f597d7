/**
 * One sensor: how its N samples become a log-likelihood ratio Y, and the law of Y in each state.
 * Samples are in units of the noise's nominal standard deviation.
 *
 *   energy detector   Y = γ/(2(1 + γ)) Σx² − b, with b = (N/2) log(1 + γ)
 *   mean shift        Y = √γ Σx − Nγ/2
 */
import { Cache } from "../../numerics/cache.js";
import type { Distribution } from "../../numerics/distribution.js";
import { GammaDistribution } from "../../numerics/gamma-distribution.js";
import { NormalDistribution } from "../../numerics/normal-distribution.js";
import type { Random } from "../../numerics/random.js";
import type { Pair } from "../channel.js";
import type { FullScenario } from "../scenario.js";

/** Methods take the powers that really arrive, so that they may differ from those the sensor assumes. */
export interface LlrLaw {
  readonly snr: number;
  /** b: no LLR is below −b. Infinite for mean shift. */
  readonly floor: number;
  /** The law of Y on a free and on a busy channel. */
  readonly given: Pair<Distribution>;
  /** The law of Y when the primary arrives with this power. */
  withSignal(signalPower: number): Distribution;
  /** Σx² or Σx. */
  statisticOf(samples: ArrayLike<number>): number;
  llrOfStatistic(statistic: number): number;
  drawSample(random: Random, signalPower: number, noisePower: number): number;
  /** The law of the standard gamma or normal variable behind the statistic. */
  readonly standard: Distribution;
  /** Y in one step, with the law that N samples would give it, from a draw of that standard variable. */
  llrOfDraw(draw: number, signalPower: number, noisePower: number): number;
}

/** One for each N, whatever the SNR, so that its table of quantiles is built once. */
const standardGammas = new Cache<number, Distribution>(64);

class EnergyDetector implements LlrLaw {
  readonly floor: number;
  readonly given: Pair<Distribution>;
  private readonly weight: number;
  private readonly shape: number;
  readonly standard: Distribution;

  constructor(
    samples: number,
    readonly snr: number,
  ) {
    this.shape = samples / 2;
    this.standard = standardGammas.get(samples, () => new GammaDistribution(this.shape, 1));
    this.floor = this.shape * Math.log1p(snr);
    this.weight = snr / (2 * (1 + snr));
    this.given = [this.withSignal(0), this.withSignal(snr)];
  }

  withSignal(signalPower: number): Distribution {
    return new GammaDistribution(this.shape, 2 * this.weight * (1 + signalPower), -this.floor);
  }

  statisticOf(samples: ArrayLike<number>): number {
    return Array.from(samples).reduce((sum, sample) => sum + sample * sample, 0);
  }

  llrOfStatistic(energy: number): number {
    return this.weight * energy - this.floor;
  }

  drawSample(random: Random, signalPower: number, noisePower: number): number {
    return Math.sqrt(signalPower + noisePower) * random.normal();
  }

  llrOfDraw(gamma: number, signalPower: number, noisePower: number): number {
    return this.llrOfStatistic(2 * (signalPower + noisePower) * gamma);
  }
}

const STANDARD_NORMAL: Distribution = new NormalDistribution(0, 1);

class MeanShiftDetector implements LlrLaw {
  readonly floor = Infinity;
  readonly standard = STANDARD_NORMAL;
  readonly given: Pair<Distribution>;

  constructor(
    private readonly samples: number,
    readonly snr: number,
  ) {
    this.given = [this.withSignal(0), this.withSignal(snr)];
  }

  withSignal(signalPower: number): Distribution {
    const { samples, snr } = this;
    return new NormalDistribution(
      samples * (Math.sqrt(snr * signalPower) - snr / 2),
      Math.sqrt(samples * snr),
    );
  }

  statisticOf(samples: ArrayLike<number>): number {
    return Array.from(samples).reduce((sum, sample) => sum + sample, 0);
  }

  llrOfStatistic(sum: number): number {
    return Math.sqrt(this.snr) * sum - (this.samples * this.snr) / 2;
  }

  drawSample(random: Random, signalPower: number, noisePower: number): number {
    return Math.sqrt(signalPower) + Math.sqrt(noisePower) * random.normal();
  }

  llrOfDraw(normal: number, signalPower: number, noisePower: number): number {
    const { samples } = this;
    return this.llrOfStatistic(samples * Math.sqrt(signalPower) + Math.sqrt(samples * noisePower) * normal);
  }
}

/** Equal parameters give the same object, so tables that are built for a law are shared too. */
const recent = new Cache<string, LlrLaw>(64);

export function llrLawOf({ signal, samples }: Pick<FullScenario, "signal" | "samples">, snr: number): LlrLaw {
  const Detector = signal === "gaussian" ? EnergyDetector : MeanShiftDetector;
  return recent.get(`${signal} ${samples} ${snr}`, () => new Detector(samples, snr));
}
