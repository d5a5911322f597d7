import { SCHEME_NAMES } from "../../dist/model/scheme-names.js";

/** Every built-in scheme, with the keys that it needs. */
const EVERY_SCHEME = [
  ...SCHEME_NAMES.map((scheme) => (scheme === "n-of-m" ? { scheme, votes: 2 } : { scheme })),
  { scheme: "dp", posterior: "exact" },
];

export const UNEQUAL = [0.5, 4, 1, 2, 1, 0.25];

/** Each on equal sensors, and on unequal ones if it takes them. */
export const EVERY_DESIGN = EVERY_SCHEME.flatMap((keys) => [
  { ...keys, sensors: 6, maxReports: 4 },
  ...(keys.scheme === "dp-optimal" ? [] : [{ ...keys, snr: UNEQUAL, maxReports: 4 }]),
]);
