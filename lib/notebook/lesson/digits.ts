// Numbers as a sentence quotes them.
import { mustBe } from "../../input/input-error.js";
import { formatCell } from "../../report/rows.js";

/**
 * A number to three significant digits, or the range of a list. A whole number is kept whole.
 *
 * @example
 * digits(0.018357); // "0.0184"
 * digits([6.818, 4.226]); // "4.23 to 6.82"
 */
export function digits(values: number | readonly number[], significant = 3): string {
  const list = [values].flat();
  if (!list.every((value) => typeof value === "number" && !Number.isNaN(value))) {
    throw mustBe("what is rounded", "a number or a list of numbers, and not NaN", values);
  }
  if (!Number.isInteger(significant) || significant < 1 || significant > 17) {
    throw mustBe("the number of digits", "a whole number from 1 to 17", significant);
  }
  if (list.length === 0) return "none";
  const [least, most] = [Math.min, Math.max].map((pick) =>
    rounded(
      list.reduce((a, b) => pick(a, b)),
      significant,
    ),
  );
  return least === most || Number(least) === Number(most) ? most : `${least} to ${most}`;
}

function rounded(value: number, significant: number): string {
  const short = formatCell(value, significant);
  const padded = value.toPrecision(significant);
  // "1.00" says that the value was rounded, where "1" would say that it is exact.
  return Number.isInteger(value) || `${short}${padded}`.includes("e") ? short : padded;
}
