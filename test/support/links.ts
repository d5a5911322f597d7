import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** A Markdown link or an HTML picture that names no other site: its file, and its anchor. */
const LOCAL_LINK = /(?:\]\(|<img src=")(?!https?:)([^)"#]*)#?([^)"]*)/g;

function anchorsOf(path: string): string[] {
  return [...readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

/** The links of the README, the manual and the gallery under `root` that lead to no file, or to no heading in it. */
export function brokenLinks(root: string): string[] {
  const manual = readdirSync(join(root, "docs")).map((name) => `docs/${name}`);
  return ["README.md", "figures/README.md", ...manual].flatMap((page) =>
    [...readFileSync(join(root, page), "utf8").matchAll(LOCAL_LINK)].flatMap(([link, file, anchor]) => {
      const path = file ? join(root, page, "..", file) : join(root, page);
      return existsSync(path) && (!anchor || anchorsOf(path).includes(anchor)) ? [] : [`${page}: ${link}`];
    }),
  );
}
