// Mends the text of Plotly's SVG: its fonts, its small sizes, its accents, and what XML cannot hold.
import type { Font } from "fontkit";
import { type Family, familyFor, font, hasGlyph, textWidth } from "./fonts.js";

const SCRIPT_SCALE = 0.7;

/** For each combining accent, the same accent as a character with a width of its own. */
const SPACING_ACCENTS = new Map(
  Object.entries({
    ...{ "\u0300": "`", "\u0301": "´", "\u0302": "ˆ", "\u0303": "˜", "\u0304": "ˉ" },
    ...{ "\u0306": "˘", "\u0307": "˙", "\u0308": "¨", "\u030a": "˚", "\u030c": "ˇ" },
  }),
);
/** Arimo has no place for an accent on a Greek letter, as in the symbol of a mean SNR. */
const GREEK_SYMBOL = /(?<=font-style:italic">[^<]*)(\p{Script=Greek})(\p{M})/gu;
/** Accented symbols are mostly italic, so a raised accent also moves right, by this share of its rise. */
const SLANT = 0.2;

const TEXTS = /<text [^>]*>.*?<\/text>/gs;
const FAMILY_LISTS = /(?<=<(?:text|tspan) [^>]*font-family: ?)(?:&quot;|[^;"])+/g;

/** The SVG as well-formed XML, with no text smaller than `least` pixels and with accents on their letters. */
export function mendedText(svg: string, least: number): string {
  // Plotly leaves this word where a family's name had double quotes.
  const quoted = svg.replace(FAMILY_LISTS, (list) => list.replaceAll("TOBESTRIPPED", "'"));
  return wellFormed(quoted).replace(TEXTS, (text) => withAccents(legible(text, least), GREEK_SYMBOL));
}

/** The SVG set in the fonts that a PNG or a PDF can have, with those fonts and the characters that they lack. */
export function inOurFonts(svg: string): { svg: string; families: Family[]; missing: string[] } {
  const choices = [...new Set(svg.match(FAMILY_LISTS))].map(familyFor);
  for (const { family, lacking } of choices) {
    if (!lacking) continue;
    const ours = 'only Arimo ("Arial") and Tinos ("Times")';
    console.warn(`warning: a PNG or PDF has ${ours}, so ${family} stands for the font "${lacking}"`);
  }
  const missing = (svg.match(TEXTS) ?? []).flatMap((text) =>
    (text.match(/\P{ASCII}/gu) ?? []).filter((character) => !hasGlyph(character, faceOf(text))),
  );
  return {
    svg: svg.replace(FAMILY_LISTS, (list) => familyFor(list).family),
    families: [...new Set<Family>(["Arimo", ...choices.map(({ family }) => family)])],
    missing: [...new Set(missing)],
  };
}

/** The upright face of a text element. */
function faceOf(text: string): Font {
  return font(false, false, familyFor(text.match(FAMILY_LISTS)?.[0]).family);
}

/** XML has no way to write control characters. */
function wellFormed(svg: string): string {
  return svg.replace(/[^\P{Cc}\t\n\r]|[\ufffe\uffff]|\p{Cs}/gu, "\ufffd");
}

/** Enlarges the text that Plotly shrinks by itself, sub- and superscripts included, to the least size. */
function legible(text: string, least: number): string {
  const size = Math.max(least, Number(/font-size: ?([\d.]+)px/.exec(text)?.[1] ?? least));
  const scale = Math.max(SCRIPT_SCALE, least / size);
  return text
    .replace(/^(<text [^>]*font-size: ?)[\d.]+px/, `$1${size}px`)
    .replace(/<tspan style="font-size:70%" dy="(-?[\d.]+)em"/g, (_, shift) => {
      const [pixels, offset] = [size * scale, size * SCRIPT_SCALE * shift].map((value) => +value.toFixed(3));
      return `<tspan style="font-size:${pixels}px" dy="${offset}"`;
    });
}

/** The SVG with each accent that `accented` finds, as a letter and a mark, set as a character of its own. */
export function withAccents(svg: string, accented = /(\p{L})(\p{M})/gu): string {
  return svg.replace(TEXTS, (text) => withAccentsIn(text, accented));
}

function withAccentsIn(text: string, accented: RegExp): string {
  return text.replace(accented, (whole, letter: string, mark: string) => {
    const accent = SPACING_ACCENTS.get(mark);
    if (!accent) return whole;
    const face = faceOf(text);
    const [wide, narrow] = [letter, accent].map((each) => textWidth(each, 1, face));
    const top = face.glyphForCodePoint(letter.codePointAt(0) ?? 0).bbox.maxY;
    const up = Math.max(0, top - face.xHeight) / face.unitsPerEm;
    const move = (across: number, down: number): string =>
      `<tspan dx="${across.toFixed(3)}em" dy="${down.toFixed(3)}em">`;
    const [there, back] = [
      move(SLANT * up - (wide + narrow) / 2, -up),
      move((wide - narrow) / 2 - SLANT * up, up),
    ];
    return `${letter}${there}${accent}</tspan>${back}\u200b</tspan>`;
  });
}
