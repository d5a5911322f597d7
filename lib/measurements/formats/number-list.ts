/** A list of numbers that grows a page at a time, so that nothing is copied until the end. */
const PAGE = 4_096;

export class NumberList {
  length = 0;
  private pages: Float64Array[] = [];
  private page = new Float64Array(0);

  push(value: number): void {
    const at = this.length++ % PAGE;
    if (at === 0) {
      this.page = new Float64Array(PAGE);
      this.pages.push(this.page);
    }
    this.page[at] = value;
  }

  /** The numbers in one array. This ends the list. */
  finish(): Float64Array {
    const values = new Float64Array(this.length);
    this.pages.forEach((page, i) => {
      values.set(page.subarray(0, this.length - i * PAGE), i * PAGE);
    });
    this.pages = [];
    return values;
  }
}
