// A figure's parameters in words, for a reader who does not know the scenario's keys.
import { settingsOf } from "../../experiments/experiment-settings.js";
import type { FullScenario } from "../../model/scenario.js";
import { SCHEME_NAMES } from "../../model/scheme-names.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { axisTitle } from "../chart/quantities.js";
import { formatCell, isRecord } from "../rows.js";
import { htmlText } from "./page.js";

/** The settings that no axis shows. The others are named as their axes are, and a user's own as written. */
const NAMES = new Map(
  Object.entries({
    objective: "Objective",
    posterior: "Posterior",
    signal: "Signal",
    complex: "Complex samples",
    target: "Tuned for",
    lookAhead: "Looking ahead",
    truth: "True state",
    slots: "Slots simulated",
    seed: "Random seed",
    "access.protocol": "Access protocol",
    "actual.attack.sensors": "Sensors that lie",
    "quantiser.edges": "Edges between a report's levels",
    "map.primary": "Position of the primary",
    "map.positions": "Positions of the sensors",
    "map.area.centre": "Centre of the area",
    "traffic.memory": "Memory from slot to slot",
    "fading.bits": "Bits in a report",
    "fading.bandwidth": "Bandwidth for reports (Hz)",
    "fading.duration": "Time to send a report (s)",
    "fading.snrGap": "Gap to capacity",
    "fading.snr": "SNR of a report",
    "fading.meanGain": "Mean gain of a report's channel",
  }),
);

/** The parameters as a description list, or nothing if there are none. Pointing at a name shows its key. */
export function parameterList(parameters: Record<string, unknown>): string {
  const entries = settingsOf(parameters).map(([key, value]) => {
    const name = NAMES.get(key) ?? axisTitle([key]);
    const values = [value].flat().map((each) => valueText(key, each));
    return `<div><dt title="${htmlText(key)}">${name}</dt> <dd>${htmlText(values.join(", "))}</dd></div>`;
  });
  return entries.length > 0 ? `<dl class="parameters">${entries.join("")}</dl>` : "";
}

function valueText(key: string, value: unknown): string {
  const scheme = SCHEME_NAMES.find((name) => key === "scheme" && name === value);
  if (scheme) return schemeOf({ scheme } as FullScenario).label;
  if (typeof value === "string") return value;
  if (typeof value === "number") return formatCell(value);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (value === null) return "none";
  if (isRecord(value) && typeof value.label === "string") return value.label;
  return JSON.stringify(value, (_, part) => (typeof part === "number" ? Number(formatCell(part)) : part));
}
