// compile-loops.mjs SOURCE OUTPUT: compiles AssemblyScript to a module that holds a `CompiledCode`, as
// lib/platform/webassembly.ts starts it. The code has no runtime of its own, and works in memory that it is given.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import asc from "assemblyscript/asc";

const [source, output] = process.argv.slice(2);

const flags = "-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert".split(" ");
let binary;
const { error } = await asc.main([relative(".", source), "--outFile", "loops.wasm", ...flags], {
  stderr: process.stderr,
  writeFile: (_name, contents) => {
    binary = contents;
  },
});
if (error) throw error;

mkdirSync(dirname(output), { recursive: true });
writeFileSync(output, `export const bins = { base64: "${Buffer.from(binary).toString("base64")}" };\n`);
