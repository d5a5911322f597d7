/** The chart of the question, which fills in as its points arrive. */
import { type Figure, lineChart, type Row } from "../../core.js";
import { byId, setBusy, setText } from "../dom.js";
import { Plot } from "../plot.js";
import { chartOptionsOf, figureOf, type Question, settingName } from "../question.js";
import { attempt, numberAt } from "../settings.js";
import { nameOf } from "./axis-controls.js";
import type { Panel } from "./panel.js";

/** The chart, with a line at the current point. */
function liveFigure(question: Question, rows: Row[]): Figure {
  const { view, curves } = question;
  const options = chartOptionsOf(question);
  const x = numberAt(view.scenario, view.x);
  const guides = x === undefined || (options.logX && x === 0) ? [] : [{ x, label: settingName(view.x, x) }];
  const figure = figureOf(question, rows, guides);
  // The reader's zoom and hidden curves stay while the sliders move.
  figure.layout.uirevision = JSON.stringify([options, curves.map(({ label }) => label)]);
  return figure;
}

export function curvePanel(): Panel {
  const plot = new Plot("curve-plot", 380);
  return ({ question, curve: { rows, faults }, isCurveComplete }) => {
    const { view, curves, omissions } = question;
    const { value: figure, fault } = rows.length > 0 ? attempt(() => liveFigure(question, rows)) : {};
    const title = `${view.metrics.map(nameOf).join(" and ")} against ${nameOf(view.x)}`;
    if (figure) plot.show(figure, `${title}, for ${curves.map(({ label }) => label).join("; ")}`);
    setBusy("curve-plot", !isCurveComplete);
    byId("curve-plot").classList.toggle("stale", !figure);
    const more = faults.length > 1 ? `So are ${faults.length - 1} more points` : undefined;
    const notes = [fault && `This chart cannot be drawn: ${fault}`, ...omissions, faults[0], more];
    setText("curve-notes", notes.flatMap((note) => (note ? `${note}.` : [])).join("\n"));
  };
}

export function thresholdsPanel(): Panel {
  const plot = new Plot("thresholds-plot", 320);
  return ({ question: { view, curves }, thresholds }) => {
    byId("thresholds").hidden = !view.thresholds;
    const rows = thresholds.flatMap((answer, index) =>
      (answer?.value?.declareFreeAbove ?? []).map((upper, earlier) => ({
        label: curves[index].label,
        stage: earlier + 1,
        upper,
        lower: answer?.value?.declareBusyBelow[earlier] ?? null,
      })),
    );
    const without = curves.filter((_, index) => thresholds[index]?.fault).map(({ label }) => label);
    const note = `No thresholds that depend on the stage alone: ${without.join("; ")}.`;
    setText("thresholds-notes", without.length > 0 ? note : "");
    byId("thresholds-plot").hidden = rows.length === 0 && !thresholds.includes(undefined);
    setBusy("thresholds-plot", thresholds.includes(undefined));
    if (rows.length === 0) return;
    const y = { upper: "free above", lower: "busy below" };
    const figure = lineChart(rows, { x: "stage", y, yTitle: "Probability that it is free" });
    plot.show(figure, "The two thresholds of each programme, stage by stage");
  };
}
