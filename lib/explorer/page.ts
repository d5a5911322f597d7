/** Holds the view, and keeps the address, the workers and the panels in step with it. */
import { platform } from "#platform";
import { Answers } from "./compute/answers.js";
import type { Workers } from "./compute/workers.js";
import { byId, setBusy, setText } from "./dom.js";
import { axisControls, showMetrics } from "./panels/axis-controls.js";
import { curvePanel, thresholdsPanel } from "./panels/curve.js";
import type { Change } from "./panels/panel.js";
import { pointTable } from "./panels/point-table.js";
import { scenarioControls } from "./panels/scenario-controls.js";
import { schemeControls } from "./panels/scheme-controls.js";
import { slotPanel } from "./panels/slot.js";
import { takeAwayPanel } from "./panels/take-away.js";
import { type Question, questionOf } from "./question.js";
import { attempt } from "./settings.js";
import { OPENING } from "./starting-points.js";
import { addressOf, checkedView, viewAt } from "./view.js";

const FAULTS = ["link-fault", "fault", "json-fault", "values-fault"];
/** Drawing a chart takes the page's own thread, so while points still arrive it waits this many milliseconds. */
const BETWEEN_DRAWINGS = 200;

export function openPage(workers: Workers): void {
  let answers: Answers;

  const change: Change = (edit, { recording = "step", faultIn = "fault", typedIn } = {}) => {
    const { view } = answers.question;
    const { value: question, fault } = attempt(() => questionOf(checkedView({ ...view, ...edit(view) })));
    if (!question) {
      // What was typed stays to be mended. A slider or a menu goes back.
      if (!typedIn) syncControls();
      setText(faultIn, fault);
      byId(faultIn).scrollIntoView({ block: "nearest" });
      return;
    }
    ask(question, typedIn);
    const address = addressOf(question.view);
    if (recording === "none" || address === (location.hash || addressOf(OPENING.view))) return;
    history[recording === "step" ? "pushState" : "replaceState"](null, "", address);
  };

  const [syncScenario, syncSchemes, syncAxes] = [
    scenarioControls(change),
    schemeControls(change),
    axisControls(change),
  ];
  const quickPanels = [pointTable(), showMetrics, takeAwayPanel()];
  const chartPanels = [curvePanel(), slotPanel(change), thresholdsPanel()];

  function syncControls(typedIn?: HTMLElement): void {
    const { view } = answers.question;
    syncScenario(view.scenario, typedIn);
    syncSchemes(view);
    syncAxes(view, typedIn);
  }

  function ask(question: Question, typedIn?: HTMLElement): void {
    answers = new Answers(question, workers);
    for (const id of FAULTS) setText(id, "");
    for (const id of ["curve-plot", "slot-plots"]) setBusy(id, true);
    syncControls(typedIn);
    refresh();
  }

  let drawing: ReturnType<typeof setTimeout> | undefined;
  let hasChart = false;
  async function drawCharts(): Promise<void> {
    drawing = undefined;
    hasChart ||= answers.curve.rows.length > 0;
    for (const show of chartPanels) {
      show(answers);
      await platform.letEventsThrough();
    }
  }

  function refresh(): void {
    const { progress } = workers;
    Object.assign(byId<HTMLProgressElement>("progress"), { value: progress, hidden: progress === 1 });
    for (const show of quickPanels) show(answers);
    // Plotly follows this script in the page.
    if (document.readyState === "loading") return;
    const isUrgent = progress === 1 || !hasChart;
    if (isUrgent) clearTimeout(drawing);
    else if (drawing !== undefined) return;
    drawing = setTimeout(drawCharts, isUrgent ? 0 : BETWEEN_DRAWINGS);
  }

  function followAddress(): void {
    const { hash } = location;
    const { value: question, fault } = attempt(() => questionOf(hash ? viewAt(hash) : OPENING.view));
    if (question || !answers) ask(question ?? questionOf(OPENING.view));
    if (!question)
      setText("link-fault", `This link cannot be opened, so the page shows another view: ${fault}.`);
  }

  workers.onNews = refresh;
  addEventListener("popstate", followAddress);
  addEventListener("DOMContentLoaded", refresh);
  followAddress();
}
