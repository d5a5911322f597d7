// The font of our pictures, and the widths of text in it.
import { createRequire } from "node:module";
import type { Font } from "fontkit";

const require = createRequire(import.meta.url);
const opened = new Map<string, Font>();
/** Shaping is slow, and a chart measures the same few labels many times. */
const widths = new Map<string, number>();
const MOST_WIDTHS = 10_000;

/** The file of one face of Arimo, which has the widths of Arial and covers Latin, Greek and Cyrillic. */
export function fontFile(bold: boolean, italic: boolean): string {
  const face = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
  return require.resolve(`@expo-google-fonts/arimo/${face}/Arimo_${face}.ttf`);
}

/** One face of Arimo, for its metrics. */
export function font(bold = false, italic = false): Font {
  const key = `${bold} ${italic}`;
  const face: Font = opened.get(key) ?? require("fontkit").openSync(fontFile(bold, italic));
  opened.set(key, face);
  return face;
}

/** The width of a run of text at a font size. */
export function textWidth(text: string, size: number, face = font()): number {
  const key = `${face.postscriptName} ${text}`;
  const ems = widths.get(key) ?? shapedWidth([...text.replaceAll("\u200b", "")], face);
  if (widths.size >= MOST_WIDTHS) widths.clear();
  widths.set(key, ems);
  return size * ems;
}

/** What Arimo lacks is mostly ideographs and emoji, which are an em wide. */
function shapedWidth(characters: string[], face: Font): number {
  const known = characters.filter(hasGlyph);
  const ems = known.length === 0 ? 0 : face.layout(known.join("")).advanceWidth / face.unitsPerEm;
  return ems + characters.length - known.length;
}

/** Whether Arimo can draw a character. */
export function hasGlyph(character: string): boolean {
  return font().hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
}
