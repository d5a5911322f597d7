// Sets up the compiler of cells. tslab reads no tsconfig.json, so changes are made where it calls TypeScript.
import { dirname, join } from "node:path";
import type TypeScript from "typescript";
import { CheckedCell } from "./assist/checked-cell.js";
import { plainFaults } from "./assist/plain-faults.js";
import { cellBuilder } from "./cell-builder.js";
import { mendEarlierCells } from "./earlier-cells.js";
import { dropLookupTimer } from "./file-changes.js";
import { type Converted, HelperFiles } from "./helper-files.js";
import { Scripts } from "./scripts.js";
import { CELL_FILE, tslabRequire } from "./tslab.js";

/** The words that may replace a stretch of a cell. */
export interface Completion {
  start: number;
  end: number;
  candidates: string[];
}

/** tslab's way to the compiler. `earlier` declares the names of the cells that have run. */
interface Converter {
  convert(earlier: string, code: string): Converted;
  complete(earlier: string, code: string, cursor: number): Completion;
  inspect(earlier: string, code: string, cursor: number): TypeScript.QuickInfo | undefined;
  close(): void;
}

/** The compiler of one notebook. Make it before anything else loads tslab's converter. */
export class Compiler {
  readonly ts: typeof TypeScript;
  readonly scripts: Scripts;
  readonly converter: Converter;
  private readonly helpers: HelperFiles;

  /** @param added More compiler options. */
  constructor(
    private readonly folder: string,
    added: object,
  ) {
    const path = tslabRequire.resolve("@tslab/typescript-for-tslab");
    this.ts = tslabRequire(path);
    this.scripts = new Scripts(this.ts);
    this.helpers = new HelperFiles(this.ts, folder);
    (tslabRequire.cache[path] as NodeJS.Module).exports = { ...this.ts, ...this.standIns(added) };
    this.converter = tslabRequire("./converter.js").createConverter({});
  }

  /** Compiles the cell that Jupyter shows with this count. */
  convert(earlier: string, code: string, count: number): Converted {
    this.scripts.cellCount = count;
    const converted = this.helpers.mend(this.converter.convert(earlier, code));
    const diagnostics = plainFaults(converted.diagnostics, this.lastRead());
    // The compiler remembers a missing module until a cell imports something else, even if it is then written.
    if (diagnostics.some(({ messageText }) => messageText.startsWith("Cannot find module")))
      this.converter.convert(earlier, 'import "node:os";');
    return { ...converted, diagnostics };
  }

  /** The cell that the converter was last given. */
  lastRead(): CheckedCell {
    const program = (this.helpers.program as TypeScript.BuilderProgram).getProgram();
    return new CheckedCell(this.ts, program, join(this.folder, CELL_FILE));
  }

  private standIns(added: object): object {
    const { ts, helpers, scripts } = this;
    const earlierCells = mendEarlierCells(ts);
    // Left alone, tslab would parse every package in @types before the first cell.
    const nodeTypes = dirname(tslabRequire.resolve("@types/node/package.json"));
    const ours = {
      types: ["node"],
      typeRoots: [dirname(nodeTypes)],
      rootDir: helpers.rootDir,
      inlineSourceMap: true,
      ...added,
    };
    const changed: typeof earlierCells & Record<string, unknown> = {
      ...earlierCells,
      transpileModule: scripts.transpile.bind(scripts),
      createWatchCompilerHost: (
        files: string[],
        options: object,
        system: TypeScript.System,
        _builder: null,
        ...reporters: [TypeScript.DiagnosticReporter, TypeScript.WatchStatusReporter]
      ) => ts.createWatchCompilerHost(files, { ...options, ...ours }, system, cellBuilder(ts), ...reporters),
      createWatchProgram(host) {
        helpers.mendHost(host);
        dropLookupTimer(host);
        return earlierCells.createWatchProgram(host);
      },
    };
    return changed;
  }
}
