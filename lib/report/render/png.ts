import { crc32 } from "node:zlib";
import { renderAsync } from "@resvg/resvg-js";
import { mustBe } from "../../input/input-error.js";
import { fontFile } from "./fonts.js";
import type { Drawing } from "./svg.js";
import { inOurFonts } from "./typography.js";

const MAX_PIXELS = 100_000_000;
const POINTS_PER_INCH = 72;
const METRES_PER_INCH = 0.0254;
const HEADER_END = 33;

/** A drawing as a PNG that records its resolution, so that a word processor places it at its true size. */
export async function toPng(drawing: Drawing, dpi: number): Promise<Buffer> {
  const { width, height, pointsPerPixel } = drawing;
  const zoom = (pointsPerPixel * dpi) / POINTS_PER_INCH;
  if (width * height * zoom ** 2 > MAX_PIXELS) {
    throw mustBe("dpi", `low enough to give at most ${MAX_PIXELS} pixels`, dpi);
  }
  const { svg, families, missing } = inOurFonts(drawing.svg);
  const image = await renderAsync(svg, {
    fitTo: { mode: "width", value: Math.round(width * zoom) },
    font: {
      fontFiles: families.flatMap((family) =>
        [false, true].flatMap((bold) => [fontFile(bold, false, family), fontFile(bold, true, family)]),
      ),
      defaultFontFamily: "Arimo",
      // The machine's fonts would make the bytes depend on the machine, so they are a last resort.
      loadSystemFonts: missing.length > 0,
    },
    logLevel: "off",
  });
  const png = image.asPng();
  return Buffer.concat([png.subarray(0, HEADER_END), resolutionChunk(dpi), png.subarray(HEADER_END)]);
}

function resolutionChunk(dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  const perMetre = Math.round(dpi / METRES_PER_INCH);
  chunk.writeUInt32BE(9, 0);
  chunk.write("pHYs", 4);
  chunk.writeUInt32BE(perMetre, 8);
  chunk.writeUInt32BE(perMetre, 12);
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}
