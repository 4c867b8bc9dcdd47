/** A bar per object: how much better it fits its own cluster than the next best. */

import { clusterOf, meanWidth } from "../model/axis";
import { extent, middle } from "../numbers";
import type { Edge } from "../view/frame";
import { GAP, LINE_HEIGHT } from "../view/layout";
import { eachBand } from "./bands";
import { lengthOf, type Pen } from "./pen";

const CAPTION = "silhouette";
const CAPTION_SIZE = 10;

export function drawSilhouette(pen: Pen, edge: Edge): void {
  const lane = edge.margins.silhouette;
  const { lowestWidth } = edge.axis;
  if (!lane || lowestWidth === null) return;
  const { theme, type, scene } = pen.frame;
  const unit = extent(lane) / (1 - lowestWidth);
  const zero = pen.snap(lane[1] - unit);
  const [top, bottom] = lengthOf(edge);

  pen.fillAlong(edge, theme.faint, [top, bottom], [lane[1] - pen.hairline, lane[1]]);
  eachBand(edge.scale, (objects, pixels) => {
    const width = meanWidth(edge.axis, objects, edge.step);
    if (Number.isNaN(width)) return;
    const color = clusterOf(edge.axis, objects[0])?.color ?? theme.muted;
    const tip = zero + width * unit;
    pen.fillAlong(edge, color, pixels, [Math.min(zero, tip), Math.max(zero, tip)]);
  });
  pen.faded(0.6, () =>
    pen.fillAlong(edge, theme.muted, [top, bottom], [zero - pen.hairline, zero]),
  );

  const style = { size: CAPTION_SIZE, color: theme.muted };
  const sign = scene.aggregates?.estimated ? "≈ " : "";
  const fits = type.width(sign + CAPTION, CAPTION_SIZE) <= extent(lane) + GAP;
  const caption = sign + (fits ? CAPTION : "silh.");
  pen.text(caption, middle(lane) - 1, top - LINE_HEIGHT / 2 - 1, style);
  pen.text("0", zero, bottom + GAP + LINE_HEIGHT / 2, style);
  pen.text("1", lane[1], bottom + GAP + LINE_HEIGHT / 2, { ...style, align: "right" });
}
