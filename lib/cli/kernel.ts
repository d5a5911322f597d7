import type { Command } from "commander";
import { examples } from "./program.js";

/** `ordered-sensing kernel` */
export function addKernelCommand(program: Command): void {
  program
    .command("kernel")
    .description("register the notebooks' TypeScript kernel for Jupyter and VS Code")
    .addHelpText("after", examples("kernel"))
    .action(async () => {
      const { kernelspec, registerKernel } = await import("../notebook/kernel/kernelspec.js");
      console.log(`Registered the kernel "${kernelspec.display_name}" in ${await registerKernel()}`);
    });
}
