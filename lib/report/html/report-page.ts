// The report: every published figure and every claim, on one offline page.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../input/input-error.js";
import { type ClaimsRecord, readClaims, splitClaims, tally } from "../claims.js";
import { type FigureRecord, headingOf, readFigures } from "../publish.js";
import { isRecord } from "../rows.js";
import { htmlPage, htmlText, plotHtml } from "./page.js";

const STYLE = `
h1 { line-height: 1.2; }
h2 { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid #ddd; font-size: 1.2rem; }
nav ul { columns: 20rem; padding: 0; list-style: none; }
nav a { display: inline-block; padding: 0.15rem 0; }
figure { margin: 0; }
figcaption { margin: 0.75rem 0; }
dl { display: flex; flex-wrap: wrap; gap: 0.4rem; font-size: 0.875rem; }
dl div { min-width: 0; padding: 0.15rem 0.5rem; border-radius: 0.25rem; background: #f1f1f1; }
dt, dd { display: inline; margin: 0; }
dt { color: #555; }
table { width: 100%; border-collapse: collapse; font-size: 0.9375rem; }
th, td { padding: 0.5rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; }
td:nth-child(-n + 2) { overflow-wrap: anywhere; }
th:nth-child(-n + 2) { width: 35%; }
td small { display: block; color: #555; }
.holds { color: #00664b; }
.holds-with-conditions { color: #855500; font-weight: 600; }
.does-not-hold { color: #a83800; font-weight: 600; }
@media (max-width: 40rem) {
  thead { display: none; }
  table, tbody, tr, td { display: block; }
  tr { padding: 0.6rem 0; border-bottom: 1px solid #ddd; }
  td { padding: 0.1rem 0; border: 0; }
  td[data-heading]::before { content: attr(data-heading) ": "; color: #555; font-weight: 400; }
}
@media print { section { break-inside: avoid; } nav { display: none; } }
`;

const SUBJECT = `A secondary network may use a radio channel only while its owner, the primary user, leaves it free.
In each time slot, <i>M</i> sensors listen to the channel. They report to a fusion centre in order, the surest first, and
after at most <i>K</i> reports the centre declares the channel free or busy. A <em>scheme</em> is its rule for when to
stop and what to declare. Stopping early leaves more of the slot for data, and risks more errors.`;

const PAPER = `The paper that sets this out is Hesham, Sultan and Nafie's <a href="https://arxiv.org/abs/1105.6120">Distributed
Spectrum Sensing with Sequential Ordered Transmissions to a Cognitive Fusion Center</a> (arXiv:1105.6120).
A heading with a number is that figure of the paper, computed again from its model.`;

const USE = `Point at a curve for its values, and click a name in the legend to hide its curve.
Under each figure are its parameters and its data. The page needs no network.`;

/** One self-contained page with every figure and claim recorded under a root. */
export async function reportPage(root: string, title: string): Promise<string> {
  const [figures, claims] = await Promise.all([readFigures(root), readClaims(root)]);
  if (figures.length + claims.length === 0) {
    const advice = 'run "ordered-sensing figures" first, or name their folder with --from';
    throw new InputError(`there are no published figures in ${root}: ${advice}`);
  }
  const tables = claimsSections(claims, figures);
  const contents = [
    ...figures.map((figure) => linkTo(figure.name, headingOf(figure))),
    ...tables.map(({ id, heading }) => `<a href="#${id}">${heading}</a>`),
  ];
  const body = [
    `<h1>${htmlText(title)}</h1>`,
    `<header>${introduction(figures, claims)}</header>`,
    `<nav aria-label="Contents"><ul>${contents.map((link) => `<li>${link}</li>`).join("")}</ul></nav>`,
    "<main>",
    ...(await Promise.all(figures.map((figure) => figureSection(figure, root)))),
    ...tables.map(({ id, heading, html }) => `<h2 id="${id}">${heading}</h2>\n${html}`),
    "</main>",
  ];
  return htmlPage(title, body.join("\n"), STYLE);
}

