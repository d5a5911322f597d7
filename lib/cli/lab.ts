import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../input/input-error.js";
import { examples } from "./program.js";

/** `ordered-sensing lab [JUPYTER OPTION…]` */
export function addLabCommand(program: Command): void {
  program
    .command("lab")
    .description("register the kernel and open ./notebooks in JupyterLab or Jupyter Notebook")
    .argument("[jupyter-options...]", "passed on to Jupyter")
    .allowUnknownOption()
    .addHelpText("after", examples("lab", "lab --no-browser --port 8890"))
    .action(async (jupyterOptions: string[]) => {
      const { registerKernel } = await import("../notebook/kernel/kernelspec.js");
      const { findJupyter, runJupyter } = await import("../notebook/jupyter.js");
      const { outputRoot } = await import("../report/output.js");
      await registerKernel();
      const jupyter = findJupyter();
      const project = outputRoot();
      if (!existsSync(join(project, "notebooks"))) {
        throw new InputError('there is no notebooks folder here: "npx ordered-sensing init ." makes one');
      }
      await runJupyter(jupyter, project, jupyterOptions);
    });
}
