/** The ways in which importance sampling may draw a slot. The pilot run finds which of them suit the rule. */
import type { Work } from "../../../numerics/work.js";
import { type LoneSensor, loneSensor } from "./lone-sensor.js";
import type { SensorCells } from "./sensor-cells.js";
import { forAFew, type Tilt, tiltByLlr, tiltByTail, tiltByVote, tiltToVote, withFewer } from "./tilts.js";

const THETAS = [0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1];
/** These serve a threshold that is far from the prior's, or a world that is not as assumed. */
const FAR_THETAS = [1.4, 2, 2.8, 4, 5.6, 8];
/** The chances of a wrong vote, for a vote that is rare in both states. */
const WRONG_VOTES = [0.25, 0.55, 0.9];
const SHARES_UNDONE = [0, 0.5, 1];
const BROAD_POWER = 0.25;
const POWERS = [0.8, 0.6, 0.4, BROAD_POWER, 0.15, 0.08];
/** The lone sensor's bands of depth, from one sensor in 3 slots to one in 1e39. */
const DEPTHS = [1, 6, 12, 20, 36, 90];
/** The others are left as they are meanwhile, or have their tails raised a little, or a few of them a lot. */
const POWER_OF_OTHERS = { all: 0.6, few: 0.15 };
/** A pilot may overlook a way to err, so the truth and three broad proposals keep these shares whatever it finds. */
const RESERVED = { truth: 0.03, broad: 0.02 };
/** About how many proposals there are, for the progress. */
const USUAL_COUNT = 70;

export interface Proposal {
  /** The law of every sensor but the lone one, if there is one. */
  readonly tilt: Tilt;
  readonly lone?: LoneSensor;
  /** The share of the slots that it always has. */
  readonly reserved?: number;
}

function* listOf(cells: SensorCells): Generator<Proposal> {
  const truth = tiltByLlr(cells, 0, 1);
  yield { tilt: truth, reserved: RESERVED.truth };
  for (const theta of THETAS) {
    for (const undone of SHARES_UNDONE) yield { tilt: tiltByLlr(cells, theta, undone) };
    yield { tilt: tiltByVote(cells, theta) };
  }
  for (const theta of FAR_THETAS) {
    for (const undone of theta > 2 ? [0] : SHARES_UNDONE) yield { tilt: tiltByLlr(cells, theta, undone) };
  }
  for (const power of POWERS) {
    yield { tilt: tiltByTail(cells, power), reserved: power === BROAD_POWER ? RESERVED.broad : 0 };
  }
  const voting = WRONG_VOTES.map((chance) => tiltToVote(cells, chance));
  for (const tilt of voting) yield { tilt };
  const raised = tiltByTail(cells, POWER_OF_OTHERS.all);
  const few = forAFew(cells, truth, tiltByTail(cells, POWER_OF_OTHERS.few));
  const anywhere = loneSensor(cells, [DEPTHS[0], DEPTHS[4]]);
  for (const tilt of [truth, few]) yield { tilt, lone: anywhere, reserved: RESERVED.broad };
  if (cells.classes.some(({ participation }) => participation < 1)) {
    // A rule may err most in the rare slots in which few take part.
    yield { tilt: withFewer(cells, truth), lone: anywhere };
    for (const tilt of [raised, voting[1], voting[2]]) yield { tilt: withFewer(cells, tilt) };
  }
  for (let band = 1; band < DEPTHS.length; band++) {
    const lone = loneSensor(cells, DEPTHS.slice(band - 1, band + 1));
    if (lone) yield* [truth, raised, few].map((tilt) => ({ tilt, lone }));
  }
}

/** The first is the truth itself. */
export function* proposalsFor(cells: SensorCells): Work<Proposal[]> {
  const proposals: Proposal[] = [];
  for (const proposal of listOf(cells)) yield Math.min(1, proposals.push(proposal) / USUAL_COUNT);
  return proposals;
}
