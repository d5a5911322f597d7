/** The rule for each key of a scenario by itself. Rules between keys are in resolve-scenario.ts. */
import * as z from "zod";
import {
  callback,
  keys,
  numberFrom,
  oneOf,
  positiveUpTo,
  strictlyBetween,
  wholeFrom,
  written,
} from "../input/validation.js";
import { accessSchema } from "./access.js";
import { targetSchema } from "./goal.js";
import { LIMITS } from "./limits.js";
import { keyForSymbol } from "./paper-symbols.js";
import { quantiserSchema } from "./quantiser/keys.js";
import type { BySensor, CustomScheme, Scenario } from "./scenario.js";
import { SCHEME_NAMES } from "./scheme-names.js";
import { randomEffectsShape, signalShapeInCode, storedSignalShape } from "./signals/keys.js";
import { attackSchema, LIE_NAMES, type Lie } from "./world/attack.js";
import { mapSchema } from "./world/map.js";
import { POLICY_NAMES, type Policy } from "./world/sharing.js";
import { trafficSchema } from "./world/traffic.js";

const LARGE = 1e12;

function bySensor(each: z.ZodNumber): z.ZodType<BySensor> {
  const error = `a list of 1 to ${written(LIMITS.separateSensors)} numbers`;
  return z.union([each, z.array(each).min(1, { error }).max(LIMITS.separateSensors, { error })]);
}

const probability = numberFrom(0, 1);
const amount = numberFrom(0, LARGE);
const snr = bySensor(numberFrom(10 ** (-LIMITS.snrDb / 10), 10 ** (LIMITS.snrDb / 10)));
const snrDb = bySensor(numberFrom(-LIMITS.snrDb, LIMITS.snrDb));

const priorFree = strictlyBetween(0, 1).describe("π₀: the prior probability that the channel is free");

const channelList = { error: `a list of 1 to ${LIMITS.channels} channels` };
const channels = z.union([
  wholeFrom(1, LIMITS.channels),
  z.array(keys({ priorFree, snr, snrDb })).min(1, channelList).max(LIMITS.channels, channelList),
]);

const link = keys({
  rate: amount.describe("R: the rate"),
  success: probability.describe("η: the chance of success alone"),
  successInCollision: probability.describe("δ: the chance of success in a collision"),
});

const actual = keys({
  snr: snr.describe("The true SNR, linear"),
  snrDb: snrDb.describe("The true SNR in decibels"),
  ...randomEffectsShape,
  decorrelationDistance: positiveUpTo(LARGE).describe("The distance over which shadowing stays alike"),
  llrBits: wholeFrom(1, 32).describe("Bits a rounded report"),
  llrRange: positiveUpTo(LARGE).describe("The even steps cover ± this"),
  attack: attackSchema.describe("Sensors that lie"),
  reportLoss: probability.describe("The chance that a report is lost"),
  bitErrorRate: probability.describe("The chance that each bit of a report flips"),
});

const sharing = keys({
  policy: oneOf(POLICY_NAMES).describe("Which sensor gets the free channel"),
  snrDb: snrDb.describe("The mean SNR of each sensor's own link, in decibels"),
});

function nameOrFunction<const Names extends readonly string[], Signature>(
  names: Names,
): z.ZodType<Names[number] | Signature | undefined> {
  const error = `one of ${names.map((name) => `"${name}"`).join(", ")}, or in code a function`;
  const isValid = (value: unknown): boolean => typeof value === "function" || names.includes(value as string);
  return z.custom<Names[number] | Signature>(isValid, { error }).optional();
}

/** A class's instance may have fields of its own, and its `decide` must keep its `this`. */
function plainScheme(given: unknown): unknown {
  const scheme = given as Partial<CustomScheme> | null | undefined;
  if (typeof scheme?.decide !== "function" || Object.getPrototypeOf(scheme) === Object.prototype)
    return given;
  const { label, order, decide, conclude } = scheme;
  const ending = conclude && { conclude: typeof conclude === "function" ? conclude.bind(scheme) : conclude };
  return { label, order, decide: decide.bind(scheme), ...ending };
}

const customScheme = z.preprocess(
  plainScheme,
  keys({ order: oneOf(["ranked", "arbitrary"]), conclude: callback<CustomScheme["conclude"]>() }).extend({
    label: z.string({ error: "some text" }).min(1, { error: "some text" }),
    decide: callback<CustomScheme["decide"]>(),
  }),
);

