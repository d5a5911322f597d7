export { checkClaims } from "./check-claims.js";
export { type Curve, curves } from "./lesson/curve.js";
export { digits } from "./lesson/digits.js";
export { type Lesson, openLesson } from "./lesson/lesson.js";
export { range } from "./lesson/range.js";
export { progressBar } from "./progress.js";
export { publish } from "./publish.js";
export { show } from "./show.js";
