/** @file The zoom and the position of the picture. */

import { clamp, extent } from "../numbers.js";

/** The space around a fitted picture, in pixels. The top has more, for the titles. */
const MARGIN = { side: 30, top: 45, bottom: 25 };

/** The limits of the zoom, relative to the fitted picture. */
const MIN_ZOOM = 1 / 8;
const MAX_ZOOM = 200;

/** Maps the coordinates of the layout to pixels: it multiplies them by `scale`, and then adds an offset. */
export class Viewport {
  scale = 1;
  #fittedScale = 1;
  #offsetX = 0;
  #offsetY = 0;
  #svg;
  #onChange;

  /**
   * @param {SVGElement} svg
   * @param {() => void} onChange It is called after each change.
   */
  constructor(svg, onChange) {
    this.#svg = svg;
    this.#onChange = onChange;
  }

  get width() {
    return this.#svg.clientWidth;
  }

  get height() {
    return this.#svg.clientHeight;
  }

  /** How far the reader has zoomed in. It is 1 for the fitted picture. */
  get zoomFactor() {
    return this.scale / this.#fittedScale;
  }

  /** The mapping as an SVG transform. */
  get transform() {
    return `translate(${this.#offsetX} ${this.#offsetY}) scale(${this.scale})`;
  }

  /**
   * @param {{x: number, y: number}} point
   * @returns {{x: number, y: number}}
   */
  toPixels({ x, y }) {
    return { x: x * this.scale + this.#offsetX, y: y * this.scale + this.#offsetY };
  }

  /**
   * Centres the marks and makes them fill the picture.
   * @param {import("../panels/network.js").Mark[]} marks
   * @param {number} maxRadiusPixels
   */
  fit(marks, maxRadiusPixels) {
    const xRange = extent(marks.flatMap(({ x, radius }) => [x - radius, x + radius]));
    const yRange = extent(marks.flatMap(({ y, radius }) => [y - radius, y + radius]));
    this.scale = Math.min(
      (this.width - 2 * MARGIN.side) / (xRange.high - xRange.low),
      (this.height - MARGIN.top - MARGIN.bottom) / (yRange.high - yRange.low),
      maxRadiusPixels / extent(marks.map((mark) => mark.radius)).high,
    );
    this.#fittedScale = this.scale;
    this.#offsetX = (this.width - (xRange.low + xRange.high) * this.scale) / 2;
    this.#offsetY = (this.height + MARGIN.top - MARGIN.bottom - (yRange.low + yRange.high) * this.scale) / 2;
    this.#onChange();
  }

  /**
   * Zooms by a factor, so that the pixel (x, y) stays where it is. By default that is the centre.
   * @param {number} factor
   * @param {number} [x]
   * @param {number} [y]
   */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const scale = this.#fittedScale * clamp(this.zoomFactor * factor, MIN_ZOOM, MAX_ZOOM);
    const appliedFactor = scale / this.scale;
    this.#offsetX = x + (this.#offsetX - x) * appliedFactor;
    this.#offsetY = y + (this.#offsetY - y) * appliedFactor;
    this.scale = scale;
    this.#onChange();
  }

  /**
   * Moves the picture by a number of pixels.
   * @param {number} dx
   * @param {number} dy
   */
  pan(dx, dy) {
    this.#offsetX += dx;
    this.#offsetY += dy;
    this.#onChange();
  }
}
