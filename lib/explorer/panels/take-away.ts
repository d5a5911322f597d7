/** From the page to real work: a link, a notebook cell, an experiment file, the rows and the chart. */
import { toCsv } from "../../report/csv.js";
import type { Answers } from "../compute/answers.js";
import { byId, element, setText } from "../dom.js";
import { svgOf } from "../plot.js";
import { chartOptionsOf, experimentOf, figureOf, type Question } from "../question.js";
import { addressOf } from "../view.js";
import type { Panel } from "./panel.js";

function experimentFile(question: Question): string {
  const { base, cases = [], vary } = experimentOf(question);
  const inLine = (value: unknown): string =>
    JSON.stringify(value, null, 1).replace(/\n */g, " ").replaceAll("[ ", "[").replaceAll(" ]", "]");
  const caseLines = cases.map((each) => `    ${inLine(each)}`).join(",\n");
  return `{\n  "base": ${inLine(base)},\n  "cases": [\n${caseLines}\n  ],\n  "vary": ${inLine(vary)}\n}`;
}

function notebookCell(question: Question): string {
  return [
    'import { lineChart, show, sweep } from "ordered-sensing";\n',
    `const rows = await sweep(${experimentFile(question)});`,
    `await show(lineChart(rows, ${JSON.stringify(chartOptionsOf(question))}));`,
  ].join("\n");
}

/** The text is shown too, since a browser may refuse the clipboard. */
async function copy(text: string, advice: string): Promise<void> {
  const field = byId<HTMLTextAreaElement>("copied");
  Object.assign(field, { value: text, hidden: false });
  try {
    await navigator.clipboard.writeText(text);
    setText("take-status", `Copied. ${advice}`);
  } catch {
    field.select();
    setText("take-status", `Copy the text below. ${advice}`);
  }
}

function save(download: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  setText("take-status", `Saved ${download}.`);
}

const ACTIONS: Record<string, (answers: Answers) => void | Promise<void>> = {
  "copy-link": ({ question }) =>
    copy(new URL(addressOf(question.view), location.href).href, "It opens this view."),
  "copy-cell": ({ question }) => copy(notebookCell(question), "Paste it into a notebook of ordered-sensing."),
  "copy-experiment": ({ question }) =>
    copy(
      experimentFile(question),
      "Save it as experiment.json, and run: npx ordered-sensing sweep experiment.json --out results",
    ),
  "save-csv": ({ curve }) => save("curve.csv", toCsv(curve.rows), "text/csv"),
  "save-svg": async ({ question, curve }) =>
    save("curve.svg", await svgOf(figureOf(question, curve.rows)), "image/svg+xml"),
};

export function takeAwayPanel(): Panel {
  let latest: Answers;
  for (const [id, act] of Object.entries(ACTIONS)) {
    byId(id).addEventListener("click", async () => {
      try {
        await act(latest);
      } catch (error) {
        setText("take-status", `That failed: ${(error as Error).message}.`);
      }
    });
  }
  return (answers) => {
    if (latest && answers !== latest) {
      setText("take-status", "");
      byId("copied").hidden = true;
    }
    latest = answers;
    // Half a curve must not pass for the whole.
    for (const id of ["save-csv", "save-svg"]) byId(id).disabled = !answers.isCurveComplete;
  };
}
