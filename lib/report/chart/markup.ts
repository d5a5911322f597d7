// Text in charts. Plotly reads a little HTML, called markup here, and every label is brought to that form.
import { mustBe } from "../../input/input-error.js";
import { isRecord } from "../rows.js";
import { typeset } from "./tex.js";

/**
 * A title or a label. A string is shown exactly as written. For symbols, ask for simple TeX between dollar
 * signs, `{ tex: "Threshold on $S_k$" }`, or for Plotly's markup, `{ markup: "<i>S</i><sub>k</sub>" }`.
 */
export type Label = string | { tex: string } | { markup: string };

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
  if (isRecord(label) && "markup" in label && typeof label.markup === "string") return label.markup;
  if (isRecord(label) && "tex" in label && typeof label.tex === "string") return texMarkup(field, label.tex);
  throw mustBe(field, "text, { tex } or { markup }", label);
}

/** Each formula keeps its source in a tag that Plotly ignores, so that a LaTeX export can set it itself. */
function texMarkup(field: string, tex: string): string {
  const parts = tex.split(/(?<!\\)\$/);
  if (parts.length % 2 === 0) throw mustBe(field, "TeX with its $ signs in pairs", tex);
  const formula = (source: string): string =>
    `<span tex="${toHex(source)}">${typeset(field, source).markup}</span>`;
  const text = (source: string): string => plainText(source.replace(/\\([$%&#_{}])/g, "$1"));
  if (parts.some((part, index) => index % 2 === 0 && /\\[a-zA-Z]/.test(part))) {
    throw mustBe(field, "TeX with its commands between $ signs", tex);
  }
  return parts.map((part, index) => (index % 2 ? formula(part) : text(part))).join("");
}

function toHex(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function fromHex(hex: string): string {
  return new TextDecoder().decode(
    Uint8Array.from(hex.match(/../g) ?? [], (byte) => Number.parseInt(byte, 16)),
  );
}

/** A piece of markup: literal text, or a tag such as `sub` or `/sub`. A formula's tag has its source. */
export type MarkupToken = { text: string } | { tag: string; tex?: string };

/** Splits markup as Plotly does. What is not one of its tags is text. */
export function parseMarkup(markup: string): MarkupToken[] {
  return String(markup)
    .split(/<(\/?(?:sub|sup|br|b|i|em|s|u|a|span)(?:\s[^<>]*)?)>/i)
    .map((part, index) => {
      if (index % 2 === 0) return { text: decodeEntities(part) };
      const source = /^span tex="([\da-f]*)"$/.exec(part)?.[1];
      return { tag: part.split(/\s/)[0].toLowerCase(), tex: source && fromHex(source) };
    });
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
