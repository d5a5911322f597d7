// Sets up the compiler of cells. tslab reads no tsconfig.json, so changes are made where it calls TypeScript.
import { dirname } from "node:path";
import { cellBuilder } from "./cell-builder.js";
import { mendEarlierCells } from "./earlier-cells.js";
import { dropLookupTimer } from "./file-changes.js";
import { type Converted, HelperFiles } from "./helper-files.js";
import { plainFaults } from "./plain-faults.js";
import { tslabRequire } from "./tslab.js";

/** Call it before tslab loads its converter. `added` holds more compiler options. */
export function configureCompiler(folder: string, added: object): void {
  const path = tslabRequire.resolve("@tslab/typescript-for-tslab");
  const compiler = tslabRequire(path);
  const earlierCells = mendEarlierCells(compiler);
  const helpers = new HelperFiles(compiler, folder);
  // Left alone, tslab would parse every package in @types before the first cell.
  const nodeTypes = dirname(tslabRequire.resolve("@types/node/package.json"));
  const ours = {
    types: ["node"],
    typeRoots: [dirname(nodeTypes)],
    rootDir: helpers.rootDir,
    noErrorTruncation: true,
    ...added,
  };
  const changed: typeof earlierCells & Record<string, unknown> = {
    ...compiler,
    ...earlierCells,
    createWatchCompilerHost: (
      files: string[],
      options: object,
      system: object,
      _builder: null,
      ...rest: unknown[]
    ) =>
      compiler.createWatchCompilerHost(
        files,
        { ...options, ...ours },
        system,
        cellBuilder(compiler),
        ...rest,
      ),
    createWatchProgram(host) {
      helpers.mendHost(host);
      dropLookupTimer(host);
      return earlierCells.createWatchProgram(host);
    },
  };
  (tslabRequire.cache[path] as NodeJS.Module).exports = changed;

  const converters = tslabRequire("./converter.js");
  const { createConverter } = converters;
  converters.createConverter = (options: object): object => {
    const converter = createConverter(options);
    const convert = (earlier: string, cell: string): Converted => {
      const converted = helpers.mend(converter.convert(earlier, cell));
      // The compiler remembers a missing module until a cell imports something else, even if it is then written.
      if (converted.diagnostics.some(({ messageText }) => messageText.startsWith("Cannot find module")))
        converter.convert(earlier, 'import "node:os";');
      return { ...converted, diagnostics: plainFaults(converted.diagnostics) };
    };
    return { ...converter, convert };
  };
}
