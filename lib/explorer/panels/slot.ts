/** Watch one slot: its two charts, its story, and the buttons that step through it. */
import { resolveScenario } from "../../model/resolve-scenario.js";
import { schemeOf } from "../../schemes/catalogue.js";
import { byId, setBusy, setText } from "../dom.js";
import { Plot } from "../plot.js";
import type { SlotChoice } from "../view.js";
import type { Change, Panel, Recording } from "./panel.js";
import { sensorsFigure, sumFigure } from "./slot-charts.js";
import { lastFrameOf, ORDERED, storyOf } from "./slot-story.js";

const MILLISECONDS_A_FRAME = 1300;
/** A long slot plays faster, so as to end within about this time. */
const MILLISECONDS_A_SLOT = 12_000;

export function slotPanel(change: Change): Panel {
  const [sensorsPlot, sumPlot] = [new Plot("sensors-plot", 290), new Plot("sum-plot", 290)];
  const [truth, lie, slider] = ["truth", "lie", "frame"].map(byId<HTMLInputElement>);
  let frame = 0;
  let lastFrame = 0;
  let player: ReturnType<typeof setInterval> | undefined;

  const choose = (edit: (slot: SlotChoice) => Partial<SlotChoice>, recording?: Recording): void =>
    change(({ slot }) => ({ slot: { ...slot, step: undefined, ...edit(slot) } }), { recording });
  const pause = (): void => {
    clearInterval(player);
    player = undefined;
    setText("play", "Play");
  };
  const goTo = (step: number): void => {
    frame = Math.max(0, Math.min(lastFrame, step));
    if (frame === lastFrame) pause();
    choose(() => (frame < lastFrame ? { step: frame } : {}), "amend");
  };
  const play = (): void => {
    goTo(frame < lastFrame ? frame + 1 : 0);
    if (frame === lastFrame) return;
    player = setInterval(
      () => goTo(frame + 1),
      Math.min(MILLISECONDS_A_FRAME, MILLISECONDS_A_SLOT / lastFrame),
    );
    setText("play", "Pause");
  };
  const on = (id: string, event: string, act: () => void): void =>
    byId(id).addEventListener(event, () => {
      pause();
      act();
    });
  byId("play").addEventListener("click", () => (player === undefined ? play() : pause()));
  addEventListener("popstate", pause);
  on("previous", "click", () => goTo(frame - 1));
  on("next", "click", () => goTo(frame < lastFrame ? frame + 1 : 0));
  on("frame", "input", () => goTo(slider.valueAsNumber));
  on("another", "click", () => choose(({ seed }) => ({ seed: (seed + 1) % Number.MAX_SAFE_INTEGER })));
  on("truth", "change", () => choose(() => ({ truth: truth.value as SlotChoice["truth"] })));
  on("lie", "change", () => choose(() => ({ lie: lie.checked })));

  return ({ question: { view, curves }, slot: answer }) => {
    truth.value = view.slot.truth;
    lie.checked = view.slot.lie;
    setText("slot-scheme", curves[0].label);
    setBusy("slot-plots", !answer);
    byId("slot-plots").classList.toggle("stale", !answer?.value);
    if (answer?.fault) setText("story", `This slot cannot be drawn: ${answer.fault}.`);
    if (!answer?.value) return;

    const { trace } = answer.value;
    const scenario = resolveScenario(view.scenario);
    lastFrame = lastFrameOf(trace);
    frame = Math.min(view.slot.step ?? lastFrame, lastFrame);
    const heard = Math.max(0, frame - ORDERED);
    slider.max = String(lastFrame);
    slider.valueAsNumber = frame;
    setText("story", storyOf(answer.value, frame, schemeOf(scenario).order === "ranked"));
    sensorsPlot.show(sensorsFigure(trace, heard, frame >= ORDERED), `Each sensor’s LLR, with ${heard} heard`);
    sumPlot.show(sumFigure(trace, heard, scenario.maxReports), "The running sum between the two thresholds");
  };
}
