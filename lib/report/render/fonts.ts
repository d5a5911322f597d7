import { createRequire } from "node:module";
import type { Font } from "fontkit";

const require = createRequire(import.meta.url);
const opened = new Map<string, Font>();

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
  const visible = text.replaceAll("\u200b", "");
  // What Arimo lacks is mostly ideographs and emoji, which are an em wide.
  const known = [...visible].filter((character) => hasGlyph(character)).join("");
  const ems = known === "" ? 0 : face.layout(known).advanceWidth / face.unitsPerEm;
  return size * (ems + [...visible].length - [...known].length);
}

/** Whether Arimo can draw a character. */
export function hasGlyph(character: string): boolean {
  return font().hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
}
