/** npm, for the tests in test/install/. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository, succeed } from "./cli.js";

/** Runs the npm that started the tests, and returns what it printed. */
export function npm(args: string[], cwd: string): Promise<string> {
  return succeed(process.execPath, [String(process.env.npm_execpath), ...args], { cwd });
}

/**
 * A folder whose node_modules holds these packages, which are installed on the first call only. It is for
 * tools that one test needs, and that are too heavy to install for everyone who runs `npm start`.
 */
export async function folderWithPackages(...packages: string[]): Promise<string> {
  const name = createHash("sha256").update(packages.join()).digest("hex").slice(0, 12);
  const folder = join(repository, "node_modules/.cache/test-packages", name);
  const mark = join(folder, "installed");
  if (!existsSync(mark)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "package.json"), "{}");
    await npm(["install", "--no-audit", "--no-fund", ...packages], folder);
    writeFileSync(mark, "");
  }
  return folder;
}
