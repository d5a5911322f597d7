import { mustBe } from "../input/input-error.js";
import { type Display, display, inNotebook, updateDisplay } from "./display.js";

const WIDTH = 20;
const REDRAW_MILLISECONDS = 100;

/**
 * A progress bar, as a function to pass as `onProgress` or to call with the fraction done, from 0 to 1.
 * It redraws in place in a notebook or a terminal, and is silent when standard error is a file or a pipe.
 *
 * @example await evaluate({ sensors: 20 }, { slots: 1e8, onProgress: progressBar("Simulating") })
 */
export function progressBar(label: string): (fraction: number) => void {
  if (typeof label !== "string") throw mustBe("label", "text", label);
  const draw = inNotebook() ? notebookBar(label) : terminalBar(label);
  let shownPercent = 0;
  let shownAt = -Infinity;
  return (fraction) => {
    if (!Number.isFinite(fraction)) throw mustBe("fraction", "a number from 0 to 1", fraction);
    const percent = Math.min(100, Math.max(0, Math.floor(100 * fraction + 1e-9)));
    if (percent === shownPercent) return;
    if (percent < 100 && performance.now() - shownAt < REDRAW_MILLISECONDS) return;
    shownPercent = percent;
    shownAt = performance.now();
    draw(percent);
  };
}

/** An output as a finished cell keeps it. A bar is stored full, since its last redraw depends on timing. */
export function withProgressFinished(content: Display): Display {
  const label = (content.metadata["ordered-sensing"] as { progress?: string } | undefined)?.progress;
  return label === undefined ? content : barDisplay(label, 100);
}

function notebookBar(label: string): (percent: number) => void {
  const id = crypto.randomUUID();
  display(barDisplay(label, 0), id);
  return (percent) => updateDisplay(barDisplay(label, percent), id);
}

function terminalBar(label: string): (percent: number) => void {
  return (percent) => {
    if (process.stderr.isTTY)
      process.stderr.write(`\r${barText(label, percent)}${percent < 100 ? "" : "\n"}`);
  };
}

function barDisplay(label: string, percent: number): Display {
  return {
    data: { "text/plain": barText(label, percent) },
    metadata: { "ordered-sensing": { progress: label } },
  };
}

function barText(label: string, percent: number): string {
  const bar = "█".repeat(Math.floor((WIDTH * percent) / 100)).padEnd(WIDTH, "░");
  return `${label} ${bar} ${String(percent).padStart(3)}%`;
}
