/** Each use of random numbers has streams of its own, so that adding one use never changes what another draws. */
import { Random } from "../../numerics/random.js";
import { FREE, type State } from "../channel.js";

/** Each takes two numbers, one for each state of the channel. */
const FAMILIES = {
  world: 0,
  rankedBlocks: 2,
  rankedExtras: 4,
  seeds: 6,
  tilted: 8,
  pilot: 10,
  senders: 12,
  reportChannel: 14,
  links: 16,
  states: 18,
  placement: 20,
  attackers: 22,
} as const;

export function randomFor(use: keyof typeof FAMILIES, seed: number, truth: State = FREE): Random {
  return new Random(seed, FAMILIES[use] + truth);
}

/** A seed for one of the independent parts of a simulation. */
export function seedOfPart(seed: number, part: number): number {
  const random = randomFor("seeds", seed);
  random.startStream(part);
  return Math.floor(random.uniform() * 2 ** 52);
}
