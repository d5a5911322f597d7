// jsdom builds SVG but measures nothing. Plotly places legends, titles and margins by what these return.
import type { Font } from "fontkit";
import { svgPathProperties } from "svg-path-properties";
import { familyFor, font, textWidth } from "./fonts.js";

type Point = [x: number, y: number];

const ANCHOR_SHARES: Record<string, number> = { middle: 0.5, end: 1 };
const UNDRAWN = new Set(["defs", "clipPath", "style", "title"]);

/** Gives a jsdom window's SVG elements the measuring methods of a browser's. */
export function addGeometry(window: { SVGElement: typeof SVGElement }): void {
  const path = (element: Element) => new svgPathProperties(element.getAttribute("d") || "M0,0");
  const methods: Record<string, (this: Element, length: number) => unknown> = {
    getBBox() {
      return boxAround(outline(this));
    },
    getBoundingClientRect() {
      let points = outline(this);
      for (let node: Element | null = this; node; node = node.parentElement)
        points = transformed(node, points);
      return boxAround(points);
    },
    getComputedTextLength() {
      return textWidth(this.textContent ?? "", fontSize(this), faceOf(this));
    },
    getTotalLength() {
      return path(this).getTotalLength();
    },
    getPointAtLength(length) {
      return path(this).getPointAtLength(length);
    },
  };
  Object.assign(window.SVGElement.prototype, methods);
}

function boxAround(points: Point[]): Omit<DOMRect, "toJSON"> {
  let [left, top] = points[0] ?? [0, 0];
  let [right, bottom] = [left, top];
  for (const [x, y] of points) {
    [left, right] = [Math.min(left, x), Math.max(right, x)];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
  }
  return { x: left, y: top, left, top, right, bottom, width: right - left, height: bottom - top };
}

function corners(x: number, y: number, width: number, height: number): Point[] {
  return [
    [x, y],
    [x + width, y],
    [x, y + height],
    [x + width, y + height],
  ];
}

/** Points whose bounding box is the element's, before its own transform. */
function outline(element: Element): Point[] {
  if (UNDRAWN.has(element.localName) || ownStyle(element, "display") === "none") return [];
  const number = (name: string): number => Number.parseFloat(element.getAttribute(name) ?? "") || 0;
  switch (element.localName) {
    case "text":
      return textOutline(element, number("x"), number("y"));
    case "rect":
    case "image":
      return corners(number("x"), number("y"), number("width"), number("height"));
    case "circle":
      return corners(
        number("cx") - number("r"),
        number("cy") - number("r"),
        2 * number("r"),
        2 * number("r"),
      );
    case "path":
      return pathOutline(element.getAttribute("d"));
    default:
      return [...element.children].flatMap((child) => transformed(child, outline(child)));
  }
}

function pathOutline(data: string | null): Point[] {
  if (!data) return [];
  return new svgPathProperties(data).getParts().flatMap((part) =>
    [0, 0.25, 0.5, 0.75, 1].flatMap((share): Point[] => {
      const { x, y } = part.getPointAtLength(share * part.length);
      return Number.isFinite(x + y) ? [[x, y]] : [];
    }),
  );
}

function textOutline(text: Element, x: number, y: number): Point[] {
  const lines = [...text.children].filter((child) => child.getAttribute("class") === "line");
  const share = ANCHOR_SHARES[style(text, "text-anchor") ?? ""] ?? 0;
  return (lines.length > 0 ? lines : [text]).flatMap((line) => {
    const pen = { x: 0, y, points: [] as Point[] };
    write(line, pen);
    return pen.points.map(([across, down]): Point => [x + across - share * pen.x, down]);
  });
}

/** Moves a pen through the runs of one line, as sub- and superscripts shift and shrink them. */
function write(element: Element, pen: { x: number; y: number; points: Point[] }): void {
  const size = fontSize(element);
  const face = faceOf(element);
  const shift = element.getAttribute("dy") ?? "0";
  pen.y += Number.parseFloat(shift) * (shift.endsWith("em") ? size : 1);
  for (const node of element.childNodes) {
    if (node.nodeType === node.ELEMENT_NODE) write(node as Element, pen);
    else if (node.textContent) {
      // Browsers round a font's ascent and descent to whole pixels.
      const ascent = Math.round((size * face.ascent) / face.unitsPerEm);
      const descent = Math.round((-size * face.descent) / face.unitsPerEm);
      const width = textWidth(node.textContent, size, face);
      pen.points.push(...corners(pen.x, pen.y - ascent, width, ascent + descent));
      pen.x += width;
    }
  }
}

function faceOf(element: Element): Font {
  const weight = style(element, "font-weight") ?? "";
  const { family } = familyFor(style(element, "font-family"));
  return font(weight === "bold" || Number(weight) >= 600, style(element, "font-style") === "italic", family);
}

function ownStyle(element: Element, property: string): string | undefined {
  const declared = element.getAttribute("style")?.match(new RegExp(`(?:^|;)\\s*${property}:\\s*([^;]+)`));
  return declared?.[1].trim() ?? element.getAttribute(property) ?? undefined;
}

function style(element: Element | null, property: string): string | undefined {
  return element ? (ownStyle(element, property) ?? style(element.parentElement, property)) : undefined;
}

function fontSize(element: Element | null): number {
  if (!element) return 16;
  const size = ownStyle(element, "font-size") ?? "100%";
  const factor = size.endsWith("%") ? 0.01 : size.endsWith("em") ? 1 : undefined;
  return Number.parseFloat(size) * (factor ? factor * fontSize(element.parentElement) : 1);
}

function transformed(element: Element, points: Point[]): Point[] {
  const steps = [...(element.getAttribute("transform") ?? "").matchAll(/(\w+)\s*\(([^)]*)\)/g)];
  return steps.reduceRight((moved, [, kind, list]) => {
    const values = list.trim().split(/[\s,]+/);
    const [a, b, c, d, e, f] = matrixOf(kind, values.map(Number));
    return moved.map(([x, y]): Point => [a * x + c * y + e, b * x + d * y + f]);
  }, points);
}

function matrixOf(kind: string, values: number[]): number[] {
  if (kind === "matrix") return values;
  if (kind === "translate") return [1, 0, 0, 1, values[0], values[1] ?? 0];
  if (kind === "scale") return [values[0], 0, 0, values[1] ?? values[0], 0, 0];
  const [degrees, x = 0, y = 0] = values;
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return [cos, sin, -sin, cos, x - cos * x + sin * y, y - sin * x - cos * y];
}
