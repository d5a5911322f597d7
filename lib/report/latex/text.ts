// Text and Plotly's markup as LaTeX.
import { parseMarkup } from "../chart/markup.js";
import { typeset } from "../chart/tex.js";
import { COMMANDS, MARKS, maths } from "./characters.js";

const groups: Record<string, string> = {
  i: "\\textit{",
  em: "\\textit{",
  b: "\\textbf{",
  sub: "\\textsubscript{",
  sup: "\\textsuperscript{",
};

/** A run of subscripts, a run of superscripts, or one character with its accents. */
const PIECES = /([₀-₎ₐ-ₜᵢ-ᵪⱼ]+)|([⁰ⁱ⁴-ⁿ¹²³]+)|.\p{M}*/gsu;

/** Text that LaTeX typesets as written. What plain LaTeX cannot write is left as it is, for needs.ts to find. */
export function latexText(text: string): string {
  return text
    .normalize("NFC")
    .replace(PIECES, (piece, sub, sup) =>
      sub || sup
        ? `${sub ? groups.sub : groups.sup}${latexText(piece.normalize("NFKC"))}}`
        : latexCharacter(piece),
    )
    .replace(/([-',])(?=\1)/g, "$1{}");
}

function latexCharacter(character: string): string {
  const command = COMMANDS.get(character);
  if (command !== undefined) return command;
  if (/\p{Cc}/u.test(character)) return " ";
  const [base, ...marks] = character.normalize("NFD");
  const isLatin = /[a-z]/i.test(base);
  if (marks.length === 0) return character;
  if (!(isLatin || COMMANDS.has(base)) || !marks.every((mark) => mark in MARKS)) {
    const [first, ...rest] = character;
    return (COMMANDS.get(first) ?? first) + rest.join("");
  }
  const above = marks.filter((mark) => MARKS[mark][1] || mark === "\u030b");
  const letter = above.length > 0 && /[ij]/.test(base) ? `\\${base}` : (COMMANDS.get(base) ?? base);
  // An accent of text sits only on a bare letter. Those of mathematics sit on anything.
  return [...above, ...marks.filter((mark) => !above.includes(mark))].reduce((inner, mark, index) => {
    const [text, mathematical] = MARKS[mark];
    const stacked = mathematical && (index > 0 || !isLatin);
    return stacked ? maths(`\\${mathematical}{\\mbox{${inner}}}`) : `\\${text}{${inner}}`;
  }, letter);
}

/** Plotly's markup as LaTeX, for a node that is aligned and so may break lines. The braces always balance. */
export function latexMarkup(markup: unknown): string {
  const open: string[] = [];
  let inFormula = false;
  const parts = parseMarkup(String(markup ?? "")).map((token) => {
    if (inFormula) {
      inFormula = !("tag" in token && token.tag === "/span");
      return "";
    }
    if ("text" in token) return latexText(token.text);
    if (token.tex) {
      inFormula = true;
      return maths(typeset("a label", token.tex, latexText).latex);
    }
    if (token.tag.endsWith("br")) return `${"}".repeat(open.length)}\\\\${open.join("")}`;
    if (token.tag.startsWith("/")) return open.pop() ? "}" : "";
    open.push(groups[token.tag] ?? "{");
    return open.at(-1);
  });
  // LaTeX refuses to end a line that is empty.
  return parts.join("").replace(/(?<=^|\\\\)(?=\\\\)/g, "~") + "}".repeat(open.length);
}
