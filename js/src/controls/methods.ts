import { span } from "../dom";
import { watch } from "../lifetime";
import type { Axis } from "../model/axis";
import type { Method } from "../model/wire";
import { extent, formatCount } from "../numbers";
import type { View } from "../view/view";
import { type Choice, menu } from "./menu";

const BY_SILHOUETTE: Choice = {
  value: "silhouette",
  label: "silhouette",
  group: "Within clusters",
  detail: "The objects that fit their cluster best come first.",
};

/** The methods, with those that cannot order `size` things disabled. */
export function methodChoices(methods: Method[], size: number): Choice[] {
  return methods.map(({ name, family, summary, max_size }) => {
    const disabled = max_size !== null && size > max_size;
    const detail = disabled ? `For at most ${formatCount(max_size, "object")}.` : summary;
    return { value: name, label: name, group: family, detail, disabled };
  });
}

/** Clusters are ordered one at a time, so only the largest counts against a method's limit. */
export function objectChoices(methods: Method[], axis: Axis | undefined): Choice[] {
  if (!axis?.clusters.length) return methodChoices(methods, axis?.size ?? 0);
  const largest = axis.clusters.reduce((most, { span }) => Math.max(most, extent(span)), 0);
  return methodChoices(methods, largest).toSpliced(1, 0, BY_SILHOUETTE);
}

export function methodMenu({ session, lifetime }: View): HTMLElement[] {
  const { method, methods } = session.traits;
  const face = () => [span("sw-muted", "Order"), span("sw-label", method.value)];
  if (session.offline) return [span("sw-select sw-method", ...face())];
  const longest = () => {
    const scene = session.scene.value;
    return scene ? (scene.columns.size > scene.rows.size ? scene.columns : scene.rows) : undefined;
  };
  const [button, list] = menu(
    {
      name: "Method",
      trait: session.reordering(method),
      face,
      choices: () => objectChoices(methods.value, longest()),
    },
    lifetime,
  );
  watch(lifetime, () => {
    button.toggleAttribute("disabled", session.transport.gone.value);
  });
  return [button, list];
}
