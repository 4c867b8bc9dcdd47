/** The Explorer's own widgets. The model's `_kind` says which one it is. */

import type { Host } from "../model/host";
import { assistKeyboard } from "./keyboard";
import { mountSheet } from "./sheet";
import { mountUpload } from "./upload";

export default {
  render({ model, el }: { model: Host; el: HTMLElement }) {
    const lifetime = new AbortController();
    const kind = model.get("_kind");
    (kind === "upload" ? mountUpload : mountSheet)(el, model, lifetime.signal);
    if (kind === "leading") {
      assistKeyboard(el, lifetime.signal);
      model.send({ type: "shown" });
    }
    return () => lifetime.abort();
  },
};
