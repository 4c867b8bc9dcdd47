/** The state of one view: all that is not shared with Python or with other views. */

import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals-core";
import { contextOf, element } from "../dom";
import type { Selection } from "../model/selection";
import type { Session } from "../session";
import { SINGLE, type Steps } from "../tiles/cells";
import { type Attention, attend } from "./attention";
import { buildFrame, type Frame, type Point } from "./frame";
import type { Painter } from "./painter";
import { followSpace } from "./space";
import { followTheme, type Theme } from "./theme";
import { Typesetter } from "./typesetter";
import type { Place } from "./viewport";

/** From this width on, the panel stands beside the plot and takes this much of it. */
const WIDE = 640;
const PANEL = 204;
/** Of the window's height, what the toolbar, the guide and the host's own bars take. */
const CHROME = 236;
/** A host that sizes its frame to our content reports no useful height. */
const LEAST_HEIGHT = 460;

/** The step of the coarsest data drawn, and the rows and columns that a drawn value stands for. */
export interface Detail {
  step: number;
  averaged: Steps;
}

export interface View {
  session: Session;
  lifetime: AbortSignal;
  painter: Painter;
  theme: ReadonlySignal<Theme>;
  ratio: ReadonlySignal<number>;
  wide: ReadonlySignal<boolean>;
  /** Null until there is a scene and a width. */
  frame: ReadonlySignal<Frame | null>;
  /** Where the pointer rests on the plot. */
  pointer: Signal<Point | null>;
  /** The cell that the arrow keys have reached, while they move a cell and not the view. */
  cursor: Signal<Place | null>;
  attention: ReadonlySignal<Attention | null>;
  /** What a screen reader should say next. */
  spoken: Signal<string>;
  /** The selection and the zoom box while they are being dragged. */
  draft: Signal<Selection | null>;
  zoomBox: Signal<readonly [Point, Point] | null>;
  detail: Signal<Detail>;
}

export function createView(
  root: HTMLElement,
  session: Session,
  painter: Painter,
  lifetime: AbortSignal,
): View {
  const theme = followTheme(root, lifetime);
  const { width, windowHeight, ratio } = followSpace(root, lifetime);
  const wide = computed(() => width.value >= WIDE);
  const type = computed(() => new Typesetter(theme.value.font, contextOf(element("canvas"))));
  const frame = computed(() => {
    const scene = session.scene.value;
    if (!scene || width.value === 0) return null;
    const room = {
      width: width.value - (wide.value ? PANEL : 0),
      height: Math.max(LEAST_HEIGHT, windowHeight.value - CHROME),
      matrixHeight: session.traits.height.value ?? null,
      ratio: ratio.value,
    };
    return buildFrame(scene, session.viewport.value, room, theme.value, type.value);
  });
  const [pointer, cursor] = [signal<Point | null>(null), signal<Place | null>(null)];
  return {
    session,
    lifetime,
    painter,
    theme,
    ratio,
    wide,
    frame,
    pointer,
    cursor,
    attention: computed(() => frame.value && attend(frame.value, pointer.value, cursor.value)),
    spoken: signal(""),
    draft: signal(null),
    zoomBox: signal(null),
    detail: signal({ step: 1, averaged: SINGLE }),
  };
}
