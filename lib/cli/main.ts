#!/usr/bin/env node
import { addFiguresCommand } from "./figures.js";
import { addInitCommand } from "./init.js";
import { addKernelCommand } from "./kernel.js";
import { addLabCommand } from "./lab.js";
import { createProgram, runProgram } from "./program.js";
import { addReplayCommand } from "./replay.js";
import { addReportCommand } from "./report.js";
import { addRunCommand } from "./run.js";
import { addSweepCommand } from "./sweep.js";

const program = createProgram();
addFiguresCommand(program);
addRunCommand(program);
addSweepCommand(program);
addReplayCommand(program);
addReportCommand(program);
addInitCommand(program);
addLabCommand(program);
addKernelCommand(program);

void runProgram(program);
