/** Requests whose state the status line shows: a new order, and a file to download. */

import { signal } from "@preact/signals-core";
import { element } from "../dom";
import { debounce } from "../lifetime";
import { unpack } from "./host";
import type { Trait } from "./traits";
import type { Transport } from "./transport";
import type { Download, Format } from "./wire";

/** A free kernel answers sooner than this many ms. */
const GRACE = 400;
/** How long the browser has to start saving a file, in ms. */
const SAVING = 60_000;

/** Python cannot say that it is running a cell, so each choice is followed by a ping. */
export function followChoices(transport: Transport, lifetime: AbortSignal) {
  const queued = signal(false);
  let unanswered: string | null = null;
  const checkSoon = debounce(lifetime, GRACE, () => {
    queued.value = unanswered !== null;
  });

  function reordering(trait: Trait<string>): Trait<string> {
    return {
      get value() {
        return trait.value;
      },
      set(value) {
        if (transport.gone.peek()) return;
        trait.set(value);
        const id = transport.newId();
        unanswered = id;
        checkSoon();
        transport.request(id, { type: "ping" }, () => {
          if (unanswered !== id) return;
          unanswered = null;
          queued.value = false;
        });
      },
    };
  }
  return { queued, reordering };
}

export function downloader(transport: Transport) {
  const preparing = signal<{ id: string; label: string } | null>(null);
  const error = signal("");

  function cancel(): void {
    if (preparing.value) transport.drop([preparing.value.id]);
    preparing.value = null;
    error.value = "";
  }

  function start({ format, label }: Format): void {
    cancel();
    const id = transport.newId();
    preparing.value = { id, label };
    transport.request<Download>(id, { type: "export", format }, (reply) => {
      preparing.value = null;
      if (reply.type === "error") error.value = `Not exported: ${reply.message}`;
      else save(reply);
    });
  }
  return { preparing, error, start, cancel };
}

function save({ filename, mime, content }: Download): void {
  const href = URL.createObjectURL(new Blob([unpack(Uint8Array, content)], { type: mime }));
  element("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVING);
}
