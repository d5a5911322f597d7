/** The keys that have a value. One that is set to undefined counts as left out, so it hides no default. */
export function stated<Keys extends object>(given: Keys): Partial<Keys> {
  return Object.fromEntries(
    Object.entries(given).filter(([, value]) => value !== undefined),
  ) as Partial<Keys>;
}
