#!/usr/bin/env node
import { addFiguresCommand } from "./figures.js";
import { addInitCommand } from "./init.js";
import { addKernelCommand } from "./kernel.js";
import { addLabCommand } from "./lab.js";
import { createProgram, runProgram } from "./program.js";
import { addReportCommand } from "./report.js";

const program = createProgram();
addFiguresCommand(program);
addReportCommand(program);
addInitCommand(program);
addLabCommand(program);
addKernelCommand(program);

void runProgram(program);
