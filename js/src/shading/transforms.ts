/** From a dissimilarity to an intensity: Table 1 of Hahsler and Hornik, and ranks. */

import { clamp, extent, middle, type Span } from "../numbers";
import { type Quantiles, shareStronger } from "./quantiles";

export type Transform = "linear" | "power" | "threshold" | "logistic" | "rank";

/** Which values are intense: the small ones, the large ones, or those far from 0. */
export type Polarity = "low" | "high" | "signed";

export interface Shading {
  transform: Transform;
  power: number;
  threshold: number;
  scale: number;
  /** The ends of the colour scale. */
  range: Span;
  /** Values are clamped to these first: the user's own limits, or else the full range. */
  bounds: Span;
  polarity: Polarity;
  quantiles: Quantiles;
}

export interface ShadingTraits extends Omit<Shading, "threshold" | "scale"> {
  threshold: number | null;
  scale: number | null;
}

/** The span of what is transformed: of the values, or of their sizes if they are signed. */
export function domainOf({ range, polarity }: Pick<Shading, "range" | "polarity">): Span {
  return polarity === "signed" ? [0, Math.max(-range[0], range[1])] : range;
}

export function withDefaults(traits: ShadingTraits): Shading {
  return {
    ...traits,
    threshold: traits.threshold ?? middle(domainOf(traits)),
    scale: traits.scale ?? extent(domainOf(traits)) / 10,
  };
}

/** A value's place along the palette, from 0 to 1. Signed values go either way from its middle. */
export function shadeOf(shading: Shading): (value: number) => number {
  const intensity = intensityOf(shading);
  if (shading.polarity !== "signed") return intensity;
  return (value) => (1 + Math.sign(value) * intensity(value)) / 2;
}

export function intensityOf(shading: Shading): (value: number) => number {
  const intensity = (shading.transform === "rank" && byRank(shading)) || bySize(shading);
  return (value) => intensity(clamp(value, ...shading.bounds));
}

/** Null if there is only one rank between the ends. */
function byRank(shading: Shading): ((value: number) => number) | null {
  const share = (value: number) => shareStronger(shading.quantiles, value, shading.polarity);
  const [first, last] = domainOf(shading)
    .map(share)
    .sort((a, b) => a - b);
  const linear = falling({ ...shading, range: [first, last] });
  return first < last ? (value) => linear(share(value)) : null;
}

function bySize(shading: Shading): (value: number) => number {
  if (shading.polarity === "low") return falling(shading);
  const [low, high] = domainOf(shading);
  const mirrored = falling({ ...shading, range: [-high, -low], threshold: -shading.threshold });
  return (value) => mirrored(shading.polarity === "signed" ? -Math.abs(value) : -value);
}

function falling(shading: Shading): (value: number) => number {
  const { power, threshold, scale } = shading;
  const [low, high] = shading.range;
  const linear = (value: number) => 1 - Math.min(1, Math.max(0, (value - low) / (high - low)));
  switch (shading.transform) {
    case "linear":
    case "rank":
      return linear;
    case "power":
      return (value) => linear(value) ** power;
    case "threshold":
      return (value) => (value <= threshold ? linear(value) : 0);
    case "logistic":
      return (value) => 1 / (1 + Math.exp((value - threshold) / scale));
  }
}
