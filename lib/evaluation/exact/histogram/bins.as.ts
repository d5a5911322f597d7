/**
 * The loops over a histogram's bins, which are most of the exact method's work. This file is AssemblyScript:
 * TypeScript with machine types, compiled to WebAssembly, where `f64x2` works on two bins at once.
 *
 * Each bin keeps its mass and its mean. Within a bin the density is taken to be linear, so moving it onto
 * other bins hardly widens it, and it is never negative.
 */

/** Numbers in a row. Each row has one to spare at its end, so that a loop over pairs may overrun by one. */
@unmanaged
class Row {
  at(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + (i << 3));
  }

  put(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + (i << 3), value);
  }

  pairAt(i: i32): v128 {
    return v128.load(changetype<usize>(this) + (i << 3));
  }

  putPair(i: i32, pair: v128): void {
    v128.store(changetype<usize>(this) + (i << 3), pair);
  }
}

@unmanaged
class Bins {
  count: i32;
  /** Bins outside these are empty. */
  first: i32;
  last: i32;
  edges: Row;
  masses: Row;
  /** A bin's mass times its mean's distance from its left edge. */
  moments: Row;
  /** Of the whole, as `measure` last found it. */
  deviation: f64;

  /** The part of a bin within `reach` of its left edge, or of its right: its mass, and its moment about that edge. */
  @inline
  partOf(bin: i32, width: f64, reach: f64, fromRight: bool = false): v128 {
    const mass = this.masses.at(bin);
    const perLength = 1 / width;
    // From that edge to the other the density goes from mass − tilt to mass + tilt.
    const lean = this.moments.at(bin) * perLength;
    const tilt = (fromRight ? -3 : 3) * (lean + lean - mass);
    if (abs(tilt) <= mass) {
      const t = reach * perLength;
      const rise = tilt * t;
      const part = t * (mass - tilt + rise);
      return f64x2(part, reach * (0.5 * part + (1.0 / 6) * rise * t));
    }
    // A mean in an outer third needs a triangle on part of the bin.
    const base = width * (abs(tilt) < 3 * mass ? max(3e-9, 1.5 - (0.5 * abs(tilt)) / mass) : 3e-9);
    const start = tilt > 0 ? width - base : 0;
    const t = max(0, min(1, (reach - start) / (base + 1e-290)));
    const part = mass * t * (tilt > 0 ? t : 2 - t);
    return f64x2(part, start * part + mass * base * t * t * (tilt > 0 ? (2.0 / 3) * t : 1 - (2.0 / 3) * t));
  }
}

function massOf(part: v128): f64 {
  return f64x2.extract_lane(part, 0);
}

function momentOf(part: v128): f64 {
  return f64x2.extract_lane(part, 1);
}

