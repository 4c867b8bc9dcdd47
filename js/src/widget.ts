/** Assembles one view: toolbar, status line, plot and side panel. */

import { guideLine } from "./controls/guide";
import { colorKey } from "./controls/key";
import { legends } from "./controls/legends";
import { minimap } from "./controls/minimap";
import { notices } from "./controls/notices";
import { shadingControls } from "./controls/shading";
import { statusLine } from "./controls/status";
import { toolbar } from "./controls/toolbar";
import { tooltip } from "./controls/tooltip";
import { div, element } from "./dom";
import { bindKeyboard, keepKeys } from "./gestures/keyboard";
import { bindPointer, bindWheel } from "./gestures/pointer";
import { cellsLayer } from "./layers/cells";
import { cursorLayer } from "./layers/cursor";
import { marksLayer } from "./layers/marks";
import { onAbort, watch } from "./lifetime";
import type { Session } from "./session";
import { Painter } from "./view/painter";
import { createView, type View } from "./view/view";
import { toWire } from "./view/viewport";

const TITLES = {
  dissimilarity: "Dissimilarity plot",
  correlation: "Correlation matrix",
  value: "Data matrix",
};

export function mount(parent: HTMLElement, session: Session, lifetime: AbortSignal): void {
  const root = div("seriwidget");
  keepKeys(root);
  parent.append(root);
  onAbort(lifetime, () => root.remove());

  const painter = new Painter(lifetime, (duration) => announce(root, view, duration));
  const view = createView(root, session, painter, lifetime);
  const plot = element("div", {
    class: "sw-plot",
    tabindex: "0",
    role: "application",
    "aria-description": "Press ? for the keys.",
  });
  const focusPlot = () => plot.focus({ preventScroll: true });
  const tools = toolbar(view, focusPlot);
  const frame = div("sw-frame sw-waiting");
  painter.add([view.frame, view.wide], () => fitFrame(frame, view));

  watch(lifetime, () => {
    plot.ariaLabel = TITLES[session.scene.value?.quantity ?? "dissimilarity"];
  });
  plot.append(cellsLayer(view), marksLayer(view), ...cursorLayer(view), tooltip(view));
  bindPointer(plot, view);
  bindWheel(plot, view);
  bindKeyboard(plot, view, { "/": tools.openSearch, "?": tools.openHelp });

  const panel = div(
    "sw-panel",
    colorKey(view),
    shadingControls(view),
    legends(view),
    minimap(view),
  );
  frame.append(
    tools.node,
    statusLine(view, focusPlot),
    guideLine(view),
    notices(view, focusPlot),
    div("sw-body", plot, panel),
  );
  root.append(frame);

  watch(lifetime, () => {
    root.dataset.status = session.traits.status.value.state;
  });
  // Nothing to draw, but `data-pending` must follow replies that change no pixel.
  painter.add([session.pending], () => {});
}

/** Tell the style sheet what the layout has decided. */
function fitFrame(node: HTMLElement, view: View): void {
  const layout = view.frame.value?.layout;
  node.classList.toggle("sw-waiting", !layout);
  node.classList.toggle("sw-wide", view.wide.value);
  if (!layout) return;
  const { width, height, matrix } = layout;
  const sizes = { width, height, top: matrix.y, side: matrix.height };
  for (const [name, size] of Object.entries(sizes)) {
    node.style.setProperty(`--sw-${name}`, `${size}px`);
  }
}

/** Publish what was drawn, for pages that embed the widget, tests and benchmarks. */
function announce(root: HTMLElement, view: View, duration: number): void {
  const { pending, selection } = view.session;
  const frame = view.frame.value;
  if (!frame) return;
  const { x, y, width, height } = frame.layout.matrix;
  Object.assign(root.dataset, {
    version: frame.scene.version,
    viewport: toWire(frame.viewport),
    step: view.detail.value.step,
    pending: pending.value,
    matrix: [x, y, width, height],
    selected: selection.value.rows.count + selection.value.columns.count,
    paints: Number(root.dataset.paints ?? 0) + 1,
  });
  root.dispatchEvent(
    new CustomEvent("seriwidget:repaint", { bubbles: true, detail: { duration } }),
  );
}
