// What the names and symbols in a report mean, for a reader who has not read the paper.

/** A term and its meaning, in HTML, and how to tell that some text uses it. */
type Term = [term: string, usedIn: RegExp, meaning: string];

const SCHEMES: Term[] = [
  [
    "Block MAP",
    /block (MAP|decision)/i,
    "Hears all <i>K</i> reports, and then picks the likelier state: the maximum a posteriori (MAP) decision. No rule on those reports errs less.",
  ],
  [
    "Modified B&amp;S",
    /B&S|Blum/,
    "Blum and Sadler's rule, modified for when only some sensors can report. It stops once the reports to come cannot change the decision that hearing all <i>K</i> would give.",
  ],
  [
    "Tight MAP",
    /Tight MAP|tight rule/,
    "Makes the decision that hearing all <i>K</i> reports would give, and stops as soon as that is certain.",
  ],
  [
    "DP",
    /\bDP\b|programme/,
    "Dynamic programming. This rule, or programme, stops when another report is not worth its cost. DP (error) aims at few errors, and DP (throughput) at the most traffic. Its design treats the reports as independent.",
  ],
  [
    "Optimal DP",
    /Optimal DP|full programme/i,
    "Dynamic programming without that simplification, also called the full programme: the best rule there is on ordered reports.",
  ],
  ["Unordered", /unordered|polling/i, "The best stopping rule for sensors that are polled in a fixed order."],
  [
    "OR, AND, Majority, n-of-M",
    /\b(OR|AND|Majority|n.of.M)\b/,
    "Every sensor sends a one-bit vote. The centre declares busy if one, all, half, or <i>n</i> of them vote busy.",
  ],
  ["Chair-Varshney", /Varshney/, "Weighs each sensor's vote by how far that sensor can be trusted."],
  ["Equal gain", /equal gain/i, "Adds up the energy that every sensor received."],
  ["Soft combining", /soft combining/i, "Adds up the evidence of every sensor. No rule errs less."],
  [
    "Censoring",
    /censoring/i,
    "A sensor reports only if its evidence is strong enough: evidence for busy, or under two-sided censoring for either state.",
  ],
  [
    "Clipped, cap",
    /\bclipp|\bcap\b/i,
    "A defence against sensors that lie: no report counts for more than a set amount.",
  ],
];

