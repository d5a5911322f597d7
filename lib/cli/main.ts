#!/usr/bin/env node
import { programWithCommands } from "./commands.js";
import { runProgram, stopWriting } from "./program.js";

process.stdout.on("error", stopWriting);
void runProgram(programWithCommands(), process.argv.slice(2));
