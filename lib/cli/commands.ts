/** The command line's table of commands. Each loads the code that does its work only when it runs. */
import type { Command } from "commander";
import { addDesignCommand } from "./design.js";
import { addExploreCommand } from "./explore.js";
import { addFiguresCommand } from "./figures.js";
import { addInitCommand } from "./init.js";
import { addKernelCommand } from "./kernel.js";
import { addLabCommand } from "./lab.js";
import { createProgram } from "./program.js";
import { addReplayCommand } from "./replay.js";
import { addReportCommand } from "./report.js";
import { addRunCommand } from "./run.js";
import { addSurveyCommand } from "./survey.js";
import { addSweepCommand } from "./sweep.js";

export function programWithCommands(): Command {
  const program = createProgram();
  addFiguresCommand(program);
  addRunCommand(program);
  addSweepCommand(program);
  addDesignCommand(program);
  addReplayCommand(program);
  addSurveyCommand(program);
  addReportCommand(program);
  addExploreCommand(program);
  addInitCommand(program);
  addLabCommand(program);
  addKernelCommand(program);
  return program;
}
