/** The distribution of the values, as Python sampled it. */

import { interpolateTable, lastAtOrBelow } from "../numbers";
import type { Polarity } from "./transforms";

/** Some distinct `values`, ascending, and the share of all strictly `below` and `above` each. */
export interface Quantiles {
  values: Float64Array;
  below: Float64Array;
  above: Float64Array;
}

/** The share of all values that are more intense. It has no jumps, which codes could not place. */
export function shareStronger(quantiles: Quantiles, value: number, polarity: Polarity): number {
  if (polarity === "signed") {
    const size = Math.abs(value);
    return shareStronger(quantiles, -size, "low") + shareStronger(quantiles, size, "high");
  }
  return interpolateTable(
    value,
    quantiles.values,
    quantiles[polarity === "low" ? "below" : "above"],
  );
}

/** The share of all values that are at most `value`. It jumps at ties. */
export function shareUpTo({ values, below, above }: Quantiles, value: number): number {
  const i = lastAtOrBelow(values, value);
  if (i < 0 || i === values.length - 1) return i < 0 ? 0 : 1;
  return interpolateTable(value, [values[i], values[i + 1]], [1 - above[i], below[i + 1]]);
}
