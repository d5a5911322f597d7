// One legend for all the panels of a chart, in which a name has one look and a look has one name.
import type { Attributes } from "../figure.js";
import { apartInGrey, type LineStyle, schemeStyle, stylesFor } from "./line-styles.js";
import type { Series } from "./series.js";

/** The legend that the panels of a chart share. */
export interface Legend {
  /** Takes in a plot's series, and returns them with their final styles and places. `bare` curves have no markers. */
  enter(series: Series[], bare?: boolean): Series[];
  /** Whether there is anything to explain. */
  isNeeded(traces: Attributes[]): boolean;
  /** Leaves one entry for each name among traces that show together. */
  listOnce(traces: Attributes[]): void;
}

const SPARE_STYLES = stylesFor(Array.from({ length: 280 }, (_, index) => index));

/** An empty legend. */
export function sharedLegend(): Legend {
  const styles = new Map<string, LineStyle>();
  const unlisted = new Set<string>();
  return {
    enter(series, bare = false) {
      const earlier = [...styles.values()];
      const clashes = (style: LineStyle, others: LineStyle[]): boolean =>
        others.some(({ color, dash }) => color === style.color && dash === style.dash);
      return series.map((each) => {
        const { name, style } = each;
        if (!styles.has(name)) {
          const taken = [...styles.values(), ...series.map((other) => other.style)];
          const keeps = schemeStyle(name) || !clashes(style, earlier);
          const own = keeps ? style : (SPARE_STYLES.find((spare) => !clashes(spare, taken)) ?? style);
          styles.set(name, bare ? apartInGrey(own, [...styles.values()]) : own);
          if (each.namedByAxis) unlisted.add(name);
        }
        if (!each.namedByAxis) unlisted.delete(name);
        return { ...each, style: styles.get(name) ?? style, rank: [...styles.keys()].indexOf(name) + 1 };
      });
    },
    isNeeded: (traces) => traces.some(({ name }) => name !== undefined && !unlisted.has(name)),
    listOnce(traces) {
      // Beside other panels, a lone curve is named by its own axis title.
      const listed = new Set(styles.size > 1 ? unlisted : []);
      for (const trace of traces) {
        if (listed.has(trace.name)) trace.showlegend = false;
        if (trace.showlegend !== false) listed.add(trace.name);
      }
    },
  };
}
