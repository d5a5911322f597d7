import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../input/input-error.js";
import { type ClaimsRecord, readClaims, tally } from "../claims.js";
import { hasSubplots } from "../figure.js";
import { type FigureRecord, readFigures } from "../publish.js";
import { sheetFor } from "../render/presets.js";
import { isRecord } from "../rows.js";
import { htmlPage, htmlText, plotHtml } from "./page.js";

const STYLE = `
h1 { line-height: 1.2; }
h2 { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid #ddd; font-size: 1.2rem; }
nav ul { columns: 15rem; padding-left: 1.2rem; }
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

/** A phone scrolls sideways through a wide drawing rather than crush it. */
const LEAST_WIDE_PIXELS = 620;

/** One self-contained page with every figure and claim recorded under a root. */
export async function reportPage(root: string, title: string): Promise<string> {
  const [figures, claims] = await Promise.all([readFigures(root), readClaims(root)]);
  if (figures.length + claims.length === 0) {
    const advice = 'run "ordered-sensing figures" first, or name their folder with --from';
    throw new InputError(`there are no published figures in ${root}: ${advice}`);
  }
  const contents = figures.map(({ name }) => `<li>${linkTo(name)}</li>`);
  if (claims.length > 0) contents.push('<li><a href="#claims">Claims</a></li>');
  const body = [
    `<h1>${htmlText(title)}</h1>`,
    `<nav aria-label="Contents"><ul>${contents.join("")}</ul></nav>`,
    "<main>",
    ...(await Promise.all(figures.map((figure) => figureSection(figure, root)))),
    ...(claims.length > 0 ? [claimsSection(claims, figures)] : []),
    "</main>",
  ];
  return htmlPage(title, body.join("\n"), STYLE);
}

function anchorOf(name: string): string {
  return `figure-${encodeURIComponent(name)}`;
}

function linkTo(name: string, text = name): string {
  return `<a href="#${anchorOf(name)}">${htmlText(text)}</a>`;
}

async function figureSection(
  { name, caption, parameters, figure }: FigureRecord,
  root: string,
): Promise<string> {
  const csvPath = join(root, "data", `${name}.csv`);
  const csv = await readFile(csvPath).catch(() => {
    throw new InputError(`cannot read ${csvPath}, the data of a published figure: run its notebook again`);
  });
  const wide = figure.layout.width > LEAST_WIDE_PIXELS || hasSubplots(figure);
  const height = figure.layout.height ?? sheetFor(figure).figure.layout.height + 40;
  const size = `height: ${height}px; min-width: ${wide ? LEAST_WIDE_PIXELS : 0}px`;
  const settings = flattened(parameters).map(
    ([key, value]) => `<div><dt>${htmlText(key)}</dt> <dd>${htmlText(value)}</dd></div>`,
  );
  const file = htmlText(`${name}.csv`);
  return `<section id="${anchorOf(name)}">
<h2>${htmlText(name)}</h2>
<figure>${plotHtml(figure, name, size)}<figcaption>${htmlText(caption)}</figcaption></figure>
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

function claimsSection(records: ClaimsRecord[], figures: FigureRecord[]): string {
  const lines = records.flatMap(({ name, claims }) => {
    const figure = figures.find((each) => each.name.startsWith(name));
    return claims.map(
      ({ claim, computed, verdict }) => `<tr><td>${htmlText(claim)}</td>
<td data-heading="Computed">${htmlText(String(computed))}</td>
<td data-heading="Verdict" class="${verdict.replaceAll(" ", "-")}">${verdict}</td>
<td data-heading="Notebook">${figure ? linkTo(figure.name, name) : htmlText(name)}</td></tr>`,
    );
  });
  return `<h2 id="claims">Claims</h2>
<p>${tally(records)}</p>
<table>
<thead><tr><th>Statement</th><th>Computed</th><th>Verdict</th><th>Notebook</th></tr></thead>
<tbody>${lines.join("\n")}</tbody>
</table>`;
}
