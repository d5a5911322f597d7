/** Medians and other quantiles of a sample. */

/** Enough for a quantile, and few enough to sort at a cost that does not grow with the file. */
const ENOUGH = 4_096;

/** The indices of so many items, or `most` of them that are spread evenly through them. */
export function spreadPlaces(count: number, most: number): Float64Array {
  const length = Math.min(count, most);
  // The golden ratio's multiples jitter the stride, so that it cannot lock on to a period in the data.
  const jitter = (i: number): number => (length < count ? (i * 0.618_033_988_749_895) % 1 : 0);
  return new Float64Array(length).map((_, i) => Math.floor(((i + jitter(i)) * count) / length));
}

/** The items, or some thousands that are spread evenly through them. */
export function thinned(items: ArrayLike<number>, most: number = ENOUGH): Float64Array {
  if (items.length <= most) return new Float64Array(items);
  return spreadPlaces(items.length, most).map((place) => items[place]);
}

/** The quantile of sorted values, the i-th of which stands at probability (i + ½)/n. */
export function quantileOfSorted(sorted: Float64Array, probability: number): number {
  const place = Math.max(0, Math.min(sorted.length - 1, probability * sorted.length - 0.5));
  const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
  return below + (place % 1) * (above - below);
}

/** NaN for no values. */
export function quantile(values: ArrayLike<number>, probability: number): number {
  return quantileOfSorted(thinned(values).sort(), probability);
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);
