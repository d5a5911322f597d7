// What a lesson says under a cell: a few bold words, and then plain text.
import { htmlText } from "../../report/html/page.js";
import { markdownText } from "../../report/markdown.js";
import { display, inNotebook, NOT_MATHEMATICS } from "../display.js";

/** Shows a remark. It is HTML as well, because Notebook 6 leaves Markdown raw in a notebook that it does not trust. */
export function remark(lead: string, ...lines: string[]): void {
  const markdown = `**${markdownText(lead)}** ${lines.map(markdownText).join("  \n")}`;
  const html = `<p class="${NOT_MATHEMATICS}"><b>${htmlText(lead)}</b> ${lines.map(htmlText).join("<br>")}</p>`;
  const data = { "text/html": html, "text/markdown": markdown, "text/plain": markdown };
  if (inNotebook()) display({ data, metadata: {} });
  else console.log(markdown);
}
