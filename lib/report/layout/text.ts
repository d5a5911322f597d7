// Measures and wraps a chart's text, since Plotly never wraps any.
import { visibleText } from "../chart/markup.js";
import type { Attributes } from "../figure.js";
import { textWidth } from "../render/fonts.js";

/** From one line of text to the next, in ems. */
export const LINE_SPACING = 1.3;

/** The number of lines in some markup, which is 0 if there is none. */
export function lineCount(markup: unknown): number {
  return markup ? String(markup).split("<br>").length : 0;
}

/** The height of some markup at a font size. */
export function heightOf(markup: unknown, font: number): number {
  return lineCount(markup) * font * LINE_SPACING;
}

/** The width of the longest line of some markup at a font size. */
export function widthOf(markup: unknown, font: number): number {
  const lines = String(markup).split("<br>");
  return Math.max(...lines.map((line) => textWidth(visibleText(line), font)));
}

/** A word is broken only if it is longer than this many ems, and than its line. */
const LONGEST_WORD = 7;
/** What a line cannot break within: a tag, an entity, or a character with its accents. */
const ATOMS = /<[^<>]*>|&#?\w+;|.\p{M}*/gsu;

/** Markup broken into lines that fit, and that are about as long as each other. */
export function wrapped(markup: unknown, room: number, font: number): string {
  const wrapLine = (line: string, most: number): string[] => {
    const [first, ...words] = line
      .split(/ (?![^<>]*>)/)
      .flatMap((word) =>
        piecesOf(word, Math.max(room, LONGEST_WORD * font), font).map((piece, index) =>
          index ? piece : ` ${piece}`,
        ),
      );
    const lines = [first.slice(1)];
    for (const word of words) {
      if (widthOf(lines.at(-1) + word, font) > most) lines.push(word.replace(/^ /, ""));
      else lines[lines.length - 1] += word;
    }
    return lines;
  };
  const evenly = (line: string): string[] => {
    const lines = wrapLine(line, room);
    if (lines.length === 1) return lines;
    const tighter = [0.6, 0.7, 0.8, 0.9].map((share) => wrapLine(line, share * room));
    return tighter.find(({ length }) => length === lines.length) ?? lines;
  };
  return String(markup).split("<br>").flatMap(evenly).join("<br>");
}

/** A word that is too long in pieces that fit: at its joints, as in `a_b` or `aB`, or else between characters. */
function piecesOf(word: string, room: number, font: number): string[] {
  if (widthOf(word, font) <= room) return [word];
  const parts = word.split(/(?:(?<=[_/,.:=-])(?=\p{L})|(?<=\p{Ll})(?=\p{Lu}))(?![^<>]*>)/u);
  return parts.flatMap((part) => (widthOf(part, font) <= room ? [part] : (part.match(ATOMS) ?? [])));
}

/** Plain markup on one line, with its middle left out if it does not fit. Names often differ only at one end. */
export function shortened(markup: string, room: number, font: number): string {
  const atoms = markup.replaceAll("<br>", " ").match(ATOMS) ?? [];
  let text = atoms.join("");
  const most = Math.min(Math.floor(atoms.length / 2), Math.ceil((2 * room) / font));
  for (let kept = most; kept > 0 && widthOf(text, font) > room; kept--) {
    text = `${atoms.slice(0, kept).join("")}…${atoms.slice(-kept).join("")}`;
  }
  return text;
}

/** Wraps the title, makes room for it, and returns the height that it takes. */
export function fitTitle(layout: Attributes, width: number, font: number): number {
  if (!layout.title?.text) return 0;
  const size = layout.title.font?.size ?? 1.1 * font;
  layout.title.text = wrapped(layout.title.text, 0.96 * width, size);
  const height = Math.ceil(heightOf(layout.title.text, size));
  if (layout.title.y === undefined) {
    Object.assign(layout.title, {
      y: 1,
      yanchor: "top",
      pad: { t: lineCount(layout.title.text) > 1 ? size + 4 : 8 },
    });
    layout.margin.t = Math.max(layout.margin.t, height + 16);
  }
  return height;
}
