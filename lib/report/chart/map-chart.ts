// A map of a network: the primary, and the sensors coloured by a result of each.
import { InputError, mustBe } from "../../input/input-error.js";
import type { Row } from "../../input/row.js";
import { rowsOf } from "../dataframe.js";
import type { Attributes, Figure } from "../figure.js";
import { knownColumn } from "../known-column.js";
import { checkKeys } from "../options.js";
import { cellOf } from "../rows.js";
import { type ChartKind, chartOf } from "./chart.js";
import { titleOf } from "./chart-options.js";
import { colorScale } from "./color-scale.js";
import type { Label } from "./markup.js";
import { checkedColumns } from "./read-series.js";
import { extent } from "./scale.js";

/** What {@link mapChart} reads of a result. */
export interface MappedResult {
  readonly scenario: { readonly map?: { readonly primary: readonly number[]; readonly area?: unknown } };
  /** A row for each sensor, with its `x` and `y`. */
  readonly perSensor?: readonly object[];
}

/** What {@link mapChart} draws. */
export interface MapChartOptions {
  /** The column of `perSensor` that colours the sensors. The default is `reportProbability`. */
  color?: string;
  /** The title of the colour bar. */
  colorTitle?: Label;
  /** Whether the colours are on a log scale. By default they are not. */
  logColor?: boolean;
  /** The values at the ends of the colour bar. */
  colorRange?: readonly number[];
  /** The title above the chart. */
  title?: Label;
  /** The title of the horizontal axis. */
  xTitle?: Label;
  /** The title of the vertical axis. */
  yTitle?: Label;
}

const KEYS = ["color", "colorTitle", "colorRange"];
const SENSOR_SIZE = 14;
/** Sensors at one spot are drawn as rings round each other, up to this many. */
const MOST_RINGS = 3;

/**
 * The map of a result that has `perSensor`, with equal scales on both axes.
 * @example mapChart(await evaluate(scenario, { perSensor: true }), { color: "reportProbability" })
 */
export function mapChart(result: MappedResult, options: MapChartOptions = {}): Figure {
  checkKeys("mapChart's options", options, [...KEYS, "logColor", "title", "xTitle", "yTitle"]);
  if (!result?.scenario) throw mustBe("result", "what evaluate returns, awaited", result);
  const { map } = result.scenario;
  if (!map) throw mustBe("result.scenario.map", "a map with the sensors' positions", map);
  if (map.area) {
    throw new InputError(
      "mapChart needs map.positions: with map.area the sensors move from one placement to the next",
    );
  }
  if (!result.perSensor)
    throw new InputError("mapChart needs result.perSensor: evaluate with { perSensor: true }");
  const rows = rowsOf(result.perSensor as Row[], "result.perSensor");
  checkPlace("result.scenario.map.primary", map.primary);
  for (const [index, { x, y }] of rows.entries()) checkPlace(`x and y of result.perSensor[${index}]`, [x, y]);
  return chartOf(sensorsAround(map.primary), rows, options);
}

function checkPlace(field: string, place: readonly unknown[]): void {
  if (place?.length !== 2 || !place.every(Number.isFinite)) throw mustBe(field, "two finite numbers", place);
}

function sensorsAround([primaryX, primaryY]: readonly number[]): ChartKind<MapChartOptions> {
  return {
    name: "mapChart",
    keys: KEYS,
    switches: ["logColor"],
    alwaysPanel: true,
    plot(
      rows,
      { color = "reportProbability", colorTitle: title, logColor: log, colorRange: range, xTitle, yTitle },
    ) {
      const column = knownColumn("color", color, checkedColumns(rows));
      const { coloraxis, shade } = colorScale("color", rows, { column, title, log, range });
      const [across, up] = squareAround(
        [primaryX, ...rows.map(({ x }) => Number(x))],
        [primaryY, ...rows.map(({ y }) => Number(y))],
      );
      const sensors = ringsOf(rows).map((ring, depth) => ({
        type: "scatter",
        mode: "markers",
        name: "Sensors",
        showlegend: false,
        x: ring.map(({ x }) => x),
        y: ring.map(({ y }) => y),
        customdata: ring.map((row) => [cellOf(row, "sensor"), cellOf(row, column)]),
        hovertemplate: "Sensor %{customdata[0]} at (%{x}, %{y}): %{customdata[1]:.6~g}<extra></extra>",
        marker: {
          symbol: "circle",
          size: SENSOR_SIZE * (1 + 0.6 * depth),
          color: ring.map((row) => shade(cellOf(row, column)) ?? "white"),
          coloraxis: "coloraxis",
          line: { color: "#1a1a1a", width: 1 },
        },
      }));
      // Open and larger than a sensor, so that one on the primary stays in sight.
      const marker = { symbol: "triangle-up-open", size: 22, color: "#D55E00", line: { width: 2 } };
      const primary: Attributes = {
        type: "scatter",
        mode: "markers",
        name: "Primary",
        showlegend: true,
        marker,
      };
      return {
        xaxis: { title: titleOf("xTitle", xTitle ?? { tex: "$x$" }, []), type: "linear", range: across },
        yaxis: {
          title: titleOf("yTitle", yTitle ?? { tex: "$y$" }, []),
          type: "linear",
          range: up,
          scaleanchor: "x",
        },
        coloraxis,
        traces: () => [...sensors.reverse(), { ...primary, x: [primaryX], y: [primaryY] }],
        shapes: () => [],
      };
    },
  };
}

/** Two ranges of one length that hold all the places, with a margin. */
function squareAround(across: number[], up: number[]): number[][] {
  const extents = [extent(across), extent(up)];
  const reach = 0.6 * Math.max(...extents.map(([low, high]) => high - low)) || 1;
  return extents.map(([low, high]) => [(low + high) / 2 - reach, (low + high) / 2 + reach]);
}

/** The first sensor at each spot, then the second, and so on. */
function ringsOf(rows: Row[]): Row[][] {
  const rings: Row[][] = [];
  const counts = new Map<string, number>();
  for (const row of rows) {
    const spot = `${row.x} ${row.y}`;
    const depth = Math.min(counts.get(spot) ?? 0, MOST_RINGS - 1);
    counts.set(spot, depth + 1);
    rings[depth] ??= [];
    rings[depth].push(row);
  }
  return rings;
}
