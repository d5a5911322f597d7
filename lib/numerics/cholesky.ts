/** A variance that is left over below this is rounding: the variable is a mix of those before it. */
const NO_VARIANCE = 1e-12;

/** The rows of the lower triangle L with L Lᵀ equal to a correlation matrix, which may be singular. */
export function choleskyFactor(size: number, correlation: (i: number, j: number) => number): Float64Array[] {
  const rows: Float64Array[] = [];
  for (let i = 0; i < size; i++) {
    const row = new Float64Array(i + 1);
    rows.push(row);
    for (let j = 0; j <= i; j++) {
      let rest = correlation(i, j);
      for (let k = 0; k < j; k++) rest -= row[k] * rows[j][k];
      if (j === i) row[j] = rest > NO_VARIANCE ? Math.sqrt(rest) : 0;
      else row[j] = rows[j][j] > 0 ? rest / rows[j][j] : 0;
    }
  }
  return rows;
}
