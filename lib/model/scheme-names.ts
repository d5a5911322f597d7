/** The names that a scenario's `scheme` may have. Each has a line in schemes/catalogue.ts. */
export const SCHEME_NAMES = [
  "block-map",
  "ordered-map",
  "ordered-map-tight",
  "dp",
  "dp-optimal",
  "or",
  "and",
  "majority",
  "n-of-m",
  "chair-varshney",
  "equal-gain",
  "soft-combining",
  "censoring",
  "two-sided-censoring",
  "unordered",
] as const;

/** A built-in scheme. */
export type SchemeName = (typeof SCHEME_NAMES)[number];
