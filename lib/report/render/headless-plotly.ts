// Runs plotly.js without a browser.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import type { Canvas } from "@napi-rs/canvas";
import { type DOMWindow, JSDOM, VirtualConsole } from "jsdom";
import { addGeometry } from "./geometry.js";
import { plotlySource } from "./plotly-source.js";
import { addQuickSelectors } from "./selectors.js";

const require = createRequire(import.meta.url);

// Each look-up of a global crosses into jsdom's sandbox, so the busiest are bound once.
const BUSY_GLOBALS = "Math, Array, Object, String, Number, ArrayBuffer, DataView, isNaN, isFinite, document";

const UNUSED_TRACES =
  /require_(\w+(3d|gl|geo)|(scatter|choropleth|density)map|(iso)?surface|volume|cone|streamtube|choropleth|splom|parcoords)\d\(\),/g;
const LARGE_AND_UNUSED =
  /\n {2}\/\/ (stackgl_modules|build\/maplibre|node_modules\/maplibre-gl).*?(?=\n {2}\/\/ )/gs;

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
  addQuickSelectors(window);
  const bundle = `(function (${BUSY_GLOBALS}) {${quickToStart(await plotlySource())}})(${BUSY_GLOBALS})`;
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

/**
 * The body of a function that starts plotly.js in a third of the time. It leaves out the bundle's wrappers, for
 * each of which V8 would read all 10 MB again, and the traces that need WebGL or a map, which no picture has.
 */
function quickToStart(bundle: string): string {
  const opening = "var Plotly = (() => {";
  const list = bundle.lastIndexOf("Plotly.register([");
  const modules = bundle.slice(bundle.indexOf(opening) + opening.length, list).replace(LARGE_AND_UNUSED, "");
  const registration = bundle.slice(list, bundle.indexOf("return require_index();", list));
  return `"use strict"; ${modules}${registration.replace(UNUSED_TRACES, "")} window.Plotly = require_index();`;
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