function sumOf(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

function times(factor: f64, pair: v128): v128 {
  return f64x2.mul(f64x2.splat(factor), pair);
}

export function bytesFor(count: i32): usize {
  return offsetof<Bins>() + 16 * (count + 1);
}

/** Lays out empty bins, in as many bytes as `bytesFor` asks. */
export function open(bins: Bins, edges: Row, count: i32): void {
  const rows = changetype<usize>(bins) + offsetof<Bins>();
  memory.fill(rows, 0, 16 * (count + 1));
  bins.count = count;
  bins.first = count;
  bins.last = -1;
  bins.edges = edges;
  bins.masses = changetype<Row>(rows);
  bins.moments = changetype<Row>(rows + 8 * (count + 1));
}

function include(bins: Bins, first: i32, last: i32): void {
  bins.first = min(bins.first, first);
  bins.last = max(bins.last, last);
}

/** Puts all the probability in the first bin. */
export function fill(bins: Bins, mean: f64): void {
  bins.masses.put(0, 1);
  bins.moments.put(0, mean - bins.edges.at(0));
  include(bins, 0, 0);
}

export function isEmpty(bins: Bins): bool {
  return bins.last < bins.first;
}

export function low(bins: Bins): f64 {
  return bins.edges.at(bins.first);
}

export function high(bins: Bins): f64 {
  return bins.edges.at(bins.last + 1);
}

export function massesOf(bins: Bins): Row {
  return bins.masses;
}

function massIn(bins: Bins, bin: i32): f64 {
  return bins.masses.at(bin);
}

/** Returns the mean, and finds the deviation. Each bin counts as flat. */
export function measure(bins: Bins): f64 {
  const origin = low(bins);
  let total = f64x2.splat(0);
  let first = total;
  let second = total;
  for (let bin = bins.first, last = bins.last; bin <= last; bin += 2) {
    const mass = bins.masses.pairAt(bin);
    const left = f64x2.sub(bins.edges.pairAt(bin), f64x2.splat(origin));
    const right = f64x2.sub(bins.edges.pairAt(bin + 1), f64x2.splat(origin));
    const ends = f64x2.add(left, right);
    total = f64x2.add(total, mass);
    first = f64x2.add(first, f64x2.mul(mass, ends));
    second = f64x2.add(second, f64x2.mul(mass, f64x2.sub(f64x2.mul(ends, ends), f64x2.mul(left, right))));
  }
  const mean = sumOf(first) / (2 * sumOf(total));
  bins.deviation = sqrt(max(0, sumOf(second) / (3 * sumOf(total)) - mean * mean));
  return origin + mean;
}

export function deviation(bins: Bins): f64 {
  return bins.deviation;
}

export function exchange(bins: Bins, other: Bins, kept: f64, given: f64, taken: f64, left: f64): void {
  include(bins, other.first, other.last);
  include(other, bins.first, bins.last);
  for (let row = 0; row < 2; row++) {
    const mine = row === 0 ? bins.masses : bins.moments;
    const theirs = row === 0 ? other.masses : other.moments;
    for (let bin = bins.first, last = bins.last; bin <= last; bin += 2) {
      const own = mine.pairAt(bin);
      const their = theirs.pairAt(bin);
      mine.putPair(bin, f64x2.add(times(kept, own), times(taken, their)));
      theirs.putPair(bin, f64x2.add(times(given, own), times(left, their)));
    }
  }
}

export function addMasses(bins: Bins, other: Bins): void {
  include(bins, other.first, other.last);
  for (let bin = other.first, last = other.last; bin <= last; bin += 2)
    bins.masses.putPair(bin, f64x2.add(bins.masses.pairAt(bin), other.masses.pairAt(bin)));
}

function take(bins: Bins, bin: i32): f64 {
  const mass = massIn(bins, bin);
  bins.masses.put(bin, 0);
  bins.moments.put(bin, 0);
  return mass;
}

export function trim(bins: Bins, least: f64): f64 {
  let dropped: f64 = 0;
  while (!isEmpty(bins) && massIn(bins, bins.first) < least) dropped += take(bins, bins.first++);
  while (!isEmpty(bins) && massIn(bins, bins.last) < least) dropped += take(bins, bins.last--);
  if (isEmpty(bins)) {
    bins.first = bins.count;
    bins.last = -1;
  }
  return dropped;
}

/** The first bin from `first` that ends above x, or else `last`. */
function binOf(x: f64, edges: Row, first: i32, last: i32): i32 {
  let bin = first;
  for (let count = last - first + 1; count > 1; count -= count >> 1)
    bin = select(bin + (count >> 1), bin, edges.at(bin + (count >> 1)) <= x);
  return bin;
}

function widthOf(bins: Bins, bin: i32): f64 {
  return bins.edges.at(bin + 1) - bins.edges.at(bin);
}

function sumOver(masses: Row, from: i32, before: i32): f64 {
  let total = f64x2.splat(0);
  let bin = from;
  for (; bin + 1 < before; bin += 2) total = f64x2.add(total, masses.pairAt(bin));
  return sumOf(total) + (bin < before ? masses.at(bin) : 0);
}

export function massBelow(bins: Bins, x: f64): f64 {
  if (x <= low(bins)) return 0;
  if (x >= high(bins)) return sumOver(bins.masses, bins.first, bins.last + 1);
  const bin = binOf(x, bins.edges, bins.first, bins.last);
  const part = bins.partOf(bin, widthOf(bins, bin), x - bins.edges.at(bin));
  return sumOver(bins.masses, bins.first, bin) + massOf(part);
}

export function massAbove(bins: Bins, x: f64): f64 {
  if (x <= low(bins)) return sumOver(bins.masses, bins.first, bins.last + 1);
  if (x >= high(bins)) return 0;
  const bin = binOf(x, bins.edges, bins.first, bins.last);
  const part = bins.partOf(bin, widthOf(bins, bin), bins.edges.at(bin + 1) - x, true);
  return sumOver(bins.masses, bin + 1, bins.last + 1) + massOf(part);
}

/** One walk along both sets of edges. Each bin gains what lies between two cuts of the source. */
export function receive(bins: Bins, source: Bins, from: f64, to: f64, shift: f64, weight: f64): void {
  // Probability at a single point counts as above that point, here as in `massBelow` and `massAbove`.
  if (!(from < to && (from < high(source) || from <= low(source)) && to > low(source))) return;
  const last = source.last;
  const lastBin = bins.count - 1;
  const edges = bins.edges;
  // The source's bin that was cut last, and its edges.
  let cut = binOf(from, source.edges, source.first, last);
  let start = source.edges.at(cut);
  let end = source.edges.at(cut + 1);
  let part = source.partOf(cut, end - start, max(0, from - start));
  const first = binOf(max(from, start) + shift, edges, 0, lastBin);
  let left = edges.at(first) - shift;
  let bin = first;
  for (; ; bin++) {
    const isLast = bin === lastBin || edges.at(bin + 1) - shift >= to;
    const right = isLast ? to : edges.at(bin + 1) - shift;
    let mass = -massOf(part);
    let moment = mass * (start - left) - momentOf(part);
    while (end <= right) {
      mass += massIn(source, cut);
      moment += massIn(source, cut) * (start - left) + source.moments.at(cut);
      if (++cut > last) break;
      start = end;
      end = source.edges.at(cut + 1);
    }
    if (cut <= last) {
      part = source.partOf(cut, end - start, right - start);
      mass += massOf(part);
      moment += massOf(part) * (start - left) + momentOf(part);
    }
    bins.masses.put(bin, massIn(bins, bin) + weight * mass);
    bins.moments.put(bin, bins.moments.at(bin) + weight * moment);
    if (cut > last || isLast) break;
    left = right;
  }
  include(bins, first, bin);
}
