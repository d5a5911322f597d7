/** The page's one script. It runs in the page, and again in each of the page's workers. */
import { serveJobs } from "./compute/serve.js";
import { Workers } from "./compute/workers.js";
import { openPage } from "./page.js";

if (typeof document === "undefined") {
  serveJobs();
} else {
  // The workers start while the browser is still reading Plotly.
  openPage(new Workers(document.currentScript?.textContent ?? ""));
}
