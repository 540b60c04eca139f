/** @file Draws the lines of the picture, which keep their width at any zoom. */

import { NEGATIVE_EDGE } from "../colours.js";
import { add } from "../dom.js";

/** The attributes of a line that stands for negative weight. */
export const NEGATIVE_STYLE = { class: "negative", stroke: NEGATIVE_EDGE, "stroke-dasharray": "6 5" };

/**
 * @param {{x: number, y: number}} start
 * @param {{x: number, y: number}} end
 * @returns {string} A straight line as SVG path data. Several can be joined into one path.
 */
export function segment(start, end) {
  return `M${start.x} ${start.y}L${end.x} ${end.y}`;
}

/**
 * @param {SVGElement} layer
 * @param {string} pathData
 * @param {Record<string, string | number>} style
 */
export function addLines(layer, pathData, style) {
  add(layer, "path", { d: pathData, "vector-effect": "non-scaling-stroke", ...style });
}
