// The report: published figures and their claims, on one offline page.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../input/input-error.js";
import { visibleText } from "../chart/markup.js";
import { type ClaimsRecord, splitClaims, tally } from "../claims.js";
import { type FigureRecord, headingOf } from "../publish.js";
import { figureGroups } from "../summaries.js";
import { type Contents, figuresOf, readContents } from "./contents.js";
import { glossaryFor } from "./glossary.js";
import { htmlPage, htmlText, plotHtml } from "./page.js";
import { parameterList } from "./parameter-list.js";

/** A part of the page after the figures. */
type Section = Record<"id" | "heading" | "html", string>;

const STYLE = `
h1 { line-height: 1.2; }
h2 { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid #ddd; font-size: 1.2rem; }
nav ul { columns: 20rem; padding: 0; list-style: none; }
nav a { display: inline-block; padding: 0.15rem 0; }
figure { margin: 0; }
figcaption { margin: 0.75rem 0; }
nav p { margin-bottom: 0; font-weight: 600; }
.parameters { display: flex; flex-wrap: wrap; gap: 0.4rem; font-size: 0.875rem; }
.parameters div { min-width: 0; padding: 0.15rem 0.5rem; border-radius: 0.25rem; background: #f1f1f1; }
.parameters dt, .parameters dd { display: inline; margin: 0; }
.parameters dt { color: #555; }
.parameters dt::after { content: ":"; }
.glossary { display: grid; grid-template-columns: 11rem 1fr; gap: 0.4rem 1rem; font-size: 0.9375rem; }
.glossary dt { font-weight: 600; }
.glossary dd { margin: 0; }
summary { color: #0060a0; cursor: pointer; }
sub { line-height: 0; }
table { width: 100%; border-collapse: collapse; font-size: 0.9375rem; }
th, td { padding: 0.5rem; border-bottom: 1px solid #ddd; text-align: left; vertical-align: top; }
td:nth-child(-n + 2) { overflow-wrap: anywhere; }
th:nth-child(-n + 2) { width: 32%; }
td small { display: block; color: #555; }
.holds { color: #00664b; }
.holds-with-conditions { color: #855500; font-weight: 600; }
.does-not-hold { color: #a83800; font-weight: 600; }
@media screen and (max-width: 40rem) {
  .glossary { grid-template-columns: 1fr; }
  thead { display: none; }
  table, tbody, tr, td { display: block; }
  tr { padding: 0.6rem 0; border-bottom: 1px solid #ddd; }
  td { padding: 0.1rem 0; border: 0; }
  td[data-heading]::before { content: attr(data-heading) ": "; color: #555; font-weight: 400; }
}
@page { margin: 15mm; }
@media print {
  html { font-size: 10.5pt; }
  section, tr { break-inside: avoid; }
  h2 { break-after: avoid; }
  nav, details, .on-screen { display: none; }
}
`;

const SUBJECT = `A secondary network may use a radio channel only while its owner, the primary user, leaves it free.
In each time slot, <i>M</i> sensors listen to the channel. They report to a fusion centre in order, the surest first, and
after at most <i>K</i> reports the centre declares the channel free or busy. A <em>scheme</em> is its rule for when to
stop and what to declare. Stopping early leaves more of the slot for data, and risks more errors.`;

const PAPER = `The paper that sets this out is Hesham, Sultan and Nafie's <a href="https://arxiv.org/abs/1105.6120">Distributed
Spectrum Sensing with Sequential Ordered Transmissions to a Cognitive Fusion Center</a> (arXiv:1105.6120).
A heading with a number is that figure of the paper, computed again from its model.
The paper has two schemes. <em>Modified B&amp;S</em>, after Blum and Sadler, stops once no later report could change
the decision. <em>DP</em>, for dynamic programming, stops once another report is not worth its cost.`;

const USE = `Point at a curve for its values, and click a name in the legend to hide its curve.
Under each figure are its parameters and its data. The page needs no network.`;

/** One self-contained page of what was published under a root: all of it, or what some names choose. */
export async function reportPage(
  root: string,
  title: string,
  names: readonly string[] = [],
): Promise<string> {
  const contents = await readContents(root, names);
  const { figures, claims } = contents;
  const sections = [...claimsSections(claims, figures), ...glossarySection(contents)];
  const body = [
    `<h1>${htmlText(title)}</h1>`,
    `<header>${introduction(contents, sections)}</header>`,
    navigation(figures, sections),
    "<main>",
    ...(await Promise.all(figures.map((figure) => figureSection(figure, root)))),
    ...sections.map(({ id, heading, html }) => `<h2 id="${id}">${heading}</h2>\n${html}`),
    "</main>",
  ];
  return htmlPage(title, body.join("\n"), STYLE);
}

