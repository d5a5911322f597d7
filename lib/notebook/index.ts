export { progressBar } from "./progress.js";
export { show } from "./show.js";
