// build-explorer.mjs OUTPUT: puts the explorer's markup, style, script and Plotly in one file. dist/ must be built.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const MOST_BYTES = 2_500_000;

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (...path) => readFileSync(join(root, ...path), "utf8");

const { outputFiles, metafile } = await build({
  absWorkingDir: root,
  entryPoints: ["dist/explorer/main.js"],
  bundle: true,
  platform: "browser",
  target: "es2022",
  minify: true,
  legalComments: "none",
  metafile: true,
  write: false,
});

/** Inside a script element, these two would be read as markup. */
const script = (code) => `<script>${code.replace(/<(?=!--|\/script)/gi, "\\x3C")}</script>`;

function licenceOf(folder) {
  const file = readdirSync(join(root, folder)).find((name) => /^licen[cs]e/i.test(name));
  const text = read(folder, file).replace(/-{2,}/g, "-");
  return `<!-- ${JSON.parse(read(folder, "package.json")).name}\n\n${text}-->`;
}

const PLOTLY = "node_modules/plotly.js-basic-dist-min";
const libraries = Object.keys(metafile.inputs).flatMap(
  (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? [],
);
const parts = {
  style: `<style>${read("lib/explorer/page.css")}</style>`,
  version: JSON.parse(read("package.json")).version,
  scripts: [
    script(outputFiles[0].text),
    script(read(PLOTLY, "plotly-basic.min.js")),
    ...[".", PLOTLY, ...new Set(libraries)].map(licenceOf),
  ].join("\n"),
};
const page = read("lib/explorer/page.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);

const bytes = Buffer.byteLength(page);
if (bytes > MOST_BYTES) throw new Error(`the explorer must be at most ${MOST_BYTES} bytes (got ${bytes})`);
writeFileSync(process.argv[2], page);