/** It speaks of the paper only where the page does. */
function introduction({ figures, claims }: Contents, sections: Section[]): string {
  const citesPaper = figures.some(({ paperFigure }) => paperFigure) || splitClaims(claims).paper.length > 0;
  const paragraphs = [`<p>${SUBJECT}</p>`];
  if (citesPaper) paragraphs.push(`<p>${PAPER}</p>`);
  if (sections.some(({ id }) => id === "glossary"))
    paragraphs.push('<p>Every name and symbol is explained <a href="#glossary">at the end</a>.</p>');
  if (figures.length > 0) paragraphs.push(`<p class="on-screen">${USE}</p>`);
  return paragraphs.join("");
}

function navigation(figures: FigureRecord[], sections: Section[]): string {
  const list = (links: string[]): string => `<ul>${links.map((link) => `<li>${link}</li>`).join("")}</ul>`;
  const groups = figureGroups(figures).map(
    ({ heading, members }) => (heading ? `<p>${heading}</p>` : "") + list(members.map(linkTo)),
  );
  const rest = list(sections.map(({ id, heading }) => `<a href="#${id}">${heading}</a>`));
  return `<nav aria-label="Contents">${groups.join("")}${rest}</nav>`;
}

function anchorOf(name: string): string {
  return `figure-${encodeURIComponent(name)}`;
}

function linkTo(figure: FigureRecord): string {
  return `<a href="#${anchorOf(figure.name)}">${htmlText(headingOf(figure))}</a>`;
}

async function figureSection(record: FigureRecord, root: string): Promise<string> {
  const { name, caption, parameters, figure } = record;
  const csvPath = join(root, "data", `${name}.csv`);
  const csv = await readFile(csvPath).catch(() => {
    throw new InputError(`cannot read ${csvPath}, the data of a published figure: run its notebook again`);
  });
  const glossary = glossaryFor(wordsOf(record));
  const file = htmlText(`${name}.csv`);
  return `<section id="${anchorOf(name)}">
<h2>${htmlText(headingOf(record))}</h2>
<figure>${await plotHtml(figure, name)}<figcaption>${htmlText(caption)}</figcaption></figure>
${parameterList(parameters)}
${glossary && `<details><summary>What the names mean</summary>${glossary}</details>`}
<p class="on-screen"><a download="${file}" href="data:text/csv;charset=utf-8;base64,${csv.toString("base64")}">Download ${file}</a></p>
</section>`;
}

/** All that a reader sees written in a figure's section. */
function wordsOf(record: FigureRecord): string {
  const { data, layout } = record.figure;
  const labels: string[] = [];
  JSON.stringify([data, { ...layout, template: undefined }], (key, value) => {
    if (["name", "text", "ticktext", "prefix"].includes(key)) labels.push(visibleText(String(value)));
    return value;
  });
  const parameters = parameterList(record.parameters).replace(/<\/?d[ltd]\b[^>]*>/g, " ");
  return [headingOf(record), record.caption, visibleText(parameters), ...labels].join("\n");
}

function glossarySection({ figures, claims }: Contents): Section[] {
  const statements = claims
    .flatMap((record) => record.claims)
    .flatMap(({ claim, computed }) => [claim, computed]);
  const html = glossaryFor([...figures.map(wordsOf), ...statements].join("\n"));
  return html ? [{ id: "glossary", heading: "Names and symbols", html }] : [];
}

/** The paper's statements, and apart from them the notebooks' own checks. */
function claimsSections(records: ClaimsRecord[], figures: FigureRecord[]): Section[] {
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
  const lines = records.flatMap(({ name, claims }) =>
    claims.map((entry) => {
      const { claim, where, computed, verdict } = entry;
      const source = figuresOf(entry, name, figures).map(linkTo).join("<br>") || `Notebook ${htmlText(name)}`;
      return `<tr>
<td>${htmlText(claim)}${where ? `<small>${htmlText(where)}</small>` : ""}</td>
<td data-heading="Computed">${htmlText(String(computed))}</td>
<td data-heading="Verdict" class="${verdict.replaceAll(" ", "-")}">${verdict}</td>
<td data-heading="See">${source}</td></tr>`;
    }),
  );
  return `<table>
<thead><tr><th>Statement</th><th>Computed</th><th>Verdict</th><th>See</th></tr></thead>
<tbody>${lines.join("\n")}</tbody>
</table>`;
}
