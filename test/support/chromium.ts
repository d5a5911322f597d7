import { type Browser, chromium } from "playwright-core";
import type { TestContext } from "vitest";
import { requireProgram } from "./programs.js";

/** Headless Chromium that can reach nothing but 127.0.0.1, closed when the test ends. */
export async function launchChromium(context: TestContext): Promise<Browser> {
  const browser = await chromium.launch({
    executablePath: requireProgram(context, "chromium", "chromium-browser", "google-chrome"),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  context.onTestFinished(() => browser.close());
  return browser;
}

/** Collects whatever the offline page at `url` must not do: fail, raise a dialog, or fetch. */
export function troublesOf(page, url: string): string[] {
  const troubles: string[] = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("dialog", (dialog) => troubles.push("a dialog") && dialog.dismiss());
  page.on("request", (request) => {
    if (request.url() !== url && !/^(data|blob):/.test(request.url())) troubles.push(request.url());
  });
  return troubles;
}
