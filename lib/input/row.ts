/** One point of a tidy table. Sweeps return rows; charts, dataframes and exports take them. */
export type Row = Record<string, string | number | boolean | null>;
