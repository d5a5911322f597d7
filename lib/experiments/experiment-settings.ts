/** Changes to a scenario, each addressed by a dotted key such as `slot.report`. */
import * as z from "zod";

/** A dotted key and its value. Null or undefined takes the key away, so that its default applies. */
export type Setting = readonly [key: string, value: unknown];

/** A scheme or a signal of one's own is an object too, but it is a single value rather than a group of keys. */
function isGroup(key: string, value: unknown): value is Record<string, unknown> {
  return key !== "scheme" && key !== "signal" && z.util.isObject(value) && Object.keys(value).length > 0;
}

/** The innermost keys of an object, as in `{ slot: { report: 1 } }` → `[["slot.report", 1]]`. */
export function settingsOf(object: object, prefix = ""): Setting[] {
  return Object.entries(object).flatMap(([name, value]): Setting[] => {
    const key = prefix + name;
    return isGroup(key, value) ? settingsOf(value, `${key}.`) : [[key, value]];
  });
}

/** The value under a dotted key, if there is one. */
export function valueAt(object: unknown, key: string): unknown {
  return key.split(".").reduce((inner, name) => (z.util.isObject(inner) ? inner[name] : undefined), object);
}

/** Sets of keys of which a scenario may use only one. */
const ALTERNATIVES = [
  ["busyBias", "target", "target.falseAlarm", "target.miss"],
  ["quantiser.bits", "quantiser.edges"],
  ["slot.sensing", "slot.sampleRate"],
  ["actual.attack.sensors", "actual.attack.probability"],
  ["actual.shadowingCorrelation", "actual.decorrelationDistance"],
  ...["propagation", "actual"].map((group) =>
    ["rayleigh", "nakagami", "rice"].map((law) => `${group}.${law}`),
  ),
];

/** Whether two keys give one quantity in two ways, of which a scenario may use only one. */
function areRivals(a: string, b: string): boolean {
  if (a.startsWith("fading.") && b.startsWith("fading.")) {
    return (a === "fading.participation") !== (b === "fading.participation");
  }
  return a === `${b}Db` || b === `${a}Db` || ALTERNATIVES.some((set) => set.includes(a) && set.includes(b));
}

function put(target: unknown, [name, ...inner]: string[], value: unknown): unknown {
  if (name === undefined)
    return z.util.isObject(value) && z.util.isObject(target) ? { ...target, ...value } : value;
  const object = z.util.isObject(target) ? target : {};
  return { ...object, [name]: put(object[name], inner, value) };
}

/** The object that has these settings. */
export function objectOf(settings: readonly Setting[]): unknown {
  return settings.reduce<unknown>((object, [key, value]) => put(object, key.split("."), value), {});
}

/** The base with the settings laid over it. Setting `snrDb` displaces the base's `snr`, and so on. */
export function withSettings(base: readonly Setting[], settings: readonly Setting[]): unknown {
  const displaces = ([key, value]: Setting, old: string): boolean =>
    key === old || (value == null ? old.startsWith(`${key}.`) : areRivals(key, old));
  const kept = base.filter(([old]) => !settings.some((setting) => displaces(setting, old)));
  return objectOf([...kept, ...settings.filter(([, value]) => value != null)]);
}
