/** The colour key: the histogram of values under the transform's curve, above their colours. */

import { contextOf, div, element, setText, span, svgElement } from "../dom";
import { extent, formatShort } from "../numbers";
import { TOP_CODE } from "../shading/codes";
import { intensityOf, type Shading } from "../shading/transforms";
import type { View } from "../view/view";

/** The chart's own units, which are CSS pixels beside the plot. */
const WIDTH = 180;
const HEIGHT = 62;
/** The curve and the colours are sampled at so many places. */
const SAMPLES = 2 * WIDTH;
/** Finer bars than these turn counts and rounded data into a comb. */
const MOST_BARS = 40;
/** Keeps the curve's stroke inside the chart. */
const INSET = 1;

/** The chart is SVG, which the browser rasterises off the thread that a slider keeps busy. */
export function colorKey({ session, painter }: View): HTMLElement {
  const bars = svgElement("path", { class: "sw-bars" });
  const curve = svgElement("path", { class: "sw-curve" });
  const box = {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    preserveAspectRatio: "none",
    "aria-hidden": "true",
  };
  const colors = element("canvas", { class: "sw-ramp", width: String(SAMPLES), height: "1" });
  const [low, caption, high] = [span(""), span(""), span("")];
  const ticks = div("sw-ticks", low, caption, high);
  const chart = svgElement("svg", box, bars, curve);
  const node = element("div", { class: "sw-key", role: "img" }, chart, colors, ticks);

  painter.add([session.scene], () => {
    const scene = session.scene.value;
    if (!scene) return;
    const [from, to] = scene.range.map((end) => formatShort(end));
    bars.setAttribute("d", traceHistogram(scene.histogram));
    setText(low, from);
    setText(caption, scene.quantity);
    setText(high, to);
    node.ariaLabel = `Colour key: ${scene.quantity} from ${from} to ${to}`;
  });
  painter.add([session.shading, session.stops], () => {
    curve.setAttribute("d", traceCurve(session.shading.value));
    contextOf(colors).putImageData(lineOfColors(session.lookup.value), 0, 0);
  });
  return node;
}

function traceHistogram(bins: Float32Array): string {
  const joined = Math.ceil(bins.length / MOST_BARS);
  const shares = Array.from({ length: Math.ceil(bins.length / joined) }, (_, bar) =>
    bins.subarray(bar * joined, (bar + 1) * joined).reduce((sum, share) => sum + share),
  );
  const most = Math.max(...shares);
  const steps = shares.map((share, bar) => {
    // A rare value still shows: outliers are what stretch the scale.
    const height = share > 0 ? Math.max(1, Math.round((share / most) * (HEIGHT - 6))) : 0;
    return `V${HEIGHT - height}H${(((bar + 1) * joined) / bins.length) * WIDTH}`;
  });
  return `M0 ${HEIGHT}${steps.join("")}V${HEIGHT}`;
}

function traceCurve(shading: Shading): string {
  const intensity = intensityOf(shading);
  let path = "M";
  for (let i = 0; i <= SAMPLES; i++) {
    const value = shading.range[0] + (i / SAMPLES) * extent(shading.range);
    const y = INSET + (1 - intensity(value)) * (HEIGHT - 2 * INSET);
    path += `${(i * WIDTH) / SAMPLES} ${Math.round(y * 100) / 100} `;
  }
  return path;
}

function lineOfColors(lookup: Uint32Array): ImageData {
  const pixels = new Uint32Array(SAMPLES).map(
    (_, x) => lookup[Math.round((x / (SAMPLES - 1)) * TOP_CODE)],
  );
  return new ImageData(new Uint8ClampedArray(pixels.buffer), SAMPLES);
}
