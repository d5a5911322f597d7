import { InputError } from "../../input/input-error.js";
import { isMeantToBeShown, show } from "../show.js";

/** Shows the chart, table or result that ends a cell, and prints any other value. */
export async function showLastValue(value: unknown): Promise<void> {
  try {
    if (isMeantToBeShown(value)) return await show(value);
  } catch (error) {
    // It only looked like a table or a chart, as a list of nested objects does.
    if (!(error instanceof InputError)) throw error;
  }
  if (value !== undefined && value !== null) console.log(value);
}
