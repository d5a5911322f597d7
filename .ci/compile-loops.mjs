// compile-loops.mjs SOURCE OUTPUT: compiles AssemblyScript to a module that holds a `CompiledCode`, as
// lib/platform/webassembly.ts starts it. The code has no runtime of its own, and works in memory that it is given.
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, relative } from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { withoutSimd } from "./without-simd.mjs";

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

const flat = binaryen.readBinary(binary);
flat.setFeatures(binaryen.Features.All);
flat.runPasses(["flatten"]);
const plain = binaryen.parseText(withoutSimd(flat.emitText()));
plain.setFeatures(binaryen.Features.BulkMemory | binaryen.Features.BulkMemoryOpt);
if (!plain.validate()) throw new Error(`${source} cannot be translated to JavaScript`);
plain.optimize();
// The translation ends with the function `asmFunc`. The lines after it would start it in a memory of its own.
const [translation] = /^.*^function asmFunc\(.*?^}/ms.exec(plain.emitAsmjs());

mkdirSync(dirname(output), { recursive: true });
const base64 = Buffer.from(binary).toString("base64");
writeFileSync(
  output,
  `${translation}\nexport const ${basename(source, ".as.ts")} = { base64: "${base64}", inJavaScript: asmFunc };\n`,
);
