/** The two charts of a slot, once so many of its reports have been heard. */
import { barChart, type Figure, lineChart, type Trace } from "../../core.js";
import type { Attributes } from "../../report/figure.js";

/** Safe for colour-blind readers. */
const COLOURS = { busy: "#D55E00", free: "#0072B2", silent: "#C8C8C8", ink: "#1a1a1a" };

/** An axis that holds these values and 0, with room to spare on both sides. */
function rangeFor(values: readonly number[]): [number, number] {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const spare = 0.2 * (high - low) || 1;
  return [low - spare, high + spare];
}

/** Those that reported, in their order; then the others, surest first. */
function inOrder({ sensors, steps }: Trace): Trace["sensors"] {
  const reporters = [...new Set(steps.map(({ sensor }) => sensor))];
  const others = sensors.filter(({ sensor }) => !reporters.includes(sensor));
  others.sort((a, b) => Number(b.present) - Number(a.present) || Math.abs(b.llr) - Math.abs(a.llr));
  return [...reporters.map((sensor) => sensors[sensor]), ...others];
}

/** Every sensor's LLR. Those that have been heard are coloured by what they point to. */
export function sensorsFigure(trace: Trace, heard: number, areOrdered: boolean): Figure {
  const sensors = areOrdered ? inOrder(trace) : trace.sensors;
  const reporters = trace.steps.slice(0, heard).map(({ sensor }) => sensor);
  const lost = heard === trace.steps.length ? (trace.lost ?? []).map(({ sensor }) => sensor) : [];
  const rows = sensors.map(({ llr }, place) => ({ place, llr }));
  const figure = barChart(rows, {
    x: "place",
    y: "llr",
    xTitle: areOrdered ? "Sensor, in order of reporting" : "Sensor",
    yTitle: "← free    LLR    busy →",
    yRange: rangeFor(sensors.map(({ llr }) => llr)),
  });
  const colourOf = ({ sensor, llr, present }: Trace["sensors"][number]): string => {
    if (reporters.includes(sensor)) return llr > 0 ? COLOURS.busy : COLOURS.free;
    return present ? COLOURS.silent : "#ffffff";
  };
  Object.assign(figure.data[0], {
    marker: { color: sensors.map(colourOf), line: { color: "#777777", width: sensors.length > 40 ? 0 : 1 } },
    text: sensors.map(({ sensor, lies }) => (lies ? "<b>lies</b>" : lost.includes(sensor) ? "lost" : "")),
    textposition: "outside",
    constraintext: "none",
    hovertemplate: "%{y:.4~g}<extra></extra>",
  });
  const named = rows.filter(({ place }) => place % Math.ceil(rows.length / 12) === 0);
  Object.assign(figure.layout.xaxis, {
    tickmode: "array",
    tickvals: named.map(({ place }) => place),
    ticktext: named.map(({ place }) => String(sensors[place].sensor)),
    tickangle: 0,
  });
  Object.assign(figure.layout, { showlegend: false, dragmode: false });
  return figure;
}

/** Whether a threshold lies on the near side of an edge, which is above or below 0. */
function isWithin(threshold: number | null, edge: number): boolean {
  return threshold !== null && threshold / edge < 1;
}

/** Shades where the centre would stop, from each stage's threshold to an edge of the chart. */
function stopRegion(
  steps: Trace["steps"],
  key: "freeBelow" | "busyAbove",
  edge: number,
  colour: string,
): Attributes {
  const stopping = steps.filter((step) => isWithin(step[key], edge));
  const outline = stopping.flatMap((step) => [-0.5, 0.5].map((side) => [step.stage + side, step[key]]));
  const corners =
    outline.length > 0 ? [[outline[0][0], edge], ...outline, [outline[outline.length - 1][0], edge]] : [];
  return {
    type: "scatter",
    mode: "lines",
    x: corners.map(([x]) => x),
    y: corners.map(([, y]) => y),
    fill: "toself",
    fillcolor: `${colour}38`,
    line: { color: colour, width: 1.5 },
    hoverinfo: "skip",
  };
}

/** The first thresholds can be so far out that the sum would look flat. They then come in from beyond the chart. */
function sumRange(steps: Trace["steps"]): [number, number] {
  const sums = steps.map(({ sum }) => sum);
  const thresholds = steps.map(({ freeBelow, busyAbove }) => [freeBelow ?? 0, busyAbove ?? 0]);
  const farthest = 3 * Math.max(0, ...sums.map(Math.abs));
  const near = thresholds.flat().filter((threshold) => Math.abs(threshold) <= farthest);
  return rangeFor([...sums, ...near, ...(thresholds.at(-1) ?? [])]);
}

/** The running sum between the two thresholds. The axes are those of the whole slot, so they hold still. */
export function sumFigure({ steps, decision }: Trace, heard: number, maxReports: number): Figure {
  const [bottom, top] = sumRange(steps);
  const last = Math.max(steps.length, Math.min(maxReports, 2 * steps.length + 4));
  const soFar = steps.slice(0, heard);
  const rows = [{ stage: 0, sum: 0 }, ...soFar.map(({ stage, sum }) => ({ stage, sum }))];
  const figure = lineChart(rows, {
    x: "stage",
    y: "sum",
    xTitle: "Reports heard",
    yTitle: "Running sum",
    xRange: [-0.3, last + 0.5],
    yRange: [bottom, top],
  });
  const marker = { color: COLOURS.ink, size: last > 30 ? 3 : 8 };
  Object.assign(figure.data[0], { line: { color: COLOURS.ink, width: 2.5 }, marker, mode: "lines+markers" });
  figure.data.unshift(
    stopRegion(soFar, "busyAbove", 2 * top, COLOURS.busy),
    stopRegion(soFar, "freeBelow", 2 * bottom, COLOURS.free),
  );
  /** Inside a region's first corner, or before the region if that is narrow. */
  const caption = (key: "freeBelow" | "busyAbove", text: string, y: 0 | 1): Attributes[] => {
    const first = soFar.find((step) => isWithin(step[key], y ? top : bottom))?.stage;
    if (first === undefined) return [];
    const anchors = { xanchor: first > last / 2 ? "right" : "left", yanchor: y ? "top" : "bottom" };
    return [{ text, x: first - 0.5, y, yref: "paper", showarrow: false, borderpad: 3, ...anchors }];
  };
  const end = rows[rows.length - 1];
  const verdict = {
    text: `<b>“${decision}”</b>`,
    x: end.stage,
    y: end.sum,
    ax: end.stage < 0.8 * last ? 52 : -52,
    ay: end.stage < 0.8 * last ? 0 : 24 * Math.sign(end.sum),
    standoff: 6,
  };
  const annotations = [
    ...caption("busyAbove", "stop: busy", 1),
    ...caption("freeBelow", "stop: free", 0),
    ...(heard === steps.length ? [verdict] : []),
  ];
  Object.assign(figure.layout.xaxis, { tickmode: "linear", tick0: 0, dtick: Math.ceil(last / 10) });
  Object.assign(figure.layout, { annotations, showlegend: false, dragmode: false });
  return figure;
}
