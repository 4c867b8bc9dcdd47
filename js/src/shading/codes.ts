/** Values travel and are drawn as 16-bit codes. */

import { interpolateTable } from "../numbers";

export const TOP_CODE = 65534;
export const MISSING = 65535;

/** A piecewise linear map from ascending values to codes. */
export interface Coding {
  values: ArrayLike<number>;
  codes: ArrayLike<number>;
}

/** A value's code before rounding. */
export function exactCode(value: number, { values, codes }: Coding): number {
  return interpolateTable(value, values, codes);
}

export function encode(value: number, coding: Coding): number {
  return Number.isNaN(value) ? MISSING : Math.round(exactCode(value, coding));
}

export function decode(code: number, { values, codes }: Coding): number {
  return code === MISSING ? Number.NaN : interpolateTable(code, codes, values);
}
