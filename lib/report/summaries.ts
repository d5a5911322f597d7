// The two pages that are written from the records: docs/claims.md and the gallery.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../input/input-error.js";
import { writeAtomically } from "./atomic-write.js";
import { type ClaimsRecord, readClaims, splitClaims, tally } from "./claims.js";
import { markdownGrid, markdownLink, markdownText } from "./markdown.js";
import { outputRoot } from "./output.js";
import { type FigureRecord, headingOf, readFigures } from "./publish.js";
import { notebookFinder } from "./records.js";

type NotebookLink = (name: string, text?: string) => string | undefined;

const MARK = "<!-- Written by ordered-sensing from data/records/. Edit the notebooks, not this page. -->";

const formatNames: Record<string, string> = { svg: "SVG", png: "PNG", pdf: "PDF", tex: "pgfplots" };

/** Rewrites `docs/claims.md` and the gallery `figures/README.md` from what was recorded under a root. */
export async function writeSummaries(root: string = outputRoot()): Promise<void> {
  const [claims, figures, notebookOf] = await Promise.all([
    readClaims(root),
    readFigures(root),
    notebookFinder(root),
  ]);
  const link: NotebookLink = (name, text) => {
    const notebook = notebookOf(name);
    return notebook && markdownLink(text ?? notebook, `../notebooks/${notebook}.ipynb`);
  };
  if (claims.length > 0) await writePage(join(root, "docs", "claims.md"), claimsPage(claims, link));
  if (figures.length > 0) await writePage(join(root, "figures", "README.md"), galleryPage(figures, link));
}

async function writePage(path: string, paragraphs: string[]): Promise<void> {
  const existing = await readFile(path, "utf8").catch(() => "");
  if (existing.trim() && !existing.includes(MARK)) {
    throw new InputError(`${path} was not written by ordered-sensing, so it is kept: move it and run again`);
  }
  await writeAtomically(path, `${[...paragraphs, MARK].join("\n\n")}\n`);
}

function claimsPage(records: ClaimsRecord[], link: NotebookLink): string[] {
  const { paper, others } = splitClaims(records);
  const section = (heading: string, introduction: string, part: ClaimsRecord[]): string[] =>
    part.length === 0 ? [] : [`## ${heading}`, `${introduction}\n${tally(part)}`, claimsTable(part, link)];
  return [
    "# Claims",
    'Each notebook computes the values and the verdicts below, and says how it reads a word such as "about".\n' +
      "A statement *holds with conditions* if it is true in some of the cases tried, or on one reading of its text.",
    ...section(
      "What the paper says",
      "The statements are in our words. Sections, figures and equations are numbered as in arXiv:1105.6120.\n" +
        "We did not have the paper's plots, and our ranges may be wider than its own.\n" +
        "The paper leaves open which posterior its DP runs on. Unless a row names both, it is the simplified one.",
      paper,
    ),
    ...section("Other checks", "These are the notebooks' own. They are no verdict on the paper.", others),
  ];
}

function claimsTable(records: ClaimsRecord[], link: NotebookLink): string {
  const lines = records.flatMap(({ name, claims }) =>
    claims.map(({ where, claim, computed, verdict }) => [
      ...(where ? [markdownText(where)] : []),
      markdownText(claim),
      markdownText(String(computed)),
      verdict === "holds" ? verdict : `**${verdict}**`,
      link(name) ?? markdownText(name),
    ]),
  );
  const header = [
    ...(records[0].claims[0].where ? ["where"] : []),
    "statement",
    "computed",
    "verdict",
    "notebook",
  ];
  return markdownGrid([header, ...lines]).trimEnd();
}

/** Figures by how they stand to the paper. If all stand alike, as in a study of one's own, they need no heading. */
export function figureGroups(figures: FigureRecord[]): { heading?: string; members: FigureRecord[] }[] {
  const groups = [
    { heading: "The paper's figures", members: figures.filter(({ paperFigure }) => paperFigure) },
    { heading: "Beyond the paper", members: figures.filter(({ paperFigure, own }) => !paperFigure && !own) },
    { heading: "Your own runs", members: figures.filter(({ own }) => own) },
  ].filter(({ members }) => members.length > 0);
  return groups.length > 1 ? groups : [{ members: figures }];
}

function galleryPage(records: FigureRecord[], link: NotebookLink): string[] {
  const entries = figureGroups(records).flatMap(({ heading, members }) => [
    ...(heading ? [`## ${heading}`] : []),
    ...members.flatMap((record) => galleryEntry(record, heading ? "###" : "##", link)),
  ]);
  return [
    "# Figures",
    "A number in a heading is that of the figure in the paper, arXiv:1105.6120.\n" +
      "For these figures on one interactive page, run `npx ordered-sensing report --out report.html`.",
    ...notebookTables(records, link),
    ...entries,
  ];
}

/** The notebooks that reproduce the paper, and those that go beyond it, each with its figures. */
function notebookTables(records: FigureRecord[], link: NotebookLink): string[] {
  const shipped = records.filter(({ own }) => !own);
  const notebooks = [...new Set(shipped.flatMap(({ name }) => link(name) ?? []))].map((notebook) => {
    const figures = shipped.filter(({ name }) => link(name) === notebook);
    const cells = [notebook, figures.map((figure) => markdownText(headingOf(figure))).join("; ")];
    return { cells, reproduces: figures.some(({ paperFigure }) => paperFigure) };
  });
  const paper = notebooks.filter(({ reproduces }) => reproduces);
  const beyond = notebooks.filter(({ reproduces }) => !reproduces);
  const table = (heading: string, lines: typeof notebooks): string[] =>
    lines.length === 0
      ? []
      : [markdownGrid([[heading, "figures"], ...lines.map(({ cells }) => cells)]).trimEnd()];
  return paper.length === 0
    ? []
    : [...table("reproduces the paper", paper), ...table("goes beyond the paper", beyond)];
}

function galleryEntry(record: FigureRecord, level: string, link: NotebookLink): string[] {
  const { name, caption, formats } = record;
  const files = formats.map((format) => markdownLink(formatNames[format], `${name}.${format}`));
  const sources = [markdownLink("data", `../data/${name}.csv`), link(name, "notebook")];
  return [
    `${level} ${markdownText(headingOf(record))}`,
    `!${markdownLink(record.title ?? name, `${name}.svg`)}`,
    markdownText(caption.trim().replace(/\s+/g, " ")),
    [...files, ...sources].filter(Boolean).join(" · "),
  ];
}
