/** @file Arithmetic on numbers and lists of numbers. */

/**
 * Finds the lowest and the highest value. Unlike `Math.min(...values)`, it works for lists of any length.
 * @param {number[]} values
 * @returns {{low: number, high: number}}
 */
export function extent(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return { low, high };
}

/**
 * @param {number[]} values
 * @param {number} share At least 0, and below 1.
 * @returns {number} The value below which this share of the values lies.
 */
export function quantile(values, share) {
  const sorted = [...values].sort((first, second) => first - second);
  return sorted[Math.floor(share * sorted.length)];
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 * @returns {number} The number from `low` to `high` that is nearest to the value.
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
