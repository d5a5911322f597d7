// Compiles LaTeX exports under the documented preamble, and reads the PDF back.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type TestContext } from "vitest";
import { requireProgram } from "./programs.js";

/** Sets each named file on a page as wide as a journal's column, and returns the path of the PDF. */
export function compile(context: TestContext, folder: string, names: string[], preamble = ""): string {
  writeFileSync(
    join(folder, "paper.tex"),
    String.raw`\documentclass{article}\usepackage{booktabs,pgfplots}\pgfplotsset{compat=1.16}${preamble}
      \textwidth=252pt \textheight=660pt \topmargin=-40pt \pagestyle{empty}\begin{document}
      ${names.map((name) => String.raw`\noindent\input{${name}}\clearpage`).join("\n")}\end{document}`,
  );
  const options = ["-interaction=nonstopmode", "-halt-on-error", "paper"];
  const { stdout } = spawnSync(requireProgram(context, "pdflatex"), options, {
    cwd: folder,
    encoding: "utf8",
  });
  expect(stdout.match(/^(!|Overfull|Missing char|Package pgfplots Warning).*\n.*/m)?.[0]).toBeUndefined();
  return join(folder, "paper.pdf");
}

/** What a program of Poppler's prints. */
export function poppler(context: TestContext, program: string, ...inputs: string[]): string {
  return execFileSync(requireProgram(context, program), inputs, { encoding: "utf8" });
}
