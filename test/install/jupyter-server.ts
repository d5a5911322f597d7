// A user's project, and a real Jupyter that `lab` has opened on it.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type TestContext } from "vitest";
import { launchChromium } from "../support/chromium.js";
import { runCli, startCli } from "../support/cli.js";
import { temporaryFolder } from "../support/folders.js";
import { notebookOf } from "../support/notebooks.js";
import { CHART_CELLS } from "./live-charts.js";

/** A folder made by `init`, with Jupyter settings of its own. */
export async function newStudy() {
  const cwd = temporaryFolder();
  const folders = ["DATA", "CONFIG", "RUNTIME"].map((kind) => [`JUPYTER_${kind}_DIR`, join(cwd, kind)]);
  await runCli(["init", cwd]);
  return { cwd, env: Object.fromEntries(folders) };
}

/** Adds charts.ipynb as someone else ran it, so that Jupyter does not trust it. Returns its path. */
export async function addCharts(study, ...moreCells: string[]): Promise<string> {
  const path = join(study.cwd, "notebooks", "charts.ipynb");
  writeFileSync(path, notebookOf(...CHART_CELLS, ...moreCells));
  const { status, stderr } = await runCli(["figures", "charts"], study);
  expect(status, stderr).toBe(0);
  return path;
}

/**
 * Runs `lab` until the test ends, under a base URL as on a shared server, and opens the address that it prints in
 * Chromium, with no network. `application` is what this Jupyter calls its server in options.
 */
export async function openLab(context: TestContext, study, application: "ServerApp" | "NotebookApp") {
  const page = await (await launchChromium(context)).newPage({ viewport: { width: 1300, height: 1000 } });
  page.setDefaultTimeout(120_000);
  const options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", `--${application}.base_url=/user/ada/`];
  // JupyterLab would ask a registry about its extensions.
  if (application === "ServerApp") options.push("--LabApp.extension_manager=readonly");
  const lab = startCli(["lab", ...options], study);
  context.onTestFinished(async () => {
    lab.child.kill();
    await lab.finished;
  });
  const address = /(http:\/\/127\.0\.0\.1:\d+\/user\/ada\/)\S*\?token=\w+/;
  await expect.poll(() => lab.output.stderr, { timeout: 120_000 }).toMatch(address);
  const [printed, base] = lab.output.stderr.match(address);
  await page.goto(printed);
  return { page, base };
}
