// The chart builders. They need nothing of Node, so they also run in a browser.
export { type BarChartOptions, barChart } from "./bar-chart.js";
export type { Guide } from "./guides.js";
export { type HeatMapOptions, heatMap } from "./heat-map.js";
export { type LineChartOptions, lineChart } from "./line-chart.js";
export { type MapChartOptions, type MappedResult, mapChart } from "./map-chart.js";
export { type Label, plainText } from "./markup.js";
export { themed } from "./theme.js";
