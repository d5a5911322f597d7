import { readFile } from "node:fs/promises";
import type { Command } from "commander";
import { mustBe } from "../input/input-error.js";
import { writeAtomically } from "../report/atomic-write.js";
import { examples } from "./program.js";

/** `ordered-sensing explore --out FILE.html` */
export function addExploreCommand(program: Command): void {
  program
    .command("explore")
    .description("write the explorer: one page that computes the paper's curves in any browser")
    .option("--out <file>", "the .html file to write", "explorer.html")
    .addHelpText("after", examples("explore --out explorer.html"))
    .action(async ({ out }: { out: string }) => {
      if (!/\.html?$/i.test(out)) throw mustBe("--out", "a file name that ends in .html", out);
      await writeAtomically(out, await readFile(new URL("../explorer/explorer.html", import.meta.url)));
      console.log(`Wrote ${out}: open it in a browser.`);
    });
}
