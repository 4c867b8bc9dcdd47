import { element } from "../dom";

/**
 * A copy of a canvas that can take its place while only other things change. Without a GPU,
 * Chromium copies every 2D canvas in sight on every frame, drawn on or not, but leaves a bitmap be.
 */
export class Still {
  readonly node = element("canvas", { "aria-hidden": "true" });
  private readonly context = this.node.getContext("bitmaprenderer");
  private snapshot: Promise<ImageBitmap> | null = null;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.thaw();
  }

  async freeze(): Promise<void> {
    if (this.snapshot || !this.context) return;
    const snapshot = createImageBitmap(this.canvas);
    this.snapshot = snapshot;
    // Without memory for a copy, the canvas itself stays.
    const bitmap = await snapshot.catch(() => null);
    if (!bitmap || this.snapshot !== snapshot) return bitmap?.close();
    this.context.transferFromImageBitmap(bitmap);
    this.node.style.cssText = this.canvas.style.cssText;
    this.canvas.style.visibility = "hidden";
  }

  /** Show the canvas itself again, before it is drawn on. */
  thaw(): void {
    if (this.snapshot) this.context?.transferFromImageBitmap(null);
    this.snapshot = null;
    this.node.style.display = "none";
    this.canvas.style.visibility = "";
  }
}
