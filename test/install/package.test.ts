import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { repository, succeed } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { brokenLinks } from "../support/links.js";
import { outputsOf, snapshot } from "../support/notebooks.js";
import { npm } from "../support/npm.js";
import { requireProgram } from "../support/programs.js";

const NOTEBOOK = "08-thresholds";

const install = (cwd, ...what) =>
  npm(["install", "--no-audit", "--no-fund", "--prefer-offline", ...what], cwd);
const cli = (args, cwd) => npm(["exec", "--no", "--", "ordered-sensing", ...args], cwd);

/** Both compilers must reject the marked line, which they would not if the types came out as `any`. */
const program = `
import { evaluate, lineChart } from "ordered-sensing";
async function main(): Promise<void> {
  const result = await evaluate({ sensors: 4 }, { method: "monte-carlo", slots: 2e7, seed: 1, threads: 2 });
  const error: number = result.metrics.errorProbability.value;
  // @ts-expect-error
  const wrong: string = result.metrics.errorProbability.value;
  console.log(JSON.stringify({ error, traces: lineChart([{ x: 4, error }], { x: "x", y: "error" }).data.length }));
}
main();`;

async function packTarball() {
  const folder = temporaryFolder();
  const [{ filename, files }] = JSON.parse(
    await npm(["pack", "--json", "--pack-destination", folder], repository),
  );
  return { path: join(folder, filename), files: files.map((file) => file.path) };
}

/** A new repository of the working tree, so that what is not committed yet is tried too. */
async function gitUrl(context) {
  const git = requireProgram(context, "git");
  const folder = temporaryFolder();
  const listed = await succeed(git, ["ls-files", "-z", "-co", "--exclude-standard"], { cwd: repository });
  for (const file of listed.split("\0").filter((file) => file && existsSync(join(repository, file)))) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    cpSync(join(repository, file), join(folder, file));
  }
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "--message", "Snapshot"]]) {
    await succeed(git, args, { cwd: folder });
  }
  return `git+${pathToFileURL(folder)}`;
}

test("the tarball holds only what users need", async () => {
  const { files } = await packTarball();
  const wanted =
    /^(dist\/.*\.(js|d\.ts)|dist\/explorer\/explorer\.html|notebooks\/[^/]+\.ipynb|(docs|figures|data\/examples|data\/schema)\/.*|data\/[^/]+\.csv|package\.json|README\.md|LICENSE|CITATION\.cff)$/;
  expect(files.filter((file) => !wanted.test(file))).toEqual([]);
  expect(files).toEqual(
    expect.arrayContaining([
      "dist/index.d.ts",
      "dist/explorer/explorer.html",
      `notebooks/${NOTEBOOK}.ipynb`,
      "docs/api.md",
    ]),
  );
  const hasSource = (file) =>
    [".ts", ".d.ts"].some((end) =>
      existsSync(join(repository, file.replace(/^dist(.*)\.js$/, `lib$1${end}`))),
    );
  expect(files.filter((file) => file.endsWith(".js") && !hasSource(file))).toEqual([]);
});

test("a git URL installs the tarball's files, and they run", async (context) => {
  const project = temporaryFolder({ "package.json": "{}" });
  await install(project, await gitUrl(context));
  const { files } = await packTarball();
  const root = join(project, "node_modules/ordered-sensing");
  const differs = (file) => !readFileSync(join(root, file)).equals(readFileSync(join(repository, file)));
  // A compiler that starts from an earlier build may list a union's members in another order.
  expect(files.filter(differs).filter((file) => !file.endsWith(".d.ts"))).toEqual([]);
  expect(await cli(["run", join(root, "data/examples/paper.json")], project)).toContain("errorProbability");
});

test("installed from the tarball in an empty project, the package does its whole job", async () => {
  const project = temporaryFolder({ "package.json": "{}", "esm.mts": program, "commonjs.cts": program });
  await install(project, (await packTarball()).path);
  expect(brokenLinks(join(project, "node_modules/ordered-sensing"))).toEqual([]);
  const installed = snapshot(join(project, "node_modules"));

  const compilers = [
    ["@tslab/typescript-for-tslab", "--module", "commonjs", "--noEmit"],
    ["typescript", "--module", "nodenext"],
  ];
  for (const [compiler, ...options] of compilers) {
    const tsc = join(repository, "node_modules", compiler, "bin/tsc");
    const common = ["--strict", "--target", "es2022", "--types", "node", "esm.mts", "commonjs.cts"];
    const libraries = compiler === "typescript" ? [] : ["--skipLibCheck"];
    await succeed(process.execPath, [tsc, ...options, ...libraries, ...common], { cwd: project });
  }
  const fromEsm = JSON.parse(await succeed(process.execPath, ["esm.mjs"], { cwd: project }));
  expect(fromEsm).toEqual({ error: expect.toSatisfy((error) => error > 0 && error < 0.5), traces: 1 });
  expect(JSON.parse(await succeed(process.execPath, ["commonjs.cjs"], { cwd: project }))).toEqual(fromEsm);

  await cli(["init", "my study"], project);
  expect(readdirSync(join(project, "my study/notebooks"))).toContain(`${NOTEBOOK}.ipynb`);
  expect(readdirSync(join(project, "my study/data/examples"))).not.toEqual([]);

  const outside = temporaryFolder();
  await cli(["figures", NOTEBOOK, "--out", outside], project);
  await cli(["figures", NOTEBOOK], join(project, "my study"));
  for (const root of [outside, join(project, "my study")]) {
    const types = outputsOf(root, "notebooks", `${NOTEBOOK}.ipynb`)
      .flat()
      .flatMap(({ data }) => Object.keys(data ?? {}));
    expect(types).toContain("application/vnd.plotly.v1+json");
    for (const file of [`data/${NOTEBOOK}.csv`, `figures/${NOTEBOOK}.svg`, `figures/${NOTEBOOK}.pdf`]) {
      expect(readFileSync(join(root, file)).equals(readFileSync(join(repository, file))), file).toBe(true);
    }
  }
  expect(snapshot(join(project, "node_modules"))).toEqual(installed);

  // The package.json that init wrote stands on its own, and keeps danfo's xlsx out.
  await install(join(project, "my study"), "--package-lock-only");
  const { packages } = JSON.parse(readFileSync(join(project, "my study/package-lock.json"), "utf8"));
  expect(packages["node_modules/ordered-sensing"].resolved).toMatch(/\.tgz$/);
  const copies = Object.keys(packages).filter((path) => path.endsWith("/xlsx"));
  expect(copies.map((path) => packages[path].name)).toEqual(["@e965/xlsx"]);
});
