import { expect, test } from "vitest";
import { mapChart } from "../../dist/index.js";
import { renderSvg } from "../../dist/report/render/svg.js";
import { expectRefusal, mapped, select } from "./samples.js";

test.each(["column", "slide"])(
  "a map has equal scales, and the brightest sensor reports most (%s)",
  async (preset) => {
    const svg = await renderSvg(mapChart(mapped), preset);
    const marks = select(svg, ".scatterlayer .point").map((point) => {
      const [x, y] = point
        .getAttribute("transform")
        .match(/[\d.]+/g)
        .map(Number);
      return { x, y, fill: /fill: ([^;]*)/.exec(point.getAttribute("style"))[1] };
    });
    expect(marks).toHaveLength(mapped.perSensor.length + 1);
    const primary = marks.at(-1);
    const brightest = marks.find(({ fill }) => fill === "rgb(254, 232, 56)");
    // That sensor is 40 east and 10 north of the primary.
    expect((brightest.x - primary.x) / (primary.y - brightest.y)).toBeCloseTo(4, 1);
    expect(select(svg, ".cbtitle")[0].textContent).toBe("Probability of reporting");
    expect(select(svg, ".legendtext").map((text) => text.textContent)).toEqual(["Primary"]);
  },
);

test("of two sensors at one spot, the larger mark is beneath", () => {
  const [beneath, above] = mapChart(mapped).data;
  expect([beneath.x, beneath.y, beneath.marker.color]).toEqual([[-5], [2], [0.2]]);
  expect(beneath.marker.size).toBeGreaterThan(above.marker.size);
});

const { scenario, perSensor } = mapped;

test("a sensor with no value is white, not the colour of the least", async () => {
  const svg = await renderSvg(mapChart({ scenario, perSensor: [perSensor[0], { sensor: 1, x: 1, y: 1 }] }));
  expect(select(svg, ".scatterlayer .point")[1].getAttribute("style")).toContain("fill: rgb(255, 255, 255)");
});

const area = { primary: [0, 0], area: { centre: [0, 0], radius: 5 } };

test.each([
  [{ scenario: { map: area }, perSensor: [{ sensor: 0 }] }, {}, /needs map.positions: with map.area/],
  [{ scenario: {}, perSensor }, {}, /scenario.map must be a map/],
  [{ scenario }, {}, /perSensor: true/],
  [{ scenario, perSensor: [{ x: 1 }] }, {}, /perSensor\[0\] must be two finite numbers/],
  [Promise.resolve(mapped), {}, /awaited \(got a promise\)/],
  [mapped, { color: "report" }, /color must be a column.*"reportProbability"/],
  [mapped, { colour: "x" }, /did you mean "color"/],
  [mapped, { colorRange: [1, 1] }, /colorRange must be two different numbers/],
])("a map that cannot be drawn is refused (%#)", (result, options, message) =>
  expectRefusal(() => mapChart(result, options), message),
);