const WORDS: Term[] = [
  [
    "LLR",
    /\bLLR|magnitude/i,
    "Log-likelihood ratio: the number that a sensor reports. It is positive if the channel looks busy, and its magnitude says how sure the sensor is.",
  ],
  [
    "SNR, <i>γ</i>",
    /SNR|γ/,
    "Signal-to-noise ratio: the primary's power at a sensor, over that of the noise.",
  ],
  [
    "False alarm, miss",
    /false.alarm|\bmiss(es)?\b|detection/i,
    "A false alarm declares a free channel busy, and wastes the slot. A miss declares a busy one free, and disturbs the primary. Detection is the absence of a miss.",
  ],
  ["Error probability", /error probability/i, "The share of slots in which the centre decides wrongly."],
  ["ROC", /\bROC\b/, "Receiver operating characteristic: how detection trades against false alarms."],
  [
    "Throughput",
    /throughput/i,
    "The share of all time in which a user transmits successfully, times its data rate. The weighted throughput is a weighted mean of the primary's and the secondary's.",
  ],
  [
    "Posterior, <i>π</i><sub><i>k</i></sub>",
    /posterior|πk/i,
    "The chance that the channel is free, given the first <i>k</i> reports. The simplified posterior treats them as independent, and the exact one does not.",
  ],
  ["Log-odds", /log-odds/i, "The logarithm of the ratio of two chances: 0 if they are even."],
  [
    "Stage, mini-slot",
    /\bstage|mini-slot/i,
    "Stage <i>k</i> is report number <i>k</i>. A mini-slot is the time for one report.",
  ],
  ["Probe", /\bprobe/i, "To probe a sensor is to hear its report."],
  [
    "Markov chain",
    /Markov chain/,
    "A sequence in which each value depends on the earlier ones only through the last.",
  ],
  [
    "Mean shift",
    /mean.shift|shift in mean/i,
    "A signal that the sensors know, and that shifts the mean of their samples.",
  ],
  [
    "Fading, shadowing",
    /fading|shadowing/i,
    "Random changes in a signal's strength, from echoes and from obstacles. Rayleigh, Rice and Nakagami are laws of fading.",
  ],
  [
    "Tick, timer, splitting",
    /\bticks?\b|\btimer|splitting/i,
    "Sensors find out whose turn it is in short ticks. Under the timer, surer sensors wait for fewer ticks, and may collide. Under splitting, the centre searches for the surest.",
  ],
  [
    "Liar",
    /\bliars?\b|\blies?\b|\bflip/i,
    "A sensor that reports something other than what it measured. It may flip the sign, always claim busy or free, or know the state and shift its report the wrong way. A blind liar does not know the state.",
  ],
  [
    "Reputation",
    /reputation/i,
    "The centre stops listening to a sensor that too often disagrees with its decisions.",
  ],
  ["Placement", /placement/i, "One random choice of where the sensors stand."],
  [
    "Decorrelation distance",
    /decorrelation/i,
    "Sensors much nearer to each other than this are shadowed alike.",
  ],
  [
    "Memory, detection delay",
    /\bmemory|\bdelay/i,
    "A centre with memory starts each slot from what the last one found. The delay counts the slots that it declares free after the primary has returned.",
  ],
  [
    "Fairness",
    /fairness/i,
    "Jain's index of the secondaries' throughputs: 1 if all get the same, and less the more they differ.",
  ],
  [
    "Round robin, max-rate, proportional fairness",
    /round.robin|max-rate|proportional.fair/i,
    "The free channel goes to each secondary in turn, to the one with the best link, or to the one whose link is best for what it has had lately.",
  ],
  [
    "Exact, simulated",
    /\bsimulat|Monte Carlo|(are|the) exact/i,
    "Exact values come from integration, and simulated (Monte Carlo) ones from random slots. Chance alone moves a simulated value by a standard error or two, and rarely by four.",
  ],
];

const SYMBOLS: Term[] = [
  ["<i>N</i>", /\bN\b/, "The samples that each sensor takes in a slot."],
  ["<i>c</i>", /\bc\b/, "The cost that the design charges for each report after the first."],
  ["<i>ω</i>", /ω/, "The weight of the primary's throughput, from 0 to 1. The secondary's has the rest."],
  ["<i>δ</i>", /δ/, "The chance that a sensor's report can get through to the centre, when reports fade."],
  ["<i>π</i><sub>0</sub>", /π[0₀]/, "The prior: the share of slots in which the channel is free."],
  [
    "<i>ρ</i>",
    /ρ/,
    "The evidence in a sensor's silence: it has not spoken, so it is less sure than those that have.",
  ],
  [
    "<i>τ</i><sub>s</sub>, <i>τ</i><sub><i>N</i></sub>, <i>τ</i>",
    /τ/,
    "The lengths of the slot, of the sampling at its start, and of one report.",
  ],
  ["<i>y</i><sub><i>k</i></sub>", /\by[k₁₂₃]|\by = /, "The value of report number <i>k</i>."],
  ["Ψ", /Ψ/, "The cost that the centre expects if it asks for another report."],
];

/** The terms that some plain text uses, as a description list, or nothing if it uses none. */
export function glossaryFor(text: string): string {
  const used = [...SCHEMES, ...WORDS, ...SYMBOLS].filter(([, usedIn]) => usedIn.test(text));
  const entries = used.map(([term, , meaning]) => `<dt>${term}</dt><dd>${meaning}</dd>`);
  return entries.length > 0 ? `<dl class="glossary">${entries.join("\n")}</dl>` : "";
}
