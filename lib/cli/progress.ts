/** A command's progress: a bar on a terminal, and a line now and then in a log, such as a cluster job's. */
import type { ProgressListener } from "../evaluation/default-progress.js";
import { paced, progressBar } from "../notebook/progress.js";

/** A log gets its first line after this long, so a short run stays silent. The gaps then double. */
const FIRST_LINE_SECONDS = 30;
const LONGEST_GAP_SECONDS = 600;

export function commandProgress(label: string): ProgressListener {
  if (process.stderr.isTTY) return progressBar(label);
  const started = performance.now();
  let due = FIRST_LINE_SECONDS;
  return paced((percent, remaining) => {
    const seconds = (performance.now() - started) / 1000;
    if (seconds < due || !remaining) return;
    due = seconds + Math.min(seconds, LONGEST_GAP_SECONDS);
    console.error(`${label}: ${percent}%, ${remaining}`);
  });
}
