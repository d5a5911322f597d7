import type { Command } from "commander";
import { examples } from "./program.js";

/** `ordered-sensing init DIR` */
export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("copy the notebooks and examples into a folder, overwriting nothing")
    .argument("<dir>", "the folder, which is made if need be")
    .addHelpText("after", examples("init my-study"))
    .action(async (folder: string) => {
      const { copyFromPackage } = await import("../notebook/files.js");
      const { copied, kept } = await copyFromPackage(["notebooks", "data/examples", "data/schema"], folder);
      const note = kept.length > 0 ? `, and left ${kept.length} that were already there` : "";
      console.log(`Copied ${copied.length} files to ${folder}${note}.`);
      console.log(
        'In that folder, "ordered-sensing lab" opens the notebooks and "ordered-sensing figures" runs them.',
      );
    });
}
