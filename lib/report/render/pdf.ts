import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import addSvg from "svg-to-pdfkit";
import { fontFile, hasGlyph } from "./fonts.js";
import type { Drawing } from "./svg.js";

/** A drawing as a one-page vector PDF, with its fonts embedded and no date. */
export async function toPdf({ svg, width, height, pointsPerPixel }: Drawing): Promise<Buffer> {
  const missing = [...new Set(svg.match(/[^\p{ASCII}]/gu))].filter((character) => !hasGlyph(character));
  if (missing.length > 0) {
    console.warn(
      `warning: the PDF's font lacks ${missing.slice(0, 10).join(" ")}; SVG and HTML can show them`,
    );
  }
  const size = [width * pointsPerPixel, height * pointsPerPixel];
  // The file's id is a hash of its information, so the date is fixed for that and then left out.
  const document = new PDFDocument({
    size,
    font: fontFile(false, false),
    info: { Creator: "ordered-sensing", CreationDate: new Date(0) },
  });
  Object.defineProperty(document.info, "CreationDate", { enumerable: false });
  document.scale(pointsPerPixel);
  addSvg(document, forPdfKit(svg), 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (_family, bold, italic) => fontFile(bold, italic),
    warningCallback: () => undefined,
  });
  document.end();
  return buffer(document);
}

/** Mends what PDFKit reads otherwise than a browser. */
function forPdfKit(svg: string): string {
  return (
    svg
      // It gives a zero-width space an advance. The shift that such a space carries goes to the next run.
      .replace(/<tspan dy="([^"]*)">\u200b<\/tspan>([^<]*)/g, '<tspan dy="$1">\u200b$2</tspan>')
      // It refuses a dash of length zero, with which Plotly shortens arrows.
      .replace(/stroke-dasharray: ?[^;"]*/g, (dashes) => dashes.replace(/(?<![\d.])0(?=px)/g, "0.001"))
  );
}
