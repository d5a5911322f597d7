/** Text that Markdown shows as written, on one line. */
export function markdownText(text: string): string {
  return text
    .replace(/[\\`*_[\]|~$]|^[#+-](?=[#\s])/g, "\\$&")
    .replace(/^(\d+)([.)]\s)/, "$1\\$2")
    .replace(/&(?=#?\w+;)/g, "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replace(/\r?\n/g, "<br>")
    .replace(/\p{Cc}/gu, " ");
}

/** A link to a file, by a relative path with forward slashes. */
export function markdownLink(text: string, path: string): string {
  const target = path.split("/").map(encodeURIComponent).join("/");
  return `[${markdownText(text)}](${target.replaceAll("(", "%28").replaceAll(")", "%29")})`;
}

/** A table of cells that are Markdown already. The first line is the header. */
export function markdownGrid([header, ...body]: string[][], rightAligned: boolean[] = []): string {
  const rule = header.map((_, column) => (rightAligned[column] ? "---:" : "---"));
  return [header, rule, ...body].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}