/** It speaks of the paper only where the page does. */
function introduction(figures: FigureRecord[], claims: ClaimsRecord[]): string {
  const citesPaper = figures.some(({ paperFigure }) => paperFigure) || splitClaims(claims).paper.length > 0;
  const paragraphs = [SUBJECT, citesPaper && PAPER, figures.length > 0 && USE];
  return paragraphs.map((text) => (text ? `<p>${text}</p>` : "")).join("");
}

function anchorOf(name: string): string {
  return `figure-${encodeURIComponent(name)}`;
}

function linkTo(name: string, text: string): string {
  return `<a href="#${anchorOf(name)}">${htmlText(text)}</a>`;
}

async function figureSection(record: FigureRecord, root: string): Promise<string> {
  const { name, caption, parameters, figure } = record;
  const csvPath = join(root, "data", `${name}.csv`);
  const csv = await readFile(csvPath).catch(() => {
    throw new InputError(`cannot read ${csvPath}, the data of a published figure: run its notebook again`);
  });
  const settings = flattened(parameters).map(
    ([key, value]) => `<div><dt>${htmlText(key)}</dt> <dd>${htmlText(value)}</dd></div>`,
  );
  const file = htmlText(`${name}.csv`);
  return `<section id="${anchorOf(name)}">
<h2>${htmlText(headingOf(record))}</h2>
<figure>${plotHtml(figure, name)}<figcaption>${htmlText(caption)}</figcaption></figure>
${settings.length > 0 ? `<dl aria-label="Parameters">${settings.join("")}</dl>` : ""}
<p><a download="${file}" href="data:text/csv;charset=utf-8;base64,${csv.toString("base64")}">Download ${file}</a></p>
</section>`;
}

/** Nested parameters under dotted keys, as a sweep names them. */
function flattened(parameters: Record<string, unknown>, prefix = ""): [string, string][] {
  const text = (value: unknown): string => (typeof value === "string" ? value : JSON.stringify(value));
  return Object.entries(parameters).flatMap(([key, value]): [string, string][] =>
    isRecord(value)
      ? flattened(value, `${prefix}${key}.`)
      : [[prefix + key, [value].flat().map(text).join(", ")]],
  );
}

/** The paper's statements, and apart from them the notebooks' own checks. */
function claimsSections(
  records: ClaimsRecord[],
  figures: FigureRecord[],
): Record<"id" | "heading" | "html", string>[] {
  const { paper, others } = splitClaims(records);
  const conditions =
    "<em>Holds with conditions</em> means true in some of the cases tried, or on one reading.";
  const sections = [
    {
      id: "claims",
      heading: "What the paper says",
      note: `Its statements are in our words. ${conditions}`,
      part: paper,
    },
    { id: "checks", heading: "Checks", note: "These are the notebooks' own.", part: others },
  ];
  return sections
    .filter(({ part }) => part.length > 0)
    .map(({ note, part, ...section }) => ({
      ...section,
      html: `<p>${note} ${tally(part)}</p>\n${claimsTable(part, figures)}`,
    }));
}

function claimsTable(records: ClaimsRecord[], figures: FigureRecord[]): string {
  const lines = records.flatMap(({ name, claims }) => {
    const figure = figures.find((each) => each.name.startsWith(name));
    const source = figure ? linkTo(figure.name, headingOf(figure)) : htmlText(name);
    return claims.map(
      ({ claim, where, computed, verdict }) => `<tr>
<td>${htmlText(claim)}${where ? `<small>${htmlText(where)}</small>` : ""}</td>
<td data-heading="Computed">${htmlText(String(computed))}</td>
<td data-heading="Verdict" class="${verdict.replaceAll(" ", "-")}">${verdict}</td>
<td data-heading="See">${source}</td></tr>`,
    );
  });
  return `<table>
<thead><tr><th>Statement</th><th>Computed</th><th>Verdict</th><th>See</th></tr></thead>
<tbody>${lines.join("\n")}</tbody>
</table>`;
}
