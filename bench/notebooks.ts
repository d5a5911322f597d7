/** The nine paper notebooks against nine that only import the library and export one trivial chart. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Finding, inScratchFolder, medianPair, ROOT, rounded, secondsFor } from "./measure.js";

const NUMBERS = Array.from({ length: 9 }, (_, i) => `0${i + 1}`);

function writeTrivialNotebooks(folder: string): void {
  const model = JSON.parse(readFileSync(join(ROOT, "notebooks", "01-time-slot.ipynb"), "utf8"));
  mkdirSync(join(folder, "notebooks"), { recursive: true });
  for (const number of NUMBERS) {
    const source = `import { lineChart, publish } from "ordered-sensing";
      const rows = [{ x: 0, y: 0 }, { x: 1, y: 1 }];
      await publish("t${number}", { figure: lineChart(rows, { x: "x", y: "y" }), rows, caption: "A line." });`;
    const cells = [
      { cell_type: "code", id: "only", metadata: {}, execution_count: null, outputs: [], source },
    ];
    writeFileSync(join(folder, "notebooks", `t${number}.ipynb`), JSON.stringify({ ...model, cells }));
  }
}

export async function* notebooks(): AsyncGenerator<Finding> {
  const [paper, trivial] = await inScratchFolder((scratch) => {
    const figures = (cwd: string, names: string[], out: string) => (): Promise<number> => {
      const args = [join(ROOT, "dist", "cli", "main.js"), "figures", ...names, "--out", join(scratch, out)];
      return secondsFor(() => execFileSync(process.execPath, args, { cwd, stdio: "pipe" }));
    };
    writeTrivialNotebooks(scratch);
    const trivialNames = NUMBERS.map((number) => `t${number}`);
    return medianPair(3, figures(ROOT, NUMBERS, "paper"), figures(scratch, trivialNames, "trivial"));
  });
  const detail = `${rounded(paper)} s against ${rounded(trivial)} s`;
  yield {
    measure: "time of the nine paper notebooks over nine trivial ones",
    value: paper / trivial,
    target: { most: 1.7 },
    detail,
  };
}
