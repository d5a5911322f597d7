export * from "./chart/index.js";
export type { Claim, Verdict } from "./claims.js";
export { type DataFrame, type Table, toRows } from "./dataframe.js";
export { type ExportOptions, exportFigure } from "./export-figure.js";
export type { Figure, FigureInput } from "./figure.js";
export type { Publication } from "./publish.js";
export type { Preset } from "./render/presets.js";
export { exportTable, type TableOptions, toLatexTable, toMarkdownTable } from "./tables.js";
export { dataFrame } from "./to-dataframe.js";
