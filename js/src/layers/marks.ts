/** Everything drawn over and around the cells. None of it depends on the palette. */

import { div, element, sizeCanvas } from "../dom";
import { onAbort } from "../lifetime";
import { runsIn } from "../model/axis";
import type { Edge, Frame } from "../view/frame";
import type { View } from "../view/view";
import { drawClusterEdge, drawClusterLines, drawDiagonal } from "./clusters";
import { drawDendrogram } from "./dendrogram";
import { drawNames } from "./names";
import { lengthOf, Pen } from "./pen";
import { drawSelection, drawVeil } from "./selection";
import { drawSilhouette } from "./silhouette";
import { Still } from "./still";
import { drawStrips } from "./strips";

export function marksLayer(view: View): HTMLElement {
  const canvas = element("canvas", { class: "sw-marks" });
  const { objects, triangles } = view.session;
  view.painter.add([view.frame], () => {
    const frame = view.frame.value;
    objects.want(canvas, frame ? [frame.rows, frame.columns].flatMap(runsFor) : []);
  });
  onAbort(view.lifetime, () => objects.want(canvas, []));

  const still = new Still(canvas);
  let drawn: Frame | null = null;
  view.painter.add([view.session.shading], () => {
    if (drawn && drawn === view.frame.value) still.freeze();
  });

  const inputs = [view.frame, triangles, view.session.selection, view.draft, objects.revision];
  view.painter.add(inputs, () => {
    const frame = view.frame.value;
    if (!frame) return;
    drawn = frame;
    still.thaw();
    const { width, height } = frame.layout;
    const pen = new Pen(sizeCanvas(canvas, width, height, frame.ratio), frame);
    const selection = view.draft.value ?? view.session.selection.value;
    pen.context.clearRect(0, 0, width, height);
    drawVeil(pen, selection);
    drawBorder(pen);
    const { upper, lower } = triangles.value;
    if (upper !== lower && upper !== "none" && lower !== "none") drawDiagonal(pen);
    for (const edge of [frame.rows, frame.columns]) {
      drawClusterLines(pen, edge);
      drawClusterEdge(pen, edge);
      drawNames(pen, edge, selection[edge.axis.key].runs);
      drawStrips(pen, edge);
      drawSilhouette(pen, edge);
      drawDendrogram(pen, edge);
    }
    drawSelection(pen, selection);
  });
  return div("sw-overlay", canvas, still.node);
}

function runsFor({ axis, scale, step, margins }: Edge) {
  const { names, strips, silhouette, tree } = margins;
  return names || silhouette || tree || strips.length > 0 ? runsIn(axis, scale.span, step) : [];
}

/** Just outside the cells, since the palest of them may match the page. */
function drawBorder(pen: Pen): void {
  const { rows, columns, theme } = pen.frame;
  const [xs, ys] = [columns, rows].map((edge) => {
    const [start, end] = lengthOf(edge);
    return [start - pen.hairline, end + pen.hairline] as const;
  });
  pen.outline(theme.faint, xs, ys, pen.hairline);
}
