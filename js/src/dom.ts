/** Small helpers for building the page. Text only ever enters it as text nodes. */

import type { Box } from "./view/layout";

type Child = Node | string;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function svgElement(
  tag: "svg" | "path",
  attributes: Record<string, string>,
  ...children: SVGElement[]
): SVGElement {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

export function div(className: string, ...children: Child[]): HTMLDivElement {
  return element("div", { class: className }, ...children);
}

export function span(className: string, ...children: Child[]): HTMLSpanElement {
  return element("span", { class: className }, ...children);
}

export function swatch(background: string, className = "sw-swatch"): HTMLElement {
  const node = span(className);
  node.style.background = background;
  return node;
}

/**
 * Leave the text alone if it is the same, so that screen readers do not repeat it. Else change it
 * in place: a new node makes a host that uses `:has()` restyle all our ancestors.
 */
export function setText(node: HTMLElement, text: string): void {
  if (node.textContent === text) return;
  if (node.firstChild instanceof Text) node.firstChild.data = text;
  else node.textContent = text;
}

export function place(node: HTMLElement, { x, y, width, height }: Box): void {
  Object.assign(node.style, {
    left: `${x}px`,
    top: `${y}px`,
    width: `${width}px`,
    height: `${height}px`,
  });
}

export function contextOf(canvas: HTMLCanvasElement): CanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("seriwidget needs a browser with a 2D canvas.");
  return context;
}

/** Give a canvas one pixel per device pixel. Its context then counts in CSS pixels. */
export function sizeCanvas(
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
  ratio: number,
) {
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across) canvas.width = across;
  if (canvas.height !== down) canvas.height = down;
  canvas.style.width = `${across / ratio}px`;
  canvas.style.height = `${down / ratio}px`;
  const context = contextOf(canvas);
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  return context;
}

/** An id that no other widget on the page has, even one from another copy of this module. */
export function uniqueId(): string {
  return `sw-${Math.random().toString(36).slice(2)}`;
}
