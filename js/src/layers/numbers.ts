/** Values printed in the cells, and aggregates in their blocks, once there is room. */

import type { Scene } from "../model/scene";
import type { Triangles } from "../model/wire";
import { cellFormat, clamp, cover, extent, middle, type Span, widestValues } from "../numbers";
import { encode, MISSING } from "../shading/codes";
import { fromPixel, isDark } from "../shading/colors";
import { read, type Sources } from "../tiles/values";
import type { Frame } from "../view/frame";

const SIZES: Span = [8.5, 13];
/** Of a cell's width, how much its number may take. */
const FILL = 0.82;
/** Type grows more slowly than its cell, to leave some air. */
const EASE = 0.88;

interface Print {
  row: Span;
  column: Span;
  value: number;
  exact: boolean;
  filled?: boolean;
}

/** The font size at which numbers with `extra` digits fit the cells, or 0 if they do not. */
export function numberSize({ scene, rows, columns, type }: Frame, extra = 0): number {
  const samples = widestValues(scene.range).map(cellFormat(scene.range, extra));
  const width = Math.max(...samples.map((text) => type.width(text, 10) / 10));
  const size = Math.min((columns.scale.cell * FILL) / width, rows.scale.cell * 0.4);
  return size < SIZES[0] ? 0 : clamp(Math.floor(size * EASE), ...SIZES);
}

export function drawNumbers(
  context: CanvasRenderingContext2D,
  frame: Frame,
  triangles: Triangles,
  sources: Sources,
  lookup: Uint32Array,
): void {
  const size = numberSize(frame);
  if (size === 0) return;
  const { scene, rows, columns, type, layout } = frame;
  const format = cellFormat(scene.range, numberSize(frame, 1) === size ? 1 : 0);
  context.font = type.font(size);
  context.textAlign = "center";
  const prints = [...cellPrints(frame, triangles, sources), ...blockPrints(scene, triangles)];
  for (const { row, column, value, exact, filled } of prints) {
    const [xs, ys] = [columns.scale.visible(column), rows.scale.visible(row)];
    if (!xs || !ys || Number.isNaN(value)) continue;
    const text = format(value);
    if (extent(xs) < type.width(text, size) || extent(ys) < size) continue;
    const dark = isDark(fromPixel(lookup[filled ? MISSING : encode(value, scene.coding)]));
    context.fillStyle = dark ? "#ffffffe6" : "#000000cc";
    const [x, y] = [middle(xs) - layout.matrix.x, middle(ys) - layout.matrix.y + size * 0.36];
    context.fillText(exact ? text : `≈${text}`, x, y, extent(xs));
  }
}

function* cellPrints(frame: Frame, { upper, lower }: Triangles, sources: Sources): Iterable<Print> {
  const { overview, coding } = frame.scene;
  const [top, bottom] = cover(frame.viewport.rows, 1);
  const [left, right] = cover(frame.viewport.columns, 1);
  for (let row = top; row < bottom; row++) {
    for (let column = left; column < right; column++) {
      // A cell on the diagonal is whole only if both triangles show values.
      if ((row <= column && upper !== "values") || (row >= column && lower !== "values")) continue;
      const { steps, ...reading } = read(overview, coding, sources, { row, column });
      if (steps[0] * steps[1] > 1) continue;
      yield { ...reading, row: [row, row + 1], column: [column, column + 1] };
    }
  }
}

function* blockPrints(scene: Scene, { upper, lower }: Triangles): Iterable<Print> {
  const { rows, columns } = scene;
  const between = scene.aggregates?.between;
  const exact = !scene.aggregates?.estimated;
  if (!between) return;
  for (const [i, { span: row }] of rows.clusters.entries()) {
    for (const [j, { span: column }] of columns.clusters.entries()) {
      const [above, below] = [i <= j && upper === "clusters", i >= j && lower === "clusters"];
      const print = { row, column, value: between[i * columns.clusters.length + j], exact };
      if (i === j && above !== below) {
        // Half a block: print in the quarter that lies wholly inside it.
        const [first, second]: Span[] = [
          [row[0], middle(row)],
          [middle(row), row[1]],
        ];
        yield { ...print, row: above ? first : second, column: above ? second : first };
      } else if (above || below) yield print;
    }
  }
}
