/** The designed rule in a user's hands: it runs on LLRs from anywhere, through the same slot loop as a simulation. */
import type { Spelled } from "../../input/loose.js";
import type { FullScenario, Scenario } from "../../model/scenario.js";
import { labelOf } from "../../schemes/catalogue.js";
import type { FusionCentre } from "../../schemes/fusion-centre.js";
import { fuse } from "../../schemes/slot/fuse.js";
import { firstCentre } from "../first-centre.js";
import type { EvaluateOptions } from "../options.js";
import { type Choices, choicesOf } from "./choices.js";
import { type OpenSlot, SlotInProgress } from "./open-slot.js";
import { outcomeOf, type SlotOutcome } from "./outcome.js";
import { checkOptions, priorOf, readLlrs, readPresent, type SlotPrior } from "./slot-input.js";

/** A fusion centre that is ready to run. It keeps nothing from one slot to the next. */
export interface Centre {
  /** The scenario, with its defaults filled in, and the bias and the votes that a target led to. */
  readonly scenario: FullScenario;
  /** The scheme's name in rows and legends. */
  readonly label: string;
  /** What the design chose. */
  readonly chosen: Choices;
  /**
   * Runs one slot. `llrs[i]` is sensor i's, or NaN if it is absent. If the report channel has faults, `sent` is what the
   * sensors sent, which sets their order, and `llrs` is what arrives.
   */
  run(llrs: ArrayLike<number>, options?: SlotPrior & { sent?: ArrayLike<number> }): SlotOutcome;
  /** Opens a slot, to be heard report by report. `present` lists the sensors that take part: by default all. */
  start(options?: SlotPrior & { present?: readonly number[] }): OpenSlot;
}

const designs = new WeakMap<object, FusionCentre>();

/** The design behind a centre that `design` gave. */
export function fusionCentreOf(centre: unknown): FusionCentre | undefined {
  return typeof centre === "object" && centre !== null ? designs.get(centre) : undefined;
}

function centreFor(fusion: FusionCentre, scenario: FullScenario): Centre {
  const { sensors } = scenario;
  let everyone: readonly number[] | undefined;
  const allSensors = (): readonly number[] => {
    everyone ??= [...Array(sensors).keys()];
    return everyone;
  };
  let chosen: Choices | undefined;
  const centre: Centre = {
    scenario,
    label: labelOf(scenario),
    get chosen() {
      chosen ??= choicesOf(fusion);
      return chosen;
    },
    run(llrs, options) {
      checkOptions(options, "sent");
      const received = readLlrs("llrs", llrs, sensors);
      const sent = options?.sent === undefined ? received : readLlrs("sent", options.sent, sensors);
      const present = sent.some(Number.isNaN)
        ? allSensors().filter((i) => !Number.isNaN(sent[i]))
        : allSensors();
      const prior = priorOf(fusion, options);
      return outcomeOf(
        fuse(fusion, present, sent, { prior, received: sent === received ? undefined : received }),
      );
    },
    start(options) {
      checkOptions(options, "present");
      const present =
        options?.present === undefined ? allSensors() : readPresent(options.present, allSensors());
      return new SlotInProgress(fusion, present, priorOf(fusion, options));
    },
  };
  designs.set(centre, fusion);
  return centre;
}

/**
 * Designs a scenario's scheme, tuned to its `target` if it has one, and hands over the fusion centre. The `options`
 * are those of the evaluations that tuning needs. With `channels` it is the first channel's centre.
 *
 * @example
 * const centre = await design({ sensors: 4, scheme: "ordered-map" });
 * centre.run([0.3, 5.2, -1.1, 0.9]); // { decision: "busy", heard: [1, 2], logOdds: 3.61… }
 */
export async function design<Name extends string = never, Option extends string = never>(
  scenario: Spelled<Scenario, Name> = {},
  options: Spelled<EvaluateOptions, Option> = {},
): Promise<Centre> {
  const designed = await firstCentre(scenario, options);
  return centreFor(designed.centre, designed.scenario);
}
