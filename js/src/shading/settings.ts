/** What the traits make of a scene's values. */

import type { Scene } from "../model/scene";
import type { Traits } from "../model/traits";
import { type Shading, withDefaults } from "./transforms";

type Summary = Pick<Scene, "quantity" | "range" | "fitted" | "quantiles">;

const NO_VALUES: Summary = {
  quantity: "dissimilarity",
  range: [0, 1],
  fitted: [0, 1],
  quantiles: { values: Float64Array.of(0), below: Float64Array.of(0), above: Float64Array.of(0) },
};

export function shadingOf(traits: Traits, scene: Summary | null): Shading {
  const { quantity, range: full, fitted, quantiles } = scene ?? NO_VALUES;
  const [transform, limits] = [traits.transform.value, traits.limits.value];
  // Ranks need no fitting.
  const range =
    limits ?? (traits.contrast.value === "auto" && transform !== "rank" ? fitted : full);
  const signed = range[0] < 0 && range[1] > 0;
  return withDefaults({
    transform,
    power: traits.power.value,
    threshold: traits.threshold.value,
    scale: traits.scale.value,
    range,
    bounds: limits ?? full,
    polarity: quantity === "dissimilarity" ? "low" : signed ? "signed" : "high",
    quantiles,
  });
}
