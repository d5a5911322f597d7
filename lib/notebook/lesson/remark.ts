// What a lesson says under a cell: a few bold words, and then lines of plain text or of links.
import { htmlText } from "../../report/html/page.js";
import { markdownText } from "../../report/markdown.js";
import { display, inNotebook, NOT_MATHEMATICS } from "../display.js";

/** Plain text, and the URL that it leads to. */
export interface Link {
  text: string;
  address: string;
}

type Line = string | readonly Link[];

/** Shows a remark. It is HTML as well, because Notebook 6 leaves Markdown raw in a notebook that it does not trust. */
export function remark(lead: string, ...lines: Line[]): void {
  const markdown = `**${markdownText(lead)}** ${lines.map(asMarkdown).join("  \n")}`;
  const html = `<p class="${NOT_MATHEMATICS}"><b>${htmlText(lead)}</b> ${lines.map(asHtml).join("<br>")}</p>`;
  const data = { "text/html": html, "text/markdown": markdown, "text/plain": markdown };
  if (inNotebook()) display({ data, metadata: {} });
  else console.log(markdown);
}

function asMarkdown(line: Line): string {
  if (typeof line === "string") return markdownText(line);
  return line.map(({ text, address }) => `[${markdownText(text)}](<${address}>)`).join(" · ");
}

function asHtml(line: Line): string {
  if (typeof line === "string") return htmlText(line);
  return line.map(({ text, address }) => `<a href="${htmlText(address)}">${htmlText(text)}</a>`).join(" · ");
}
