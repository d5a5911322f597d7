/** Everything that the page shows follows from a view, which the address holds. */
import * as z from "zod";
import type { Scenario } from "../core.js";
import { METRIC_NAMES } from "../evaluation/metrics.js";
import { seedSchema } from "../evaluation/options.js";
import { InputError } from "../input/input-error.js";
import { parseJsonObject } from "../input/parse-json.js";
import { stated } from "../input/stated.js";
import { keys, oneOf, validated, wholeFrom } from "../input/validation.js";
import { STATE_NAMES } from "../model/channel.js";
import { storedScenarioSchema } from "../model/scenario-schema.js";
import { axisKeys } from "./knobs.js";
import { PAGE_LIMITS, tooLarge } from "./limits.js";

/** Which slot is watched. */
export interface SlotChoice {
  readonly truth: "free" | "busy";
  readonly seed: number;
  /** Whether the surest sensor sends the opposite of its LLR. */
  readonly lie: boolean;
  /** How many frames of it have been shown: all, if this is left out. */
  readonly step?: number;
}

export interface View {
  /** The current point. */
  readonly scenario: Scenario;
  /** A further curve for each: the keys in which it differs from the scenario. */
  readonly compare: readonly Scenario[];
  readonly metrics: readonly string[];
  /** The key along the x axis, and its values if they are not the usual ones. */
  readonly x: string;
  readonly values?: readonly number[];
  /** Whether the programmes' thresholds are drawn too. */
  readonly thresholds: boolean;
  readonly slot: SlotChoice;
}

export const PLAIN_VIEW: View = {
  scenario: {},
  compare: [],
  metrics: [METRIC_NAMES[0]],
  x: "sensors",
  thresholds: false,
  slot: { truth: "busy", seed: 1, lie: false },
};

function listOf<Entry>(entry: z.ZodType<Entry>, least: number, most: number): z.ZodType<Entry[]> {
  const error = `a list of ${least} to ${most} entries`;
  return z.array(entry, { error }).min(least, { error }).max(most, { error });
}

const name = z.string({ error: "a name" }).regex(/^[a-z][\w.]{0,60}$/i, { error: "a name" });
const flag = z.boolean({ error: "true or false" });

const viewSchema = keys({
  formatVersion: z.literal(1, { error: "1; a later link needs a later page" }),
  scenario: storedScenarioSchema,
  compare: listOf(storedScenarioSchema, 0, PAGE_LIMITS.curves - 1),
  metrics: listOf(name, 1, 4),
  x: name,
  values: listOf(z.number({ error: "a number" }), 1, PAGE_LIMITS.values),
  thresholds: flag,
  slot: keys({ truth: oneOf(STATE_NAMES), seed: seedSchema, lie: flag, step: wholeFrom(0, 1e6) }),
});

/** A view whose keys are each checked, with the usual choice for any that is left out. */
export function checkedView(input: unknown): View {
  const { formatVersion: _, ...given } = validated(viewSchema, input, "the view");
  const [x] = axisKeys((given.scenario ?? {}) as Scenario);
  const view = { ...PLAIN_VIEW, x, ...stated(given), slot: { ...PLAIN_VIEW.slot, ...given.slot } } as View;
  checkLength(addressOf(view));
  return view;
}

function checkLength({ length }: string): void {
  if (length > PAGE_LIMITS.address) throw tooLarge("the characters in a link", PAGE_LIMITS.address, length);
}

export function addressOf(view: View): string {
  return `#${encodeURIComponent(JSON.stringify({ ...view, formatVersion: 1 }))}`;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new InputError("it is damaged, or was cut short");
  }
}

/** The view in the part of an address from `#` on. */
export function viewAt(address: string): View {
  checkLength(address);
  return checkedView(parseJsonObject(decoded(address.slice(1))));
}
