// Lets a cell import TypeScript files from anywhere, as in `import { f } from "../helper"`. tslab compiles
// only what is under the notebook's folder, so the compiler's root is moved to the top of the disk.
import { basename, join, parse, relative, sep } from "node:path";
import type TypeScript from "typescript";
import type { Host } from "./earlier-cells.js";
import { CELL_FILE } from "./tslab.js";

/** One line of what the compiler found wrong. The lines of one fault share their `start`. */
export interface Fault {
  fileName?: string;
  start: TypeScript.LineAndCharacter & { offset?: number };
  end?: { offset: number };
  messageText: string;
}

/** What tslab makes of a cell. With any diagnostics, there is nothing else. */
export interface Converted {
  /** The declarations of all the notebook's names, once this cell has run. */
  declOutput?: string;
  /** The files that it imports, compiled. */
  sideOutputs?: { path: string; data: string }[];
  diagnostics: Fault[];
}

/** The changes to the compiler and to tslab's converter, for notebooks in one folder. */
export class HelperFiles {
  readonly rootDir: string;
  /** What the compiler read last. */
  program?: TypeScript.BuilderProgram;

  constructor(
    private readonly ts: typeof TypeScript,
    private readonly folder: string,
  ) {
    this.rootDir = parse(folder).root;
  }

  /** tslab knows the cell's own output by its name, so that stays what it was under the old root. */
  mendHost(host: Host): void {
    const { afterProgramCreate } = host;
    host.afterProgramCreate = (program) => {
      this.program = program;
      const { emit } = program;
      const cellName = (name: string) => name.replace(/^outDir\/.*\/(?=__tslab__\.)/, "outDir/");
      program.emit = (file, write, ...rest) =>
        emit(file, (name, ...output) => write?.(cellName(name), ...output), ...rest);
      afterProgramCreate?.(program);
    };
  }

  /** Puts compiled helpers where `require` looks for them, and adds the faults that tslab leaves out. */
  mend(converted: Converted): Converted {
    const sideOutputs = converted.sideOutputs?.flatMap(({ path, data }) => {
      const file = { path: join(this.rootDir, relative(this.folder, path)).replaceAll(sep, "/"), data };
      const folder = parse(file.path).dir;
      const index = `module.exports = require("./${basename(folder)}/index.js");`;
      return basename(path) === "index.js" ? [{ path: `${folder}.js`, data: index }, file] : [file];
    });
    return { ...converted, sideOutputs, diagnostics: [...this.faultsOutside(), ...converted.diagnostics] };
  }

  private faultsOutside(): Fault[] {
    const { ts, program, folder } = this;
    const cell = program?.getSourceFile(join(folder, CELL_FILE));
    if (!program || !cell) return [];
    return program.getAllDependencies(cell).flatMap((path) => {
      const fileName = relative(folder, path);
      if (!fileName.startsWith("..") || !/(?<!\.d)\.ts$/.test(path)) return [];
      const file = program.getSourceFile(path) as TypeScript.SourceFile;
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        (fault) => ({
          fileName,
          start: file.getLineAndCharacterOfPosition(fault.start ?? 0),
          messageText: ts.flattenDiagnosticMessageText(fault.messageText, "\n"),
        }),
      );
    });
  }
}
