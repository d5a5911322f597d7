/** Integrals of positive functions that are given as logs, good to about thirteen digits however small they are. */
import { logAdd } from "./log-space.js";

const POINTS = 20;
/** The log of a share of the integral that is too small to matter. */
const NEGLIGIBLE = -40;
const MOST_PANELS = 400;

/** Legendre's polynomials at t, from degree 0 to POINTS. */
function legendre(t: number): number[] {
  const values = [1, t];
  for (let n = 1; n < POINTS; n++) values.push(((2 * n + 1) * t * values[n] - n * values[n - 1]) / (n + 1));
  return values;
}

const NODES = Float64Array.from({ length: POINTS }, (_, i) => {
  let t = -Math.cos((Math.PI * (i + 0.75)) / (POINTS + 0.5));
  for (let turn = 0; turn < 5; turn++) {
    const [before, last] = legendre(t).slice(-2);
    t -= (last * (t * t - 1)) / (POINTS * (t * last - before));
  }
  return t;
});
/** Gauss's weights for a mean. */
const WEIGHTS = NODES.map((t) => (1 - t * t) / (POINTS * legendre(t)[POINTS - 1]) ** 2);
/** Weights for the last two coefficients of a Legendre series. Gauss's error is about their square. */
const [ODD, EVEN] = [POINTS - 1, POINTS - 2].map((degree) =>
  NODES.map((t, i) => (2 * degree + 1) * WEIGHTS[i] * legendre(t)[degree]),
);

type LogFunction = (x: number) => number;

/** A point and the function there. */
type Mark = readonly [x: number, log: number];

interface Panel {
  readonly start: Mark;
  readonly end: Mark;
  readonly logMass: number;
  readonly logError: number;
}

/** The log of what may lie unseen between these values: in a narrow peak, or in a steep rise to an end. */
function logHidden(logs: readonly number[], top: number): number {
  if (top === 0 || top === POINTS + 1) {
    return logs[top] - logs[top === 0 ? 1 : POINTS] > 0.5 ? logs[top] : -Infinity;
  }
  const drop = logs[top] - Math.min(logs[top - 1], logs[top + 1]);
  return drop > 4 ? logs[top] + Math.min(drop, Math.abs(logs[top]) + 50) / 2 : -Infinity;
}

function panelOf(logOf: LogFunction, start: Mark, end: Mark): Panel {
  const [middle, half] = [(start[0] + end[0]) / 2, (end[0] - start[0]) / 2];
  const logs = [start[1]];
  for (let i = 0; i < POINTS; i++) logs.push(logOf(middle + half * NODES[i]));
  logs.push(end[1]);
  let top = 0;
  for (let i = 1; i < logs.length; i++) if (logs[i] > logs[top]) top = i;
  let mean = 0;
  let odd = 0;
  let even = 0;
  for (let i = 0; i < POINTS; i++) {
    const value = Math.exp(logs[i + 1] - logs[top]) || 0;
    mean += WEIGHTS[i] * value;
    odd += ODD[i] * value;
    even += EVEN[i] * value;
  }
  const logLength = Math.log(2 * half);
  const logMass = logs[top] + Math.log(mean) + logLength;
  const roughness = Math.min(1, (odd * odd + even * even) / (mean * mean)) || 0;
  const logError = Math.max(logMass + Math.log(roughness), logHidden(logs, top) + logLength);
  return { start, end, logMass, logError };
}

/** Adds marks beyond the last, at doubling distances, until the function has died away or the limit is reached. */
function extend(logOf: LogFunction, marks: Mark[], limit: number): void {
  let highest = Math.max(...marks.map(([, log]) => log));
  let step = Math.abs(marks[marks.length - 1][0] - marks[marks.length - 2][0]);
  for (let [x, log] = marks[marks.length - 1]; x !== limit && log >= highest + NEGLIGIBLE; ) {
    step *= 2;
    x = limit > x ? Math.min(limit, x + step) : Math.max(limit, x - step);
    log = logOf(x);
    highest = Math.max(highest, log);
    marks.push([x, log]);
  }
}

/**
 * log ∫ e^logOf(x) dx between two finite limits. `hints` are points that bracket each of the function's peaks, if any
 * are known: it is taken to fall away beyond the outermost.
 */
export function logIntegral(
  logOf: LogFunction,
  from: number,
  to: number,
  hints: readonly number[] = [],
  tolerance = 1e-14,
): number {
  if (!(to > from)) return -Infinity;
  const inside = [...new Set(hints)].filter((x) => x > from && x < to).sort((a, b) => a - b);
  const marks = (inside.length < 2 ? [from, ...inside, to] : inside).map((x): Mark => [x, logOf(x)]);
  for (const limit of [from, to]) extend(logOf, marks.reverse(), limit);
  const highest = Math.max(...marks.map(([, log]) => log));
  const matters = (i: number): boolean =>
    marks[i][1] >=
    Math.min(
      highest + NEGLIGIBLE - 5,
      Math.max(marks[i - 1]?.[1] ?? -Infinity, marks[i + 1]?.[1] ?? -Infinity),
    );
  const panels: Panel[] = [];
  for (let i = 1; i < marks.length; i++) {
    if (matters(i - 1) || matters(i)) panels.push(panelOf(logOf, marks[i - 1], marks[i]));
  }
  for (;;) {
    let total = -Infinity;
    let worst = 0;
    for (let i = 0; i < panels.length; i++) {
      total = logAdd(total, panels[i].logMass);
      if (panels[i].logError > panels[worst].logError) worst = i;
    }
    const { start, end, logError } = panels[worst];
    // A log of great size has few digits after its point, and needs few.
    const allowed = Math.log(tolerance) + Math.log1p(Math.abs(total)) + 1e-13 * Math.abs(total);
    if (logError === -Infinity || logError <= total + allowed || panels.length >= MOST_PANELS) return total;
    const x = (start[0] + end[0]) / 2;
    const middle: Mark = [x, logOf(x)];
    panels[worst] = panelOf(logOf, start, middle);
    panels.push(panelOf(logOf, middle, end));
  }
}
