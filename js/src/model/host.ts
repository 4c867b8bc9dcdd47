import { onAbort } from "../lifetime";

/** All that the front end needs of a widget model; anything with these methods can host it. */
export interface Host {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  save_changes(): void;
  send(message: object): void;
  on(event: string, handler: Handler): void;
  off(event: string, handler: Handler): void;
}

export type Handler = (...details: never[]) => void;

export function listen(host: Host, lifetime: AbortSignal, event: string, handler: Handler): void {
  host.on(event, handler);
  onAbort(lifetime, () => host.off(event, handler));
}

/** Copy a buffer into a typed array: it may start at any byte of a larger message. */
export function unpack<T>(Typed: new (buffer: ArrayBuffer) => T, view: ArrayBufferView): T {
  return new Typed(new Uint8Array(view.buffer, view.byteOffset, view.byteLength).slice().buffer);
}

/** Read a trait whose buffers came joined into one. A page's own state has them in place. */
export function splitTrait(value: unknown): unknown {
  if (typeof value !== "object" || value === null || !("bytes" in value)) return value;
  const { bytes, sizes, ...content } = value as { bytes: ArrayBufferView; sizes: number[] };
  let end = bytes.byteOffset;
  const buffers = sizes.map((size) => {
    end += size;
    return new DataView(bytes.buffer, end - size, size);
  });
  return joinBuffers(content, buffers);
}

/** Put each buffer back where Python left `{buffer: i}` for it. */
export function joinBuffers(value: unknown, buffers: readonly DataView[]): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map((entry) => joinBuffers(entry, buffers));
  if ("buffer" in value) return buffers[value.buffer as number];
  const entries = Object.entries(value).map(([key, entry]) => [key, joinBuffers(entry, buffers)]);
  return Object.fromEntries(entries);
}
