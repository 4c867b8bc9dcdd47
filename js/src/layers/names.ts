/** The objects' names, once cells are large enough for them. */

import { nameAt } from "../model/axis";
import { clamp, cover, extent, type Span } from "../numbers";
import type { Edge } from "../view/frame";
import { LABEL_SIZE, LINE_HEIGHT, NAME_CELL, NAME_GAP } from "../view/layout";
import type { Pen } from "./pen";

export function drawNames(pen: Pen, edge: Edge, selection: readonly Span[]): void {
  const { axis, scale, margins } = edge;
  const { names: lane, level } = margins;
  if (!lane) return;
  const { theme, type } = pen.frame;
  const size = level?.size ?? clamp(Math.floor(scale.cell), NAME_CELL, LABEL_SIZE);
  const [first, last] = cover(scale.span, 1);
  const runs = selection.filter(([start, end]) => end > first && start < last);

  for (let position = first; position < last; position++) {
    const pixels = scale.visible([position, position + 1]);
    if (!pixels || extent(pixels) < Math.min(size, scale.cell * 0.7)) continue;
    const along = (pixels[0] + pixels[1]) / 2;
    const selected = runs.some(([start, end]) => position >= start && position < end);
    const style = { size, color: selected ? theme.highlight : theme.muted };
    const name = nameAt(axis, position) ?? "";
    if (level) {
      const room = scale.cell - NAME_GAP;
      const lines = type.wrap(name, size, room);
      // The layout went by the longest names, and a shorter one may still break badly.
      const rest = lines.splice(level.lines - 1).join(" ");
      const texts = [...lines, rest].map((line) => type.elide(line, size, room));
      if (texts.some((text) => type.width(text, size) > extent(pixels))) continue;
      for (const [i, text] of texts.entries()) {
        pen.text(text, along, lane[0] + (i + 0.5) * LINE_HEIGHT, style);
      }
    } else {
      const text = type.elide(name, size, extent(lane));
      if (edge.vertical) pen.text(text, lane[1], along, { ...style, align: "right" });
      else pen.text(text, along, lane[0], { ...style, align: "right", upright: true });
    }
  }
}
