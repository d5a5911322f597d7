#!/usr/bin/env node
import { addFiguresCommand } from "./figures.js";
import { addInitCommand } from "./init.js";
import { addKernelCommand } from "./kernel.js";
import { addLabCommand } from "./lab.js";
import { createProgram, runProgram } from "./program.js";

const program = createProgram();
addFiguresCommand(program);
addInitCommand(program);
addLabCommand(program);
addKernelCommand(program);

void runProgram(program);
