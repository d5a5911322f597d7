#!/usr/bin/env node
import { createProgram, runProgram } from "./program.js";

const program = createProgram();

void runProgram(program);
