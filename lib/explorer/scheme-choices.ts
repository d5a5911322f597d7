/** The schemes that the page offers: the catalogue's, with each programme once for each objective. */
import type { Scenario } from "../core.js";
import { planEvaluation } from "../evaluation/plan.js";
import { type Setting, valueAt } from "../experiments/experiment-settings.js";
import { resolveScenario } from "../model/resolve-scenario.js";
import { SCHEME_NAMES } from "../model/scheme-names.js";
import { labelOf } from "../schemes/catalogue.js";
import { attempt } from "./settings.js";

export interface SchemeChoice {
  readonly label: string;
  /** The keys that choose it. */
  readonly keys: Scenario;
  /** Keys that it cannot do without, for a scenario that lacks them. */
  readonly needs: Scenario;
}

const POSSIBLE_NEEDS: readonly Scenario[] = [{}, { votes: "best" }, { sendRate: 0.5 }];

/** Whether a setting is one that the page's own choice of a scheme makes. */
export function choosesScheme([key, value]: Setting): boolean {
  return (
    key === "scheme" || key === "objective" || POSSIBLE_NEEDS.some((needs) => valueAt(needs, key) === value)
  );
}

export function schemeChoices(): SchemeChoice[] {
  return SCHEME_NAMES.flatMap((scheme): SchemeChoice[] => {
    const needs =
      POSSIBLE_NEEDS.find((each) => attempt(() => planEvaluation({ scheme, ...each }, {})).value) ?? {};
    const choice = (keys: Scenario): SchemeChoice => ({
      label: labelOf(resolveScenario({ ...needs, ...keys })),
      keys,
      needs,
    });
    const both = (["error", "throughput"] as const).map((objective) => choice({ scheme, objective }));
    return both[0].label === both[1].label ? [choice({ scheme })] : both;
  });
}

/** The keys to lay over a scenario, so that it has this scheme. */
export function keysFor({ keys, needs }: SchemeChoice, scenario: Scenario): Scenario {
  return { ...keys, ...Object.fromEntries(Object.entries(needs).filter(([key]) => !(key in scenario))) };
}

export function hasChoice({ scheme, objective }: Scenario, { keys }: SchemeChoice): boolean {
  return scheme === keys.scheme && (keys.objective === undefined || objective === keys.objective);
}
