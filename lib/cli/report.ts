import { resolve } from "node:path";
import type { Command } from "commander";
import { mustBe } from "../input/input-error.js";
import { examples } from "./program.js";

/** `ordered-sensing report [NAME…] --out FILE.html` */
export function addReportCommand(program: Command): void {
  program
    .command("report")
    .description("write published figures, with their data and claims, as one offline page")
    .argument(
      "[names...]",
      "how the figures' names start, such as 08 or my; or a figure's file (default: all)",
    )
    .requiredOption("--out <file>", "the .html file to write")
    .option("--from <dir>", 'the folder that "figures" wrote to (default: the current one)')
    .option("--title <text>", "the page's heading", "Spectrum sensing with ordered reports")
    .addHelpText(
      "after",
      examples(
        "report --out report.html",
        "report my --out mine.html",
        "report --from results --out results.html",
      ),
    )
    .action(async (names: string[], { out, from, title }: { out: string; from?: string; title: string }) => {
      if (!/\.html?$/i.test(out)) throw mustBe("--out", "a file name that ends in .html", out);
      const { writeAtomically } = await import("../report/atomic-write.js");
      const { reportPage } = await import("../report/html/report-page.js");
      const { outputRoot } = await import("../report/output.js");
      const root = from === undefined ? outputRoot() : resolve(from);
      await writeAtomically(out, await reportPage(root, title, names));
      console.log(`Wrote ${out}`);
    });
}
