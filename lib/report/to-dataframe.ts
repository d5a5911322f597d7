import { type DataFrame, rowsOf, type Table } from "./dataframe.js";
import { cellOf, columnsOf } from "./rows.js";

/**
 * Rows as a danfo DataFrame. Tiny probabilities keep every digit through sorting, grouping and arithmetic;
 * only `.tensor` rounds them, to single precision.
 */
export async function dataFrame(table: Table): Promise<DataFrame> {
  const rows = rowsOf(table);
  const columns = columnsOf(rows);
  const { DataFrame: Frame } = (await import("./danfo.js")).loadDanfo();
  const values = rows.map((row) => columns.map((column) => cellOf(row, column)));
  return new Frame(values, { columns });
}
