/** Which cluster names are shown, and where. Drawing and clicking both ask here. */

import type { Cluster } from "../model/axis";
import { clamp, extent, middle, type Span } from "../numbers";
import type { Edge } from "./frame";
import { LABEL_SIZE, LINE_HEIGHT } from "./layout";
import { HEAVY, type Typesetter } from "./typesetter";

/** A name may overhang a narrow block up to this width. */
const LEAST_ROOM = 44;
const SPACING = 6;
const SLIVER = 7;

interface ClusterLabel {
  cluster: Cluster;
  text: string;
  /** The pixels that it takes along the edge. */
  span: Span;
  /** Whether it runs along the edge rather than across it. */
  lengthwise: boolean;
}

/** Larger blocks choose first, and a name that would touch another is left out. */
export function placeClusterLabels(edge: Edge, type: Typesetter): ClusterLabel[] {
  const { scale, margins } = edge;
  if (!margins.clusterNames) return [];
  const depth = extent(margins.clusterNames);
  const blocks = edge.axis.clusters
    .flatMap((cluster) => {
      const pixels = scale.visible(cluster.span);
      return pixels ? [{ cluster, pixels }] : [];
    })
    .sort((a, b) => extent(b.pixels) - extent(a.pixels));

  const width = (text: string) => type.width(text, LABEL_SIZE, HEAVY);
  const crowded = blocks.length * LABEL_SIZE > scale.length;
  const labels: ClusterLabel[] = [];
  for (const { cluster, pixels } of blocks) {
    // Among many slivers, nobody could tell which of them a name belongs to.
    if (crowded && extent(pixels) < SLIVER) break;
    const room = Math.max(extent(pixels) - SPACING, LEAST_ROOM);
    const needed = width(cluster.name);
    const cramped = needed > depth && (depth < 2 * LINE_HEIGHT || needed <= room);
    const lengthwise = !edge.vertical || cramped;
    const text = type.elide(cluster.name, LABEL_SIZE, lengthwise ? room : depth, HEAVY);
    const size = lengthwise ? width(text) + SPACING : LABEL_SIZE + 1;
    const slack = Math.max(0, (scale.length - size) / 2 + SPACING / 2);
    const centre = scale.start + scale.length / 2;
    const at = clamp(middle(pixels), centre - slack, centre + slack);
    const span: Span = [at - size / 2, at + size / 2];
    if (text && labels.every((other) => span[1] <= other.span[0] || span[0] >= other.span[1])) {
      labels.push({ cluster, text, span, lengthwise });
    }
  }
  return labels;
}
