// Keeps the kernel sound when a file changes under it, as in an `npm install`. The compiler then sets a second
// timer, to look for modules again, and tslab's stand-in for timers throws at a second one.
import type { Host } from "./earlier-cells.js";

const DROPPED = Symbol("a timer that was never set");

/** Drops that timer. The compiler looks for those modules anyway, before the next cell. */
export function dropLookupTimer(host: Host): void {
  const { setTimeout, clearTimeout } = host;
  host.setTimeout = (callback, ...rest) =>
    callback.name === "invalidateResolutionsOfFailedLookup" ? DROPPED : setTimeout?.(callback, ...rest);
  host.clearTimeout = (timer) => timer === DROPPED || clearTimeout?.(timer);
}
