import { JSDOM } from "jsdom";
import { expect } from "vitest";
import { InputError, lineChart } from "../../dist/index.js";

/** Text that HTML, Plotly, LaTeX, Markdown or a spreadsheet would like to interpret. */
export const awkward = [
  "<script>alert(1)</script>",
  "=1+1",
  "50%_a&b",
  "<b>x</b> &lt; $y$ %{y}",
  "a|b \\ {#} γ₁",
];

/** Made-up error curves that fall to 1e-15. The first two coincide. */
export const errorRows = Object.entries({
  "Block MAP": 0.15,
  "Modified B&S": 0.15,
  "DP (error)": 0.08,
}).flatMap(([label, slope]) =>
  [10, 20, 40, 70, 100].map((sensors) => ({ sensors, label, errorProbability: 10 ** (-slope * sensors) })),
);

export function errorChart(options = {}) {
  const points = [
    { sensors: 10, errorProbability: 0.16, errorProbabilityLow: 0.1, errorProbabilityHigh: 0.25 },
    { sensors: 100, errorProbability: 0, errorProbabilityLow: 0, errorProbabilityHigh: 3e-6 },
  ].map((point) => ({ ...point, label: "DP (error)" }));
  const guides = [{ y: 1e-3, label: "target" }];
  return lineChart(errorRows, {
    x: "sensors",
    y: "errorProbability",
    logY: true,
    points,
    guides,
    ...options,
  });
}

export function awkwardChart() {
  const rows = awkward.flatMap((label, slope) => [1, 2, 3].map((x) => ({ label, x, y: slope * x })));
  return lineChart(rows, { x: "x", y: "y", title: awkward[0], xTitle: awkward[2], yTitle: awkward[1] });
}

const { DOMParser } = new JSDOM().window;

/** The elements of an SVG that match a selector. The SVG must be well-formed XML. */
export function select(svg: string, selector: string): Element[] {
  const document = new DOMParser().parseFromString(svg, "image/svg+xml");
  expect(document.querySelector("parsererror")?.textContent).toBeUndefined();
  return [...document.querySelectorAll(selector)];
}

/** Expects a one-line InputError with this message, thrown or rejected. */
export async function expectRefusal(action: () => unknown, message: RegExp) {
  const error = await (async () => action())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain("\n");
}

/** Made-up rows over three varied keys, in which every value says where it belongs. */
export const gridRows = ["Block MAP", "DP (error)"].flatMap((label, scheme) =>
  [-3, 0, 3].flatMap((snrDb) =>
    [0.001, 0.01].flatMap((reportCost) =>
      [8, 20, 100].map((sensors) => ({
        ...{ label, snrDb, reportCost, sensors },
        errorProbability: gridError(scheme, snrDb, reportCost, sensors),
        meanReports: 8 / (1 + scheme * sensors * reportCost),
      })),
    ),
  ),
);

export function gridError(scheme: number, snrDb: number, reportCost: number, sensors: number): number {
  return reportCost ** 3 + (1 + scheme) * 10 ** (-sensors * (0.05 + 0.01 * snrDb));
}

/** A made-up result on a map, with a sensor on the primary and two at one spot. */
export const mapped = {
  scenario: { map: { primary: [0, 0] } },
  perSensor: [
    [0, 0, 0.5],
    [40, 10, 0.9],
    [-5, 2, 0.1],
    [-5, 2, 0.2],
  ].map(([x, y, reportProbability], sensor) => ({ sensor, x, y, reportProbability })),
};

/** Twelve names of 40 characters. */
export const longNames = Array.from(
  { length: 12 },
  (_, i) => `Measured at the north campus roof, no ${10 + i}`,
);

/** Simulated errors of two schemes, of which the last three are zeros. */
export const barRows = ["OR", "AND"].flatMap((label, scheme) =>
  [5, 10, 20, 40].map((sensors) => {
    const errorProbability = sensors * (1 + scheme) < 40 ? 1 / sensors : 0;
    const errorProbabilityHigh = 1.5 * errorProbability || 3e-5;
    return {
      label,
      sensors,
      errorProbability,
      errorProbabilityLow: errorProbability / 2,
      errorProbabilityHigh,
    };
  }),
);
