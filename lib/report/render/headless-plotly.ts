import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import type { Canvas } from "@napi-rs/canvas";
import { type DOMWindow, JSDOM, VirtualConsole } from "jsdom";
import { addGeometry } from "./geometry.js";
import { plotlySource } from "./plotly-source.js";

const require = createRequire(import.meta.url);

// Each look-up of a global crosses into jsdom's sandbox, so the busiest are bound once.
const BUSY_GLOBALS = "Math, Array, Object, String, Number, ArrayBuffer, DataView, isNaN, isFinite, document";

/** Draws a figure, given as JSON, and returns its SVG. Calls must not overlap. */
export type Draw = (figureJson: string) => Promise<string>;

/** Starts plotly.js in a jsdom window, which has no network and keeps no process alive. */
export async function startPlotly(): Promise<Draw> {
  const dom = new JSDOM("<!doctype html><body></body>", {
    runScripts: "outside-only",
    virtualConsole: new VirtualConsole(),
  });
  const { window } = dom;
  Object.assign(window, { TextDecoder, TextEncoder, structuredClone });
  window.URL.createObjectURL = () => "";
  // Otherwise a heat map has a pixel a cell, which PNG and many PDF viewers blur.
  window.CSS = { supports: () => false };
  addGeometry(window);
  addCanvas(window);
  const bundle = `(function (${BUSY_GLOBALS}) {${await plotlySource()}\n}).call(window, ${BUSY_GLOBALS})`;
  new Script(bundle, { filename: "plotly.js" }).runInContext(dom.getInternalVMContext());

  return async (figureJson) => {
    // Plotly draws its ids at random. Seeded by the figure they repeat, yet differ between figures on a page.
    window.Math.random = seededRandom(figureJson);
    const { data, layout } = window.JSON.parse(figureJson);
    const plot = window.document.body.appendChild(window.document.createElement("div"));
    try {
      await window.Plotly.newPlot(plot, data, layout, {
        staticPlot: true,
        typesetMath: false,
        _exportedPlot: true,
      });
      return window.Plotly.Snapshot.toSVG(plot, "svg", 1);
    } finally {
      window.Plotly.purge(plot);
      plot.remove();
    }
  };
}

function seededRandom(seed: string): () => number {
  let state = createHash("sha256").update(seed).digest();
  return () => {
    state = createHash("sha256").update(state).digest();
    return state.readUInt32BE() / 2 ** 32;
  };
}

/** Heat maps are painted on a canvas, which jsdom lacks. */
function addCanvas(window: DOMWindow): void {
  const canvases = new WeakMap<HTMLCanvasElement, Canvas>();
  const canvasOf = (element: HTMLCanvasElement): Canvas => {
    const canvas: Canvas =
      canvases.get(element) ?? require("@napi-rs/canvas").createCanvas(element.width, element.height);
    canvases.set(element, canvas);
    return canvas;
  };
  Object.assign(window.HTMLCanvasElement.prototype, {
    getContext(this: HTMLCanvasElement, kind: string) {
      return kind === "2d" ? canvasOf(this).getContext("2d") : null;
    },
    toDataURL(this: HTMLCanvasElement) {
      return canvasOf(this).toDataURL("image/png");
    },
  });
}
