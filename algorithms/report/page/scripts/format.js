/** @file Formats numbers and names as text. */

import { scene } from "./scene.js";

/**
 * @param {number} number
 * @returns {string} The nearest whole number, such as "12,345".
 */
export function formatInteger(number) {
  // Adding 0 turns -0 into 0.
  return (Math.round(number) + 0).toLocaleString("en");
}

/**
 * @param {number} number
 * @returns {string} Three significant digits for a number below 1,000, and otherwise a whole number.
 */
export function formatNumber(number) {
  if (Math.abs(number) < 1000) {
    return number.toLocaleString("en", { maximumSignificantDigits: 3 });
  }
  return number.toLocaleString("en", {
    maximumSignificantDigits: 9,
    maximumFractionDigits: 0,
    roundingPriority: "lessPrecision",
  });
}

/**
 * @param {number} number
 * @returns {string}
 */
export function formatTwoDecimals(number) {
  return number.toFixed(2);
}

/**
 * @param {number} stability
 * @returns {string} Such as "0.93" or "0.41 fragile".
 */
export function formatStability(stability) {
  return formatTwoDecimals(stability) + (stability <= scene.max_fragile_stability ? " fragile" : "");
}

/**
 * @param {number} count
 * @returns {string} Such as "1 community" or "12 communities".
 */
export function formatCommunityCount(count) {
  return `${formatInteger(count)} ${count === 1 ? "community" : "communities"}`;
}

/**
 * @param {number} count
 * @returns {string} Such as "1 node" or "12 nodes".
 */
export function formatNodeCount(count) {
  return `${formatInteger(count)} ${count === 1 ? "node" : "nodes"}`;
}

/**
 * @param {Finding} finding
 * @returns {string} Such as "team red: 83% here, 3% elsewhere".
 */
export function formatFinding({ attribute, value, share, elsewhere }) {
  return `${attribute} ${value}: ${Math.round(100 * share)}% here, ${Math.round(100 * elsewhere)}% elsewhere`;
}

/**
 * @param {string} text
 * @param {number} [maxLength]
 * @returns {string} The text, cut off with an ellipsis if it is too long.
 */
export function shorten(text, maxLength = 30) {
  return text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text;
}
