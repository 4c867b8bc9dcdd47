/** What there is to say about a cell, an object or a cluster. */

import { div, span, swatch } from "../dom";
import { type Axis, type Cluster, clusterAt, clusterOf, nameAt } from "../model/axis";
import { nounOf, type Scene } from "../model/scene";
import {
  extent,
  formatCells,
  formatCount,
  formatExact,
  formatShort,
  formatWhole,
} from "../numbers";
import type { Session } from "../session";
import { toCss } from "../shading/colors";
import type { Overview } from "../tiles/cells";
import { type Reading, read } from "../tiles/values";
import type { Attention } from "../view/attention";
import type { Target } from "../view/hit";

type CellTarget = Extract<Target, { kind: "cell" }>;

/** The layer of cells that shows at a place, unless that is empty or drawn from a table. */
export function layerAt(session: Session, scene: Scene, { side }: CellTarget): Overview | null {
  const layers = { values: scene.overview, clusters: scene.aggregates?.overview, none: null };
  return layers[session.triangles.value[side]] ?? null;
}

export function describe(session: Session, scene: Scene, attention: Attention): HTMLElement[] {
  const { target, byKeyboard } = attention;
  if (target.kind === "object") return describeObject(scene, target.edge.axis, target.position);
  if (target.kind === "cluster") {
    const { cluster } = target;
    return [clusterLine(cluster), ...silhouetteLine(scene, "mean silhouette", cluster.silhouette)];
  }
  // The keys do not reach the margins, so the diagonal, whose value is known, speaks for them.
  if (byKeyboard && target.onDiagonal) {
    const mean = clusterOf(scene.rows, target.row)?.silhouette ?? Number.NaN;
    return [
      ...describeObject(scene, scene.rows, target.row),
      ...silhouetteLine(scene, "mean silhouette of its cluster", mean),
    ];
  }
  const overview = layerAt(session, scene, target);
  const reading = overview && read(overview, scene.coding, session, target);
  if (reading && overview.layer === "values") return describeValue(scene, target, reading);
  const shown = session.triangles.value[target.side] === "clusters";
  return shown ? describeAggregate(scene, target, reading) : [];
}

function describeValue(scene: Scene, { row, column }: CellTarget, reading: Reading): HTMLElement[] {
  const step = Math.max(...reading.steps);
  const mean = step > scene.sampledAbove ? "sampled mean" : "mean";
  const caption = step > 1 ? `${mean} of ${formatCells(reading.steps)}` : scene.quantity;
  const filled = reading.filled && scene.filledColor;
  return [
    valueLine(reading, caption),
    ...(filled ? [div("sw-muted", tag("missing in the data, filled in", filled))] : []),
    objectLine(scene, scene.rows, row),
    objectLine(scene, scene.columns, column),
  ];
}

function describeAggregate(scene: Scene, at: CellTarget, reading: Reading | null): HTMLElement[] {
  if (!scene.aggregates) return [];
  const { rule, estimated, between } = scene.aggregates;
  const { clusters } = scene.rows;
  const [i, j] = [clusterAt(clusters, at.row), clusterAt(clusters, at.column)];
  const { value, exact } = reading ?? {
    value: between?.[i * clusters.length + j] ?? 0,
    exact: true,
  };
  const pair = new Set([clusters[i], clusters[j]]);
  const caption = `${estimated ? "estimated " : ""}${rule} ${pair.size > 1 ? "between" : "within"}`;
  return [valueLine({ value, exact: exact && !estimated }, caption), ...[...pair].map(clusterLine)];
}

function describeObject(scene: Scene, axis: Axis, position: number): HTMLElement[] {
  const { start, step, strips, widths } = axis.at(position, 1);
  if (step > 1) return [objectLine(scene, axis, position)];
  const annotations = strips.map((strip, i) => {
    const color = strip.color(position - start);
    const text = strip.text(position - start) ?? "missing";
    return line(span("sw-muted", axis.legends[i].name), tag(text, color ? toCss(color) : "none"));
  });
  const silhouette = silhouetteLine(scene, "silhouette", widths?.[position - start] ?? Number.NaN);
  return [objectLine(scene, axis, position), ...silhouette, ...annotations];
}

function valueLine(
  { value, exact }: Pick<Reading, "value" | "exact">,
  caption: string,
): HTMLElement {
  const text = exact ? formatExact(value) : `≈ ${formatShort(value)}`;
  const number = span("sw-value", Number.isNaN(value) ? "…" : text);
  Object.assign(number.dataset, { exact, value });
  return line(number, span("sw-muted", caption));
}

function objectLine(scene: Scene, axis: Axis, position: number): HTMLElement {
  const cluster = clusterOf(axis, position);
  const known = nameAt(axis, position);
  const name =
    known === null
      ? span("sw-muted", `position ${formatWhole(position)}`)
      : span("sw-name", spell(nounOf(scene, axis), known));
  return cluster ? line(name, clusterTag(cluster)) : line(name);
}

function clusterLine(cluster: Cluster): HTMLElement {
  return line(clusterTag(cluster), span("sw-muted", formatCount(extent(cluster.span), "object")));
}

function clusterTag({ name, color }: Cluster): HTMLElement {
  return tag(spell("cluster", name), color);
}

/** A bare number, among the tooltip's other numbers, needs to say what it counts. */
function spell(noun: string, name: string): string {
  return /^\d+$/.test(name) ? `${noun} ${name}` : name;
}

function silhouetteLine({ aggregates }: Scene, name: string, width: number): HTMLElement[] {
  if (Number.isNaN(width)) return [];
  const caption = aggregates?.estimated ? `estimated ${name}` : name;
  return [line(span("sw-muted", caption), span("", width.toFixed(2)))];
}

function tag(text: string, color: string): HTMLElement {
  return span("sw-tag", swatch(color), span("sw-name", text));
}

function line(...parts: HTMLElement[]): HTMLElement {
  return div("sw-line", ...parts);
}
