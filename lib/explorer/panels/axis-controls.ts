/** The menus of the starting point and of the two axes, and the values along x. */
import { METRIC_NAMES } from "../../evaluation/metrics.js";
import { mustBe } from "../../input/input-error.js";
import { visibleText } from "../../report/chart/markup.js";
import { quantityName } from "../../report/chart/quantities.js";
import type { Answers } from "../compute/answers.js";
import { byId, onTyped, setOptions, setText } from "../dom.js";
import { axisKeys, KNOBS, usualValues } from "../knobs.js";
import { STARTING_POINTS } from "../starting-points.js";
import { PLAIN_VIEW, type View } from "../view.js";
import type { Change } from "./panel.js";

export const nameOf = (column: string): string => visibleText(quantityName(column));

function numbersIn(text: string): number[] | undefined {
  const words = text.split(/[\s,;]+/).filter((word) => word !== "");
  const stray = words.find((word) => !Number.isFinite(Number(word)));
  if (stray !== undefined) throw mustBe("each value", "a number", stray);
  return words.length > 0 ? words.map(Number) : undefined;
}

/** A view stays with its figure while the sliders move. */
function startingPointOf(view: View): number {
  const outline = ({ compare, metrics, x, scenario }: View): string =>
    JSON.stringify([compare, metrics, x, scenario.scheme]);
  return STARTING_POINTS.findIndex((point) => outline(point.view) === outline(view));
}

export function axisControls(change: Change): (view: View, typedIn?: HTMLElement) => void {
  const [start, metric, x, values, thresholds] = ["start", "metric", "x", "values", "show-thresholds"].map(
    byId<HTMLInputElement>,
  );
  start.addEventListener("change", () => {
    const point = STARTING_POINTS[Number(start.value)];
    change(() => ({ values: undefined, ...(point?.view ?? PLAIN_VIEW) }));
    if (point?.section) byId(point.section).scrollIntoView({ block: "nearest" });
  });
  metric.addEventListener("change", () => change(() => ({ metrics: metric.value.split(",") })));
  x.addEventListener("change", () => change(() => ({ x: x.value, values: undefined })));
  onTyped(values, () =>
    change(() => ({ values: numbersIn(values.value) }), { typedIn: values, faultIn: "values-fault" }),
  );
  thresholds.addEventListener("change", () => change(() => ({ thresholds: thresholds.checked })));

  return (view, typedIn) => {
    const index = startingPointOf(view);
    const figures = STARTING_POINTS.map(({ title }, place) => [String(place), title] as const);
    setOptions("start", [...figures, ["-1", "A question of your own"]], String(index));
    setText("start-note", STARTING_POINTS[index]?.note ?? "");
    const keyName = (key: string): string => (KNOBS.some((knob) => knob.key === key) ? nameOf(key) : key);
    setOptions(
      "x",
      axisKeys(view.scenario).map((key) => [key, keyName(key)]),
      view.x,
    );
    if (values !== typedIn) values.value = (view.values ?? usualValues(view.scenario, view.x)).join(", ");
    thresholds.checked = view.thresholds;
  };
}

/** Offers the metrics that the current point turned out to have. */
export function showMetrics({ question, current: [own] }: Answers): void {
  const chosen = question.view.metrics.join(",");
  const known = own?.value ? Object.keys(own.value.metrics) : METRIC_NAMES;
  const names = (value: string): string => value.split(",").map(nameOf).join(" and ");
  setOptions(
    "metric",
    [...new Set([...known, chosen])].map((value) => [value, names(value)]),
    chosen,
  );
}
