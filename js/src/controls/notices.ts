/** What a reader must know of the data, above the plot until it is dismissed. */

import { signal } from "@preact/signals-core";
import { div, element, setText } from "../dom";
import { watch } from "../lifetime";
import type { View } from "../view/view";
import { iconButton } from "./icons";

export function notices({ session, lifetime }: View, focusPlot: () => void): HTMLElement {
  const dismissed = signal("");
  const text = element("span", { role: "status" });
  const close = iconButton("close", "Dismiss notice", () => {
    dismissed.value = text.textContent ?? "";
    focusPlot();
  });
  const node = div("sw-notices", text, close);
  watch(lifetime, () => {
    const words = session.scene.value?.notices.join(" ") ?? "";
    setText(text, words);
    node.hidden = words === "" || words === dismissed.value;
  });
  return node;
}
