/** The visible part of the matrix, in positions. Each axis has a span of its own. */

import type { WireViewport } from "../model/wire";
import { clamp, extent, middle, type Span } from "../numbers";

export interface Viewport {
  rows: Span;
  columns: Span;
}

export interface Shape {
  rows: { size: number };
  columns: { size: number };
}

export interface Place {
  row: number;
  column: number;
}

export function whole({ rows, columns }: Shape): Viewport {
  return { rows: [0, rows.size], columns: [0, columns.size] };
}

export function isWhole(view: Viewport, shape: Shape): boolean {
  return isSame(view, whole(shape));
}

export function isSame(a: Viewport, b: Viewport): boolean {
  const other = toWire(b);
  return toWire(a).every((edge, i) => Math.abs(edge - other[i]) < 1e-6);
}

export function toWire({ rows, columns }: Viewport): WireViewport {
  return [...rows, ...columns];
}

export function fromWire(wire: WireViewport | null, shape: Shape): Viewport {
  if (!wire) return whole(shape);
  return confine({ rows: [wire[0], wire[1]], columns: [wire[2], wire[3]] }, shape);
}

/** Slide a view back inside the matrix, showing at least one cell and at most all. */
export function confine(view: Viewport, shape: Shape): Viewport {
  return {
    rows: confineSpan(view.rows, shape.rows.size),
    columns: confineSpan(view.columns, shape.columns.size),
  };
}

function confineSpan(span: Span, size: number): Span {
  if (span[0] >= 0 && span[1] <= size && extent(span) >= 1) return span;
  const length = clamp(extent(span), 1, size);
  const start = clamp(middle(span) - length / 2, 0, size - length);
  return [start, Math.min(size, start + length)];
}

export function centerOf(view: Viewport): Place {
  return { row: middle(view.rows), column: middle(view.columns) };
}

/** Magnify by `factor`, keeping `anchor` in place. Going in, the shorter side waits for the longer. */
export function zoom(view: Viewport, factor: number, anchor = centerOf(view)): Viewport {
  const most = Math.max(1, Math.max(extent(view.rows), extent(view.columns)) / factor);
  const about = (span: Span, at: number): Span => {
    const shrink = factor < 1 ? factor : Math.max(1, extent(span) / most);
    return [at + (span[0] - at) / shrink, at + (span[1] - at) / shrink];
  };
  return { rows: about(view.rows, anchor.row), columns: about(view.columns, anchor.column) };
}

export function pan({ rows, columns }: Viewport, down: number, across: number): Viewport {
  return {
    rows: [rows[0] + down, rows[1] + down],
    columns: [columns[0] + across, columns[1] + across],
  };
}

/** Move no further than it takes to show all of a cell. */
export function panTo(view: Viewport, { row, column }: Place): Viewport {
  const beyond = ([start, end]: Span, at: number) =>
    Math.min(0, at - start) + Math.max(0, at + 1 - end);
  return pan(view, beyond(view.rows, row), beyond(view.columns, column));
}

export function centerOn(view: Viewport, { row, column }: Place): Viewport {
  return pan(view, row - middle(view.rows), column - middle(view.columns));
}

/** The smallest square view around `box`. */
export function enclose(box: Viewport, shape: Shape): Viewport {
  const reach = Math.max(extent(box.rows), extent(box.columns)) / 2;
  const around = (span: Span): Span => [middle(span) - reach, middle(span) + reach];
  const view = { rows: around(box.rows), columns: around(box.columns) };
  return confine(view, shape);
}
