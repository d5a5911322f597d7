// Runs every notebook as a reader would after changing its parameters. edits/NAME.json lists the runs of one
// notebook: each gives new code for some constants of the cell that is tagged "parameters".
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { expect, test, vi } from "vitest";
import { repository, runCli } from "../support/cli.js";
import { outputsOf, snapshot } from "../support/notebooks.js";

const readJson = (...path: string[]) => JSON.parse(readFileSync(join(repository, ...path), "utf8"));

function edited(name: string, edits: Record<string, string>): string {
  const notebook = readJson("notebooks", `${name}.ipynb`);
  const cell = notebook.cells.find((each) => each.metadata.tags?.includes("parameters"));
  cell.source = Object.entries(edits).reduce((code, [constant, value]) => {
    const declaration = new RegExp(`^(const ${constant}\\b[^=]*=)[^;]*;`, "m");
    expect(code).toMatch(declaration);
    return code.replace(declaration, (_, start) => `${start} ${value};`);
  }, cell.source.join(""));
  return JSON.stringify(notebook);
}

const names = readdirSync(join(repository, "notebooks"))
  .filter((file) => file.endsWith(".ipynb"))
  .map((file) => basename(file, ".ipynb"));

// A kernel mostly waits on one thread, so each core gets a notebook.
vi.setConfig({ maxConcurrency: availableParallelism() });
const env = { ORDERED_SENSING_THREADS: "1" };

for (const name of names) {
  test.concurrent(`${name} runs to the end when edited, as the reader's own`, async ({ onTestFinished }) => {
    const runs = readJson("test/install/edits", `${name}.json`);
    expect(runs.length).toBeGreaterThan(0);
    for (const edits of runs) {
      const cwd = mkdtempSync(join(tmpdir(), "edited lesson-"));
      onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
      mkdirSync(join(cwd, "notebooks"));
      writeFileSync(join(cwd, "notebooks", `${name}.ipynb`), edited(name, edits));
      const { status, stderr } = await runCli(["figures", name], { cwd, env });
      expect(status, `${JSON.stringify(edits)}: ${stderr}`).toBe(0);

      const published = Object.keys(snapshot(cwd)).filter(
        (path) => !/\.ipynb$|README|examples|schema/.test(path),
      );
      expect(published.length).toBeGreaterThan(0);
      expect(published.filter((path) => !basename(path).startsWith(`my-${name}`))).toEqual([]);
      expect(published.filter((path) => path.includes("claims"))).toEqual([]);

      const text = outputsOf(cwd, "notebooks", `${name}.ipynb`)
        .flat()
        .flatMap((output) => output.text ?? output.data["text/plain"] ?? [])
        .join("");
      expect(text).toContain("your own run");
      expect(text).not.toMatch(/NaN|undefined|\[object|\*\*(Holds|Does not hold|The paper's Figure)/);
      expect(text).not.toContain("no.** Simulation agrees");
      expect(text).not.toContain("warning: parameters");
      expect(text).toContain(`(<../data/my-${name}`);
    }
  });
}
