import type { Span } from "../numbers";
import type { Coding } from "../shading/codes";
import type { Quantiles } from "../shading/quantiles";
import type { Layer, Overview } from "../tiles/cells";
import { type Axis, decodeAxis, type Runs } from "./axis";
import { unpack } from "./host";
import type { Quantity, WireOverview, WireScene } from "./wire";

/** The values between whole clusters: a table of all pairs, or with many clusters a picture. */
export interface Aggregates {
  rule: string;
  /** Whether they, and the silhouettes, come from samples. */
  estimated: boolean;
  between: Float64Array | null;
  overview: Overview | null;
}

/** One arrangement of the matrix, ready to draw. */
export interface Scene {
  version: number;
  quantity: Quantity;
  /** The ends of the full colour scale, and of the fitted one. */
  range: Span;
  fitted: Span;
  quantiles: Quantiles;
  coding: Coding;
  overview: Overview;
  /** Above this step, a cell is the mean of a sample of its values. */
  sampledAbove: number;
  /** Null if no value was missing. */
  filledColor: string | null;
  /** What a reader must know of the data. */
  notices: string[];
  rows: Axis;
  columns: Axis;
  /** Whether the rows are also the columns, so that there is a diagonal to mirror in. */
  symmetric: boolean;
  aggregates: Aggregates | null;
}

export function decodeScene(wire: WireScene, runs: Runs): Scene {
  const { clusters } = wire;
  const rows = decodeAxis("rows", wire.rows, clusters, runs);
  const columns = wire.columns ? decodeAxis("columns", wire.columns, null, runs) : rows;
  const symmetric = rows === columns;

  function decodeOverview(layer: Layer, { steps, codes: buffer }: WireOverview): Overview {
    const size = {
      rows: Math.ceil(rows.size / steps[0]),
      columns: Math.ceil(columns.size / steps[1]),
    };
    const sent = unpack(Uint16Array, buffer);
    const codes = symmetric ? mirror(sent, size.rows) : sent;
    return { layer, symmetric, steps, top: 0, left: 0, ...size, codes };
  }

  return {
    version: wire.version,
    quantity: wire.quantity,
    range: wire.range,
    fitted: wire.fitted,
    quantiles: unpackColumns(wire.quantiles),
    coding: unpackColumns(wire.coding),
    overview: decodeOverview("values", wire.overview),
    sampledAbove: wire.sampled_above ?? Number.POSITIVE_INFINITY,
    filledColor: wire.filled_color,
    notices: wire.notices,
    rows,
    columns,
    symmetric,
    aggregates: clusters && {
      rule: clusters.aggregation,
      estimated: clusters.estimated,
      between: clusters.between && unpack(Float64Array, clusters.between),
      overview: clusters.overview && decodeOverview("clusters", clusters.overview),
    },
  };
}

export function unpackColumns<Name extends string>(table: Record<Name, DataView>) {
  const columns = Object.entries<DataView>(table).map(([k, v]) => [k, unpack(Float64Array, v)]);
  return Object.fromEntries(columns) as Record<Name, Float64Array>;
}

/** The rows, and the columns if they are other objects. */
export function axesOf({ rows, columns, symmetric }: Scene): Axis[] {
  return symmetric ? [rows] : [rows, columns];
}

/** What one of an axis's objects is called. */
export function nounOf({ quantity, symmetric }: Scene, { key }: Axis): string {
  if (symmetric) return quantity === "correlation" ? "variable" : "object";
  return key === "rows" ? "row" : "column";
}

function mirror(triangle: Uint16Array, side: number): Uint16Array {
  const square = new Uint16Array(side * side);
  for (let row = 0, at = 0; row < side; row++) {
    for (let column = row; column < side; column++, at++) {
      square[row * side + column] = triangle[at];
      square[column * side + row] = triangle[at];
    }
  }
  return square;
}