/** The keys that a JSON file can hold. */
export const storedScenarioSchema = keys(
  {
    sensors: wholeFrom(1, LIMITS.sensors).describe("M: the number of sensors"),
    maxReports: wholeFrom(1, LIMITS.maxReports).describe("K: the most reports in a slot"),
    samples: wholeFrom(1, LIMITS.samples).describe("N: samples a sensor"),
    snr: snr.describe("γ, linear: one number, or one a sensor"),
    snrDb: snrDb.describe("γ in decibels, in place of snr"),
    ...storedSignalShape,
    priorFree,
    slot: keys({
      duration: positiveUpTo(LARGE).describe("τs: the whole slot"),
      sensing: amount.describe("τN: the time to take the samples"),
      report: amount.describe("τ: the time of one report"),
      switch: amount.describe("The time to retune to the next channel"),
      sampleRate: positiveUpTo(1e15).describe("Samples in a unit of time, in place of sensing"),
    }),
    scheme: oneOf(SCHEME_NAMES).describe("The fusion centre's rule"),
    objective: oneOf(["error", "throughput"]).describe("Which costs the programmes minimise"),
    reportCost: amount.describe("c: the cost of each report after the first"),
    primaryWeight: probability.describe("ω: the weight of the primary's throughput"),
    busyBias: numberFrom(-LARGE, LARGE).describe("Added to the scheme's prior log-odds of busy"),
    target: targetSchema.describe("What busyBias is tuned for"),
    votes: z
      .union([wholeFrom(1, LIMITS.separateSensors), oneOf(["best"], " or a whole number")])
      .describe("n: the busy votes that n-of-m needs"),
    sendRate: positiveUpTo(1).describe("The share of sensors that send under censoring"),
    lookAhead: z
      .boolean({ error: "true or false" })
      .describe("Whether a programme for throughput counts the channels left"),
    posterior: oneOf(["simplified", "exact"]).describe("The posterior that dp runs on"),
    links: keys({ primary: link, secondary: link }),
    costs: keys({
      primaryEnergy: amount.describe("e_pt: the primary's energy"),
      secondaryEnergy: amount.describe("e_st: the secondary's energy for a whole slot"),
      collision: amount.describe("P: the penalty for a collision"),
      silentWhenFree: amount.describe("L_f: the loss from staying silent on a free channel"),
      silentWhenBusy: amount.describe("L_b: the loss from staying silent on a busy channel"),
    }),
    fading: keys({
      participation: bySensor(probability).describe("δᵢ: the chance of taking part, in place of the budget"),
      bits: positiveUpTo(LARGE).describe("b: bits a report"),
      bandwidth: positiveUpTo(LARGE).describe("W, in hertz"),
      duration: positiveUpTo(LARGE).describe("τb, in seconds"),
      snrGap: positiveUpTo(LARGE).describe("Γ, linear"),
      snr: positiveUpTo(LARGE).describe("P/σf², linear"),
      meanGain: bySensor(positiveUpTo(LARGE)).describe("The mean power gain of the report channel"),
    }),
    actual,
    access: accessSchema,
    channels: channels.describe("So many channels alike, or a list in the order of sensing"),
    clip: positiveUpTo(LARGE).describe("A report adds at most ± this"),
    quantiser: quantiserSchema.describe("Reports of a few bits, which the design knows of"),
    map: mapSchema.describe("Where the primary and the sensors stand"),
    traffic: trafficSchema.describe("A primary that stays free or busy for many slots"),
    sharing: sharing.describe("Which sensor gets the free channel"),
  },
  keyForSymbol,
);

export const scenarioSchema: z.ZodType<Scenario> = storedScenarioSchema.extend({
  ...signalShapeInCode,
  scheme: z.union([oneOf(SCHEME_NAMES, ", or in code { label, decide }"), customScheme]).optional(),
  actual: actual
    .extend({
      attack: attackSchema.extend({ kind: nameOrFunction<typeof LIE_NAMES, Lie>(LIE_NAMES) }).optional(),
    })
    .optional(),
  sharing: sharing.extend({ policy: nameOrFunction<typeof POLICY_NAMES, Policy>(POLICY_NAMES) }).optional(),
}) as z.ZodType<Scenario>;
