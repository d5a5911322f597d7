/** The few ways in which the page is changed. Text only ever enters it as text. */
import { parseMarkup } from "../report/chart/markup.js";

export function byId<Kind extends HTMLElement = HTMLInputElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A screen reader speaks a message whenever it is set, so one that has not changed is left alone. */
export function setText(id: string, text: string): void {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

/** Marks what still shows an earlier view. */
export function setBusy(id: string, isBusy: boolean): void {
  byId(id).ariaBusy = String(isBusy);
}

/** Fills a menu from pairs of a value and its text. A menu that has them already is not disturbed. */
export function setOptions(
  id: string,
  options: readonly (readonly [string, string])[],
  chosen: string,
): void {
  const menu = byId<HTMLSelectElement>(id);
  const shown = Array.from(menu.options, ({ value, text }) => [value, text]);
  if (JSON.stringify(shown) !== JSON.stringify(options)) {
    menu.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  }
  menu.value = chosen;
}

/** A chart's label, with its italics and subscripts. */
export function fromMarkup(markup: string): HTMLElement {
  const open: HTMLElement[] = [element("span")];
  for (const token of parseMarkup(markup)) {
    if ("text" in token) open[0].append(token.text);
    else if (token.tag === "i" || token.tag === "sub") open.unshift(open[0].appendChild(element(token.tag)));
    else if (token.tag === "/i" || token.tag === "/sub") open.shift();
  }
  return open[0];
}

/** Calls back when the reader pauses in typing, or leaves the field. */
export function onTyped(field: HTMLElement, listener: () => void): void {
  let pause: ReturnType<typeof setTimeout> | undefined;
  const call = (): void => {
    clearTimeout(pause);
    pause = undefined;
    listener();
  };
  field.addEventListener("input", () => {
    clearTimeout(pause);
    pause = setTimeout(call, 400);
  });
  field.addEventListener("change", call);
}
