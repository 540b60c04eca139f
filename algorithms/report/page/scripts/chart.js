/** @file The axes of a small chart. */

import { add } from "./dom.js";
import { extent } from "./numbers.js";

const WIDTH = 360;
const HEIGHT = 172;
const PLOT = { left: 62, right: 350, top: 10, bottom: 136 };

/** Keeps the first and the last point away from the ends of the grid lines. */
const X_PADDING = 6;

const WANTED_TICKS = 5;
const MAX_TICKS = 10;

/**
 * @typedef {object} Axis
 * @property {string} label
 * @property {number[]} values All values that will be plotted.
 * @property {boolean} [integers] Whether ticks must be whole numbers.
 */

/**
 * Replaces the contents of an SVG element with two axes.
 * @param {SVGElement} svg
 * @param {Axis} xAxis
 * @param {Axis} yAxis
 * @returns {{x: (value: number) => number, y: (value: number) => number}} The scales, from values to coordinates.
 */
export function drawAxes(svg, xAxis, yAxis) {
  const { left, right, top, bottom } = PLOT;
  const xRange = rangeOf(xAxis.values);
  const yRange = rangeOf(yAxis.values);
  const x = linearScale(xRange, left + X_PADDING, right - X_PADDING);
  const y = linearScale(yRange, bottom, top);

  svg.replaceChildren();
  svg.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  for (const tick of ticks(yRange, yAxis.integers)) {
    add(svg, "line", { class: "axis", x1: left, x2: right, y1: y(tick), y2: y(tick) });
    add(svg, "text", { x: left - 5, y: y(tick) + 4, "text-anchor": "end" }, tick);
  }
  for (const tick of ticks(xRange, xAxis.integers)) {
    add(svg, "text", { x: x(tick), y: bottom + 17, "text-anchor": "middle" }, tick);
  }
  add(svg, "text", { x: (left + right) / 2, y: HEIGHT - 3, "text-anchor": "middle" }, xAxis.label);
  const upright = `translate(9 ${(top + bottom) / 2}) rotate(-90)`;
  add(svg, "text", { transform: upright, "text-anchor": "middle" }, yAxis.label);
  return { x, y };
}

/** Finds the range of the values. If they are all equal, it is widened so that it can be drawn. */
function rangeOf(values) {
  const { low, high } = extent(values);
  const hasWidth = high - low > 1e-9 * Math.abs(high);
  return hasWidth ? { low, high } : { low: low - 0.5, high: high + 0.5 };
}

function linearScale({ low, high }, start, end) {
  return (value) => start + ((value - low) / (high - low)) * (end - start);
}

/** Chooses round values in a range. Their step is 1, 2 or 5 times a power of ten. */
function ticks({ low, high }, integers) {
  const wantedStep = (high - low) / WANTED_TICKS;
  const powerOfTen = 10 ** Math.floor(Math.log10(wantedStep));
  const roundStep = powerOfTen * [1, 2, 5, 10].find((factor) => factor * powerOfTen >= wantedStep);
  const step = integers ? Math.max(roundStep, 1) : roundStep;
  const first = Math.ceil(low / step);
  const count = Math.min(Math.floor(high / step) - first + 1, MAX_TICKS);
  // Rounding turns 0.30000000000000004 into 0.3.
  return Array.from({ length: count }, (_, index) => Number(((first + index) * step).toPrecision(10)));
}
