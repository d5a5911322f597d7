import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../input/input-error.js";
import { writeAtomically } from "./atomic-write.js";
import { type ClaimsRecord, readClaims, tally } from "./claims.js";
import { markdownGrid, markdownLink, markdownText } from "./markdown.js";
import { outputRoot } from "./output.js";
import { type FigureRecord, readFigures } from "./publish.js";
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
  const lines = records.flatMap(({ name, claims }) =>
    claims.map(({ claim, computed, verdict }) => [
      markdownText(claim),
      markdownText(String(computed)),
      verdict === "holds" ? verdict : `**${verdict}**`,
      link(name) ?? markdownText(name),
    ]),
  );
  return [
    "# Claims",
    `Each statement is checked by the last cells of its notebook, which compute the value and the verdict.\n${tally(records)}`,
    markdownGrid([["statement", "computed", "verdict", "notebook"], ...lines]).trimEnd(),
  ];
}

function galleryPage(records: FigureRecord[], link: NotebookLink): string[] {
  const entries = records.flatMap(({ name, caption, formats }) => {
    const files = formats.map((format) => markdownLink(formatNames[format], `${name}.${format}`));
    const sources = [markdownLink("data", `../data/${name}.csv`), link(name, "notebook")];
    return [
      `## ${markdownText(name)}`,
      `!${markdownLink(name, `${name}.svg`)}`,
      markdownText(caption.trim().replace(/\s+/g, " ")),
      [...files, ...sources].filter(Boolean).join(" · "),
    ];
  });
  return [
    "# Figures",
    "For these figures on one interactive page, run `npx ordered-sensing report --out report.html`.",
    ...entries,
  ];
}
