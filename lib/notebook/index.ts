export { checkClaims } from "./check-claims.js";
export { progressBar } from "./progress.js";
export { show } from "./show.js";
