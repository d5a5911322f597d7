import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { mustBe } from "../input/input-error.js";
import { examples } from "./program.js";

/** `ordered-sensing init DIR` */
export function addInitCommand(program: Command): void {
  program
    .command("init")
    .description("start a project: copy the notebooks and examples into a folder, overwriting nothing")
    .argument("<dir>", "the folder, which is made if need be")
    .addHelpText("after", examples("init my-study", "init ."))
    .action(init);
}

/** Whether npx finds the command from here, as it does in any folder below one where it is installed. */
function isInstalledFor(folder: string): boolean {
  if (existsSync(join(folder, "node_modules/ordered-sensing"))) return true;
  return folder !== dirname(folder) && isInstalledFor(dirname(folder));
}

async function init(folder: string): Promise<void> {
  if (folder === "") throw mustBe("<dir>", "the path of a folder, or . for this one", folder);
  const { copyFromPackage } = await import("../notebook/files.js");
  const { writeAtomically } = await import("../report/atomic-write.js");
  const { newProjectFile, readProjectFile, xlsxOverride } = await import("./project-file.js");

  const { copied, kept } = await copyFromPackage(["notebooks", "data/examples", "data/schema"], folder);
  const isHere = resolve(folder) === process.cwd();
  const place = isHere ? "this folder" : JSON.stringify(folder);
  const note =
    kept.length > 0
      ? `, and left ${kept.length} that ${kept.length === 1 ? "was" : "were"} already there`
      : "";
  console.log(`Copied ${copied.length} file${copied.length === 1 ? "" : "s"} to ${place}${note}.`);

  const root = realpathSync(folder);
  const found = readProjectFile(root);
  const project = found ?? newProjectFile(root);
  if (!found) {
    await writeAtomically(join(folder, "package.json"), `${JSON.stringify(project, null, 2)}\n`);
    console.log("Wrote package.json, with which npm installs a mended xlsx in place of danfo's.");
  }

  const steps: [command: string, purpose: string][] = [];
  const needsOverride = !project.overrides?.xlsx;
  if (needsOverride) {
    steps.push([`npm pkg set overrides.xlsx=${xlsxOverride()}`, "danfo's xlsx has known advisories"]);
  }
  const isListed = "ordered-sensing" in { ...project.dependencies, ...project.devDependencies };
  const isMissing = !isInstalledFor(root);
  if (isMissing && !isListed) steps.push(["npm install TARBALL", "or this package's git URL"]);
  else if (isMissing || needsOverride) steps.push(["npm install", "installs what package.json lists"]);
  steps.push(
    ["npx ordered-sensing lab", "opens the notebooks"],
    ["npx ordered-sensing figures", "runs them all"],
  );
  console.log(`\nNext${isHere ? "" : ", in that folder"}:`);
  const width = Math.max(...steps.map(([command]) => command.length));
  for (const [command, purpose] of steps) console.log(`  ${command.padEnd(width)}  # ${purpose}`);
}
