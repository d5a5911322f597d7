import Papa from "papaparse";

/** The rows of a CSV text with a heading, with numbers as numbers. */
export function rowsOf(csv: string) {
  return Papa.parse(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}
