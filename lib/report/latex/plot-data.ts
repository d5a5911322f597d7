// The files that a pgfplots picture reads: a CSV with columns for each plot, and any images.
import { visibleText } from "../chart/markup.js";

type Columns = Record<string, (number | null)[]>;

/** The data of one picture, as its plots are added. */
export class PlotData {
  private readonly columns = new Map<string, (number | null)[]>();
  private readonly images: [name: string, content: Uint8Array][] = [];
  /** An estimate of the words of TeX's memory that the plots take. */
  memory = 0;

  /** The files' names start with `stem`. Plots that are `inline` hold a copy of their numbers. */
  constructor(
    private readonly stem: string,
    private readonly inline: boolean,
  ) {}

  /** Adds columns, such as `x` and `y`, under a plot's name, and returns what makes `\addplot` read them. */
  table(name: string, columns: Columns, unread: Columns = {}): string {
    const words = visibleText(name).match(/[A-Za-z\d]+/g) ?? ["curve"];
    const stem = words.join("-").toLowerCase();
    let prefix = stem;
    for (let copy = 2; this.columns.has(`${prefix}-x`); copy++) prefix = `${stem}-${copy}`;
    for (const [key, values] of Object.entries({ ...columns, ...unread })) {
      this.columns.set(`${prefix}-${key}`, values);
    }
    const keys = Object.keys(columns).map((key) => `${key}=${this.inline ? "" : `${prefix}-`}${key}`);
    const source = this.inline ? `\n${csvOf(Object.entries(columns))}` : `${this.stem}.plot.csv`;
    return `table[${keys.join(", ")}] {${source}}`;
  }

  /** Adds a PNG, and returns its name. */
  image(png: Uint8Array): string {
    const name = `${this.stem.replaceAll(".", "-")}-cells-${this.images.length + 1}.png`;
    this.images.push([name, png]);
    return name;
  }

  /** The names and contents of the files. */
  files(): [name: string, content: string | Uint8Array][] {
    return [[`${this.stem}.plot.csv`, csvOf([...this.columns])], ...this.images];
  }
}

function csvOf(columns: [name: string, values: (number | null)[]][]): string {
  const length = Math.max(0, ...columns.map(([, values]) => values.length));
  const lines = Array.from({ length }, (_, line) => columns.map(([, values]) => values[line] ?? "nan"));
  return [columns.map(([name]) => name), ...lines].map((cells) => `${cells.join(",")}\n`).join("");
}
