/** Arithmetic and number formats that every part uses. */

/** From a start up to an end: positions along an axis, pixels or values. */
export type Span = readonly [start: number, end: number];

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

export function extent([start, end]: Span): number {
  return end - start;
}

export function middle([start, end]: Span): number {
  return (start + end) / 2;
}

/** Where `value` lies in `range`, from 0 to 1. */
export function fraction(value: number, range: Span): number {
  return clamp((value - range[0]) / extent(range), 0, 1);
}

/** The index of the last entry that is at most `value`, or -1. */
export function lastAtOrBelow(ascending: ArrayLike<number>, value: number): number {
  let [low, high] = [-1, ascending.length];
  while (high - low > 1) {
    const half = (low + high) >> 1;
    if (ascending[half] <= value) low = half;
    else high = half;
  }
  return low;
}

/** Interpolate linearly in a table of ascending `xs`, and keep to its ends. */
export function interpolateTable(x: number, xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  const i = lastAtOrBelow(xs, x);
  if (i < 0 || i === xs.length - 1) return ys[Math.max(i, 0)];
  return ys[i] + ((x - xs[i]) / (xs[i + 1] - xs[i])) * (ys[i + 1] - ys[i]);
}

/** The cells of `size` positions that `span` touches. */
export function cover([start, end]: Span, size: number): Span {
  return [Math.floor(start / size), Math.ceil(end / size)];
}

/** The largest power of two up to `limit`, and at least 1. */
export function powerOfTwo(limit: number): number {
  return 2 ** Math.max(0, Math.floor(Math.log2(limit)));
}

export function roundDigits(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** `value` to a few significant digits, without trailing zeros. */
export function formatShort(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return roundDigits(value, digits).toExponential();
  return String(size >= 10 ** digits ? Math.round(value) : roundDigits(value, digits));
}

/** `value` in full, but without the noise that binary fractions leave in the last digits. */
export function formatExact(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  if (Math.fround(value) === value) {
    for (let digits = 1; digits <= 9; digits++) {
      const rounded = roundDigits(value, digits);
      if (Math.fround(rounded) === value) return String(rounded);
    }
  }
  return String(roundDigits(value, 10));
}

/** One compact format for all values of `range`, with `extra` more digits where there is room. */
export function cellFormat(range: Span, extra = 0): (value: number) => string {
  const size = Math.max(Math.abs(range[0]), Math.abs(range[1]));
  if (size < 1e-3 || size >= 1e6) {
    return (value) => (value === 0 ? "0" : value.toExponential(1 + extra));
  }
  const magnitude = Math.floor(Math.log10(extent(range)));
  const decimals = clamp((magnitude < 0 ? 1 : 2) - magnitude + extra, 0, 6);
  const room = Math.max(...range.map((end) => end.toFixed(decimals).length));
  return (value) => {
    if (Number.isInteger(value)) return String(value);
    // Beside 1680, 0.28 is not 0: a small value spends the width of the largest on its own digits.
    const wanted = 1 + extra - Math.floor(Math.log10(Math.abs(value)));
    const spare = room - value.toFixed(0).length - 1;
    return value.toFixed(Math.max(decimals, Math.min(wanted, spare))).replace(/^-(?=[0.]+$)/, "");
  };
}

/** The values of `range` that print widest: its ends, nudged off whole numbers. */
export function widestValues([low, high]: Span): number[] {
  const nudge = (high - low) * 1e-6;
  return [low + nudge, high + nudge];
}

export function formatWhole(count: number): string {
  return count.toLocaleString("en-US");
}

export function formatCount(count: number, noun: string): string {
  return `${formatWhole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatCells(sides: readonly number[]): string {
  return `${sides.map(formatWhole).join(" × ")} cells`;
}
