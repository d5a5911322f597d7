// Turns a drawing into a vector PDF.
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import addSvg from "svg-to-pdfkit";
import { familyFor, fontFile } from "./fonts.js";
import type { Drawing } from "./svg.js";
import { inOurFonts, withAccents } from "./typography.js";

// PDFKit loads fontkit, an ES module that fonts.ts requires. From Node 24 on, requiring a module throws while
// an import of it is under way, so nothing may import either.
const PDFDocument: typeof import("pdfkit") = createRequire(import.meta.url)("pdfkit");

/** A drawing as a one-page vector PDF, with its fonts embedded and no date. */
export async function toPdf(drawing: Drawing): Promise<Buffer> {
  const { width, height, pointsPerPixel } = drawing;
  // A combining accent has no width, and svg-to-pdfkit leaves out whatever has none.
  const composed = drawing.svg.replace(/\p{L}\p{M}+/gu, (letter) => letter.normalize("NFC"));
  const { svg, missing: absent } = inOurFonts(withAccents(composed));
  const missing = [...new Set([...absent, ...(svg.match(/\p{M}/gu) ?? [])])];
  if (missing.length > 0) {
    console.warn(
      `warning: the PDF's font lacks ${missing.slice(0, 10).join(" ")}; SVG and HTML can show them`,
    );
  }
  const size = [width * pointsPerPixel, height * pointsPerPixel];
  // The file's id is a hash of its information, so the date is fixed for that and then left out,
  // with the XMP block that would repeat it.
  const document = new PDFDocument({
    size,
    pdfVersion: "1.4",
    font: fontFile(false, false),
    info: { Creator: "ordered-sensing", CreationDate: new Date(0) },
  });
  Object.defineProperty(document.info, "CreationDate", { enumerable: false });
  Object.assign(document, { endMetadata: () => undefined });
  document.scale(pointsPerPixel);
  addSvg(document, forPdfKit(svg), 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (family, bold, italic) => fontFile(bold, italic, familyFor(family).family),
    warningCallback: () => undefined,
  });
  document.end();
  return buffer(document);
}

/** Mends what PDFKit reads otherwise than a browser. */
function forPdfKit(svg: string): string {
  return (
    withTrueClips(svg)
      // It fails on a path with no data.
      .replace(/<path(?![^>]* d="[^"])[^>]*\/>/g, "")
      // It gives a zero-width space an advance, unless the text that follows is in the same run.
      .replace(/<tspan dy="[^"]*">\u200b<\/tspan>(?=<\/text>)/g, "")
      .replace(/<tspan dy="([^"]*)">\u200b<\/tspan>([^<]*)/g, '<tspan dy="$1">\u200b$2</tspan>')
      // It refuses a dash of length zero, with which Plotly shortens arrows.
      .replace(/stroke-dasharray:[^;"]*/g, (dashes) => dashes.replace(/(?<![\d.])0(?=px)/g, "0.001"))
  );
}

/**
 * A clip path would become a transparency mask, which printers and PostScript turn into a bitmap.
 * A nested viewport clips to the same rectangle and stays vector.
 */
function withTrueClips(svg: string): string {
  const viewports = new Map<string, string>();
  for (const [, id, rect] of svg.matchAll(/<clipPath[^>]* id="([^"]+)"[^>]*><rect([^>]*)\/><\/clipPath>/g)) {
    const [x, y, width, height] = ["x", "y", "width", "height"].map(
      (name) => new RegExp(` ${name}="([^"]*)"`).exec(rect)?.[1] ?? 0,
    );
    const box = `x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}"`;
    if (!rect.includes("transform"))
      viewports.set(` clip-path="url(#${id})"`, `<svg ${box} overflow="hidden">`);
  }
  const closers: string[] = [];
  return svg.replace(/<g\b[^>]*>|<\/g>/g, (tag) => {
    if (tag === "</g>") return closers.pop() ?? tag;
    const clip = / clip-path="[^"]*"/.exec(tag)?.[0] ?? "";
    if (tag.endsWith("/>")) return "";
    const viewport = viewports.get(clip);
    closers.push(viewport ? "</svg></g>" : "</g>");
    return viewport ? tag.replace(clip, "") + viewport : tag;
  });
}
