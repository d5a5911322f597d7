// The fonts of our pictures, and the widths of text in them.
import { createRequire } from "node:module";
import type { Font } from "fontkit";

const require = createRequire(import.meta.url);
const opened = new Map<string, Font>();
/** Shaping is slow, and a chart measures the same few labels many times. */
const widths = new Map<string, number>();
const MOST_WIDTHS = 10_000;

/** Arimo has the widths of Arial, and Tinos those of Times. Both cover Latin, Greek and Cyrillic. */
export type Family = "Arimo" | "Tinos";

const STANDS_FOR: [Family, RegExp][] = [
  ["Arimo", /^(arimo|arial|helvetica.*|liberation sans|nimbus sans.*|sans-serif|sans)$/i],
  ["Tinos", /^(tinos|times.*|liberation serif|nimbus roman.*|tex gyre termes|stix.*|serif)$/i],
];
const OTHER_SERIFS =
  /(?<!sans[ -])serif|roman|georgia|garamond|palatino|cambria|computer modern|bookman|baskerville/i;

/** Which of our fonts stands for a CSS list of families, and the list's first choice if ours is not like it. */
export function familyFor(list = "Arimo"): { family: Family; lacking?: string } {
  const names = list.split(",").map((name) => name.replace(/&quot;|["']/g, "").trim());
  const ours = names.map((name) => STANDS_FOR.find(([, pattern]) => pattern.test(name))?.[0]);
  const family = ours.find(Boolean) ?? (OTHER_SERIFS.test(list) ? "Tinos" : "Arimo");
  return { family, lacking: ours[0] ? undefined : names[0] };
}

/** The file of one face. */
export function fontFile(bold: boolean, italic: boolean, family: Family = "Arimo"): string {
  const face = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
  return require.resolve(`@expo-google-fonts/${family.toLowerCase()}/${face}/${family}_${face}.ttf`);
}

/** One face, for its metrics. */
export function font(bold = false, italic = false, family: Family = "Arimo"): Font {
  const key = `${family} ${bold} ${italic}`;
  const face: Font = opened.get(key) ?? require("fontkit").openSync(fontFile(bold, italic, family));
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

/** What a font lacks is mostly ideographs and emoji, which are an em wide. */
function shapedWidth(characters: string[], face: Font): number {
  const known = characters.filter((character) => hasGlyph(character, face));
  const ems = known.length === 0 ? 0 : face.layout(known.join("")).advanceWidth / face.unitsPerEm;
  return ems + characters.length - known.length;
}

/** Whether a face can draw a character. */
export function hasGlyph(character: string, face = font()): boolean {
  return face.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);
}
