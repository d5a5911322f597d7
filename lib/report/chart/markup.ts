import { mustBe } from "../../input/input-error.js";
import { isRecord } from "../rows.js";

/**
 * A title or a label. A string is shown exactly as written. For symbols that Unicode lacks, give Plotly's
 * markup on purpose: `{ markup: "Threshold on <i>S</i><sub>k</sub>" }`.
 */
export type Label = string | { markup: string };

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", $: "&#36;", "%": "&#37;" };
const namedCharacters: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  mu: "μ",
  nbsp: "\u00a0",
  times: "×",
  plusmn: "±",
  deg: "°",
};

/**
 * Text made safe for a hand-made Plotly figure, which would read tags, entities, `$…$` and `%{…}` in it.
 * @example plainText("<b>") // "&lt;b&gt;"
 */
export function plainText(text: string): string {
  return String(text)
    .replace(/&(?=#?\w+;)|[<>$]|%(?=\{)/g, (character) => entities[character])
    .replace(/\r?\n/g, "<br>")
    .replace(/\p{Cc}/gu, " ");
}

/** The Plotly markup of a label. */
export function markupOf(field: string, label: Label): string {
  if (typeof label === "string") return plainText(label);
  if (isRecord(label) && typeof label.markup === "string") return label.markup;
  throw mustBe(field, "text or { markup }", label);
}

/** A piece of markup: literal text, or a tag such as `sub` or `/sub`. */
export type MarkupToken = { text: string } | { tag: string };

/** Splits markup as Plotly does. What is not one of its tags is text. */
export function parseMarkup(markup: string): MarkupToken[] {
  return String(markup)
    .split(/<(\/?(?:sub|sup|br|b|i|em|s|u|a|span))(?:\s[^<>]*)?>/i)
    .map((part, index) => (index % 2 ? { tag: part.toLowerCase() } : { text: decodeEntities(part) }));
}

/** What a reader sees of markup, on one line. */
export function visibleText(markup: string): string {
  return parseMarkup(markup)
    .map((token) => ("text" in token ? token.text : token.tag === "br" ? " " : ""))
    .join("");
}

function decodeEntities(text: string): string {
  return text.replace(/&(#\d{1,6}|#x[\da-fA-F]{1,5}|[a-z]+);/g, (entity, name: string) => {
    if (name.startsWith("#")) return String.fromCodePoint(Number(`0${name.slice(1)}`));
    return Object.hasOwn(namedCharacters, name) ? namedCharacters[name] : entity;
  });
}

/** A number with a true minus sign, and a power of ten where it is very small or large. */
export function numberMarkup(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = size === 0 || size === Infinity || (size >= 1e-3 && size < 1e6);
  const [mantissa, exponent] = rounded.toExponential().split("e");
  const power = `${mantissa === "1" ? "" : `${mantissa}×`}10<sup>${Number(exponent)}</sup>`;
  return (plain ? String(rounded) : power).replaceAll("-", "−").replace("Infinity", "∞");
}
