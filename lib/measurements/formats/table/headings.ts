/** What a column's heading says of it. */
import { nameKey, type PowerUnit } from "../../readings.js";

const ROLES = {
  slot: /^(?:(?:time ?)?slot|frame|sample|snapshot|sweep|scan|step)(?: ?(?:id|no|number|index))?$/,
  time: /^(?:t|ts|date|utc|epoch|seconds|(?:date|unix|utc|local|gps|elapsed)? ?time(?: ?stamp)?)(?: (?:[mun]?s|sec|utc))?$/,
  counter: /^(?:index|idx|id|row|no|nr|unnamed: [\d ]+)$/,
  truth: /^(?:(?:ground ?)?truth|label|(?:true |channel )?state|hypothesis|occupancy)$/,
  receiver: /^(?:receiver|sensor|rx|node|station|device|radio)(?: ?(?:id|name))?$/,
  power: /^(?:(?:rx |received )?(?:power|reading|value|rssi?|level|energy)(?: \S+)?|db\w{0,2}|mw)$/,
  other:
    /^(?:notes?|comments?|remarks?|(?:tx )?(?:lat|latitude|lon|lng|longitude|altitude)|(?:freq|frequency|bandwidth)(?: [kmg]?hz)?|temp|temperature)$/,
};

/** Words that cast doubt on a column, though its values have the last say. */
const NOT_POWER = /(?:^| )(?:si?nr|[xyz])(?: |$)/;

export type Role = keyof typeof ROLES;

const BRACKETS = /\s{0,3}[([]([^()[\]]*)[)\]]$/;

/** The unit that a word such as dBm or mW names. */
export function unitNamed(word: string): PowerUnit | undefined {
  const key = nameKey(word).replace(/^[([]|[)\]]$/g, "");
  if (/^db(?:m|w|fs|[uμ]v)?(?:\/hz)?$/.test(key)) return "dB";
  return /^(?:[mμunpf]?w|watts?|lin|linear)$/.test(key) ? "linear" : undefined;
}

export interface Heading {
  /** The heading, less a unit in brackets. */
  readonly name: string;
  readonly role?: Role;
  readonly unit?: PowerUnit;
  /** Whether it suggests a ratio or a position. */
  readonly isSuspect: boolean;
}

export function readHeading(text: string): Heading {
  const words = nameKey(text.replace(BRACKETS, ""))
    .replace(/[_.\s-]+/g, " ")
    .trim();
  const role = (Object.keys(ROLES) as Role[]).find((each) => ROLES[each].test(words));
  const bracketed = unitNamed(BRACKETS.exec(text)?.[1] ?? "");
  const isSuspect = NOT_POWER.test(words);
  if (bracketed) return { name: text.replace(BRACKETS, ""), role, unit: bracketed, isSuspect };
  // "roof-w" and "roof-nw" are more likely points of the compass than watts.
  const last = words.split(" ").at(-1) ?? "";
  const unit = role === "power" || /^db|^mw$/.test(last) ? unitNamed(last) : undefined;
  return { name: text, role, unit, isSuspect };
}
