// Progress bars with a time remaining, for a notebook or a terminal.
import { type ProgressListener, setDefaultProgress } from "../evaluation/default-progress.js";
import { mustBe } from "../input/input-error.js";
import { type Display, display, inNotebook, updateDisplay } from "./display.js";

const WIDTH = 20;
const REDRAW_SECONDS = 0.1;
/** Shorter work needs no estimate of its time, and no bar unless one was asked for. */
const LONG_SECONDS = 2;

/** Draws a bar. `remaining` is empty until there is an estimate, and at the end. */
type Draw = (percent: number, remaining: string) => void;

/** What a bar's output says of itself: the label of one that is saved, or that it is not to be saved. */
interface BarMark {
  progress?: string;
  temporary?: true;
}

/**
 * A progress bar, as a function to pass as `onProgress` or to call with the fraction done, from 0 to 1.
 * It redraws in place in a notebook or a terminal, with the time remaining, and is silent when standard
 * error is a file or a pipe.
 *
 * @example await evaluate({ sensors: 20 }, { slots: 1e8, onProgress: progressBar("Simulating") })
 */
export function progressBar(label: string): (fraction: number) => void {
  if (typeof label !== "string") throw mustBe("label", "text", label);
  return paced(inNotebook() ? notebookBar(label) : terminalBar(label));
}

setDefaultProgress(() => (inNotebook() ? paced(temporaryBar()) : undefined));

/** An output as a saved notebook keeps it, whatever the timing: a bar is full, and a temporary one is gone. */
export function withProgressFinished(content: Display): Display | undefined {
  const { progress, temporary } = (content.metadata["ordered-sensing"] ?? {}) as BarMark;
  if (temporary) return undefined;
  return progress === undefined ? content : barDisplay(barText(progress, 100, ""), { progress });
}

/** A bar as it stays when its cell has ended: it promises no time, and a temporary one is blank. Undefined for any other output. */
export function withProgressHalted({ data, metadata }: Display): Display | undefined {
  const mark = metadata?.["ordered-sensing"] as BarMark | undefined;
  if (!mark) return undefined;
  return barDisplay(mark.temporary ? "" : String(data["text/plain"]).replace(/%, about [^%]*$/, "%"), mark);
}

/** Redraws only when there is something new to say, and not too often. */
export function paced(draw: Draw): ProgressListener {
  const now = () => performance.now() / 1000;
  let first: { fraction: number; time: number } | undefined;
  let shown = { percent: 0, remaining: "", time: -Infinity };
  const started = now();
  return (fraction) => {
    if (!Number.isFinite(fraction)) throw mustBe("fraction", "a number from 0 to 1", fraction);
    const time = now();
    // The pace is measured from the first report, which leaves out a design, or work that was resumed.
    first ??= { fraction, time };
    const percent = Math.min(100, Math.max(0, Math.floor(100 * fraction + 1e-9)));
    if (percent < 100 && time - shown.time < REDRAW_SECONDS) return;
    const canTell = percent < 100 && fraction > first.fraction && time - started >= LONG_SECONDS;
    const secondsLeft = ((time - first.time) * (1 - fraction)) / (fraction - first.fraction);
    const remaining = canTell ? `about ${duration(secondsLeft)} left` : "";
    if (percent === shown.percent && remaining === shown.remaining) return;
    shown = { percent, remaining, time };
    draw(percent, remaining);
  };
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 90 * 60) return `${Math.round(seconds / 60)} min`;
  return seconds < 48 * 3600 ? `${(seconds / 3600).toFixed(1)} h` : `${Math.round(seconds / 86_400)} days`;
}

function notebookBar(label: string): Draw {
  const id = crypto.randomUUID();
  const bar = (percent: number, remaining: string) =>
    barDisplay(barText(label, percent, remaining), { progress: label });
  display(bar(0, ""), id);
  return (percent, remaining) => updateDisplay(bar(percent, remaining), id);
}

/** Appears once the work has proved long, and is blanked at its end: Jupyter cannot remove one output. */
function temporaryBar(): Draw {
  let id: string | undefined;
  return (percent, remaining) => {
    const bar = barDisplay(percent < 100 ? barText("Working", percent, remaining) : "", { temporary: true });
    if (id) updateDisplay(bar, id);
    else if (remaining) {
      id = crypto.randomUUID();
      display(bar, id);
    }
  };
}

function terminalBar(label: string): Draw {
  let widest = 0;
  return (percent, remaining) => {
    if (!process.stderr.isTTY) return;
    const text = barText(label, percent, remaining).padEnd(widest);
    widest = text.length;
    process.stderr.write(`\r${text}${percent < 100 ? "" : "\n"}`);
  };
}

function barDisplay(text: string, mark: BarMark): Display {
  return { data: { "text/plain": text }, metadata: { "ordered-sensing": mark } };
}

function barText(label: string, percent: number, remaining: string): string {
  const bar = "█".repeat(Math.floor((WIDTH * percent) / 100)).padEnd(WIDTH, "░");
  return `${label} ${bar} ${String(percent).padStart(3)}%${remaining && `, ${remaining}`}`;
}
