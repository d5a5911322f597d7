/** Sorts the sensors into classes within which they are interchangeable, and lists who can take part in a slot. */
import type { State } from "../../model/channel.js";
import type { Network } from "../../model/network.js";
import type { Population } from "../../model/ranking/magnitude-grid.js";
import { type FullScenario, ofSensor } from "../../model/scenario.js";
import { participationOf } from "../../model/world/participation.js";
import { hasProperties } from "../../model/world/properties.js";
import { trueLaw } from "../../model/world/true-laws.js";
import { chancesOfCounts } from "../../numerics/weighted-trials.js";

/** The first `count` of its `members` take part. `law` is the one that their LLRs really follow. */
export interface SensorClass extends Population {
  readonly members: readonly number[];
  /** The chance that each of them lies in a slot. */
  readonly lying: number;
}

/** Whether the sensors differ in nothing but their chance of taking part, so that only their number matters. */
export const areAlike = (scenario: FullScenario): boolean =>
  hasProperties(scenario, "identical") && !scenario.actual?.attack?.sensors?.length;

/** The members of each class. */
export function membersOf(scenario: FullScenario): number[][] {
  const { snr, actual, sensors } = scenario;
  const liars = new Set(actual?.attack?.sensors);
  const participation = participationOf(scenario);
  const classes = new Map<string, number[]>();
  for (let sensor = 0; sensor < sensors; sensor++) {
    const key = [
      ...[snr, actual?.snr ?? snr, participation].map((values) => ofSensor(values, sensor)),
      liars.has(sensor),
    ].join();
    if (!classes.has(key)) classes.set(key, []);
    classes.get(key)?.push(sensor);
  }
  return [...classes.values()];
}

/** In the order of polling, with everyone present. Sensors that are alike are one class, which lists only its first member. */
export function classesOf(scenario: FullScenario, network: Network, truth: State): SensorClass[] {
  const { probability = 0, sensors: liars } = scenario.actual?.attack ?? {};
  const classOf = (members: readonly number[], count: number): SensorClass => ({
    members,
    count,
    law: trueLaw(scenario, network, members[0], truth),
    lying: liars ? Number(liars.includes(members[0])) : probability,
  });
  if (areAlike(scenario)) return [classOf([0], scenario.sensors)];
  return membersOf(scenario)
    .sort((a, b) => network.kindOf(a[0]) - network.kindOf(b[0]))
    .map((members) => classOf(members, members.length));
}

/** The chance that 0, 1, … of these sensors take part. */
function turnoutOfClass(scenario: FullScenario, members: readonly number[]): Float64Array {
  const chance = ofSensor(participationOf(scenario), members[0]);
  return chancesOfCounts({ count: members.length, success: chance, failure: 1 - chance });
}

/** How many different sets of classes and counts can take part. */
export function subsetCount(scenario: FullScenario): number {
  if (!scenario.fading) return 1;
  return membersOf(scenario).reduce(
    (product, members) => product * turnoutOfClass(scenario, members).filter((chance) => chance > 0).length,
    1,
  );
}

export interface Subset {
  readonly present: readonly SensorClass[];
  readonly chance: number;
}

/** Each of those sets. */
export function subsetsOf(scenario: FullScenario, classes: readonly SensorClass[]): Subset[] {
  if (!scenario.fading) return [{ present: classes, chance: 1 }];
  let subsets: Subset[] = [{ present: [], chance: 1 }];
  for (const each of classes) {
    const turnouts = [...turnoutOfClass(scenario, each.members).entries()].filter(([, chance]) => chance > 0);
    subsets = subsets.flatMap(({ present, chance }) =>
      turnouts.map(([count, share]) => ({
        present: count === 0 ? present : [...present, { ...each, count }],
        chance: chance * share,
      })),
    );
  }
  return subsets;
}
