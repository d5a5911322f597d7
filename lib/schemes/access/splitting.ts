/**
 * Qin and Berry's splitting. In each tick the centre names a magnitude, and hears whether none, one or several of
 * the silent sensors reach it. It names the magnitude that makes "one" likeliest, given all that it has heard.
 *
 * That knowledge is the log-odds of the reports so far, a `ceiling` that every silent sensor is below, and a
 * `floor` that `known` of them (0, 1 or 2) reach. With n silent sensors, each below u with probability G(u),
 * the chance of that and of a lone burst at t is
 *
 *   n (G(ceiling) − G(t)) (G(t)ⁿ⁻¹ − G(floor)ⁿ⁻¹),
 *
 * without the last term unless two are known. The best t for each state has a closed form, and the centre takes
 * the better of those two and their middle.
 */
import { BUSY, FREE, type State } from "../../model/channel.js";
import { logistic } from "../../numerics/log-space.js";
import type { Participants } from "../slot/source.js";
import { type Contenders, type Heard, heardAt, type Protocol, type TickListener } from "./contention.js";
import type { Crowd } from "./crowd.js";

/** After so many ticks for one report the model is probably wrong, so the centre only halves or doubles. */
const PATIENCE = 24;

export class Splitting implements Protocol {
  ticks = 0;
  private logOdds = 0;
  /** These two are places along the crowd's magnitudes. */
  private ceiling = Infinity;
  private floor = 0;
  private known = 0;
  /** In each state, the crowd's depth at the ceiling and at the floor. */
  private readonly atCeiling = new Float64Array(2);
  private readonly atFloor = new Float64Array(2);

  constructor(private readonly crowd: Crowd) {}

  start(present: Participants, threshold: number): void {
    this.crowd.gather(present);
    this.ticks = 0;
    this.logOdds = -threshold;
    this.ceiling = Infinity;
    this.floor = 0;
    this.known = 0;
  }

  hear(llr: number, sensor: number): void {
    this.logOdds += llr;
    this.crowd.remove(sensor);
  }

  nextTransmission(contenders: Contenders, onTick?: TickListener): Heard {
    for (let tries = 0; ; tries++) {
      this.ticks++;
      const place = this.choose(tries);
      const magnitude = this.crowd.magnitudeAt(place);
      // Equal magnitudes cannot be split, so lots are drawn, and the loser may still be at the ceiling.
      const isTie = !this.tells(place);
      const heard = isTie ? "one" : heardAt(magnitude, contenders);
      onTick?.(magnitude, heard);
      if (heard === "several") {
        this.floor = place;
        this.known = 2;
      } else if (!isTie) this.ceiling = place;
      if (heard !== "one") continue;
      this.known = Math.max(0, this.known - 1);
      if (this.known === 0) this.floor = 0;
      return heard;
    }
  }

  /** Whether the centre could learn anything by naming this place. */
  private tells(place: number): boolean {
    return place < this.ceiling && (place > this.floor || (place === this.floor && this.known < 2));
  }

  private choose(tries: number): number {
    const { floor, ceiling } = this;
    const place = tries < PATIENCE ? this.likeliest() : Number.NaN;
    if (this.tells(place)) return place;
    return ceiling === Infinity ? Math.max(floor + 1, this.crowd.magnitudes.length) : (floor + ceiling) / 2;
  }

  private likeliest(): number {
    const ifFree = this.bestIn(FREE);
    const ifBusy = this.bestIn(BUSY);
    const busy = logistic(this.logOdds + this.atCeiling[FREE] - this.atCeiling[BUSY]);
    let best = Number.NaN;
    let bestChance = 0;
    for (let step = 0; step <= 2; step++) {
      const place = ifFree + (step / 2) * (ifBusy - ifFree);
      const chance = (1 - busy) * this.chanceOfOne(FREE, place) + busy * this.chanceOfOne(BUSY, place);
      if (chance > bestChance) best = place;
      bestChance = Math.max(chance, bestChance);
    }
    return best;
  }

  /** It also sets the depths that `chanceOfOne` uses. */
  private bestIn(state: State): number {
    const { crowd, known, floor } = this;
    const top = crowd.depthAt(state, this.ceiling);
    const bottom = crowd.depthAt(state, floor);
    this.atCeiling[state] = top;
    this.atFloor[state] = bottom;
    // With no floor, one silent sensor is expected above the best t. Between two that are known, it is nearer.
    const step = crowd.size * Math.log(crowd.size / (crowd.size - 1));
    const share = known === 2 ? Math.tanh((bottom - top) / (2 * step)) : 1;
    return Math.max(floor, crowd.placeOf(state, top + share * step));
  }

  /** The chance above, over n G(ceiling)ⁿ. */
  private chanceOfOne(state: State, place: number): number {
    const { size } = this.crowd;
    const step = (this.crowd.depthAt(state, place) - this.atCeiling[state]) / size;
    const gap = (this.atFloor[state] - this.atCeiling[state]) / size;
    const anotherAtFloor = this.known === 2 ? -Math.expm1((size - 1) * (step - gap)) : 1;
    return -Math.expm1(-step) * Math.exp(-(size - 1) * step) * anotherAtFloor;
  }
}
