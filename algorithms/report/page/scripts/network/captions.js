/** @file Draws the titles of communities and the names of nodes, as many as fit without overlapping. */

import { communityColour, GREY, WHITE } from "../colours.js";
import { titleOf } from "../communities.js";
import { add } from "../dom.js";
import { shorten } from "../format.js";
import { clamp } from "../numbers.js";
import { displayName } from "../scene.js";
import { openCommunity, state } from "../state.js";

/**
 * Where a community's title belongs, in the coordinates of the layout.
 * @typedef {object} Title
 * @property {Solution} solution
 * @property {number} community
 * @property {number} x
 * @property {number} y
 * @property {number} [radius] The radius of the community's circle, if it is drawn as one.
 */

export const FONT_FAMILY = "system-ui, sans-serif";

/** The font of each kind of caption, and the vertical shifts that are tried for it. All sizes are in pixels. */
const TITLE_STYLE = { fontSize: 13, fontWeight: 600, shifts: [0, -22, 22] };
const NAME_STYLE = { fontSize: 12, fontWeight: 400, shifts: [-8] };
const BOX_HEIGHT = 20;
const BOX_PADDING = 6;
const MIN_TITLED_RADIUS = 17;

const MAX_NAME_LENGTH = 24;
const MAX_CAPTIONS = 70;

/** In a picture of more nodes, names appear only in an open community or beyond this zoom. */
const MAX_NODES_ALWAYS_NAMED = 40;
const MIN_ZOOM_FOR_NAMES = 1.8;

const textMeasurer = document.createElement("canvas").getContext("2d");

/** Hands out the space for captions, in the order in which it is asked for. */
class CaptionSpace {
  boxes = [];
  #viewport;
  #width;
  #height;

  constructor(viewport) {
    this.#viewport = viewport;
    // Reading a size makes the browser lay out the page, so it is done only once.
    this.#width = viewport.width;
    this.#height = viewport.height;
  }

  /** Reserves a box near a point of the layout. Returns its centre and half its width, or null if none is free. */
  reserve(text, point, { fontSize, fontWeight, shifts }) {
    const { x, y } = this.#viewport.toPixels(point);
    if (x < 0 || x > this.#width || y < -BOX_HEIGHT || y > this.#height) {
      return null;
    }
    textMeasurer.font = `${fontWeight} ${fontSize}px ${FONT_FAMILY}`;
    const halfWidth = textMeasurer.measureText(text).width / 2 + BOX_PADDING;
    for (const shift of shifts) {
      const box = {
        x: clamp(x, halfWidth, this.#width - halfWidth),
        y: Math.max(y + shift, BOX_HEIGHT / 2 + 2),
        halfWidth,
      };
      if (!this.boxes.some((other) => overlap(box, other))) {
        this.boxes.push(box);
        return box;
      }
    }
    return null;
  }
}

function overlap(first, second) {
  const overlapInX = Math.abs(first.x - second.x) <= first.halfWidth + second.halfWidth;
  return overlapInX && Math.abs(first.y - second.y) <= BOX_HEIGHT + 1;
}

/**
 * Replaces the captions. The highlighted node's name is placed first, then the titles, and then the other names from
 * the largest node down.
 * @param {SVGElement} layer
 * @param {import("../panels/network.js").Drawing} drawing
 * @param {import("./viewport.js").Viewport} viewport
 */
export function drawCaptions(layer, drawing, viewport) {
  const space = new CaptionSpace(viewport);
  layer.replaceChildren();
  const nodes = drawing.marks.filter((mark) => mark.node !== undefined && !mark.isFaded);
  const highlighted = nodes.find((mark) => mark.node === state.node);
  if (highlighted) {
    drawName(layer, space, highlighted);
  }
  for (const title of drawing.titles) {
    if (title.radius === undefined || title.radius * viewport.scale >= MIN_TITLED_RADIUS) {
      drawTitle(layer, space, title);
    }
  }
  if (nodes.length <= MAX_NODES_ALWAYS_NAMED || state.community !== null || viewport.zoomFactor > MIN_ZOOM_FOR_NAMES) {
    drawNames(
      layer,
      space,
      nodes.filter((mark) => mark !== highlighted),
    );
  }
}

function drawNames(layer, space, marks) {
  for (const mark of marks.toSorted((first, second) => second.radius - first.radius)) {
    if (space.boxes.length >= MAX_CAPTIONS) {
      return;
    }
    drawName(layer, space, mark);
  }
}

function drawName(layer, space, { node, x, y, radius }) {
  const text = shorten(displayName(node), MAX_NAME_LENGTH);
  const box = space.reserve(text, { x, y: y - radius }, NAME_STYLE);
  if (!box) {
    return;
  }
  const outline = { stroke: WHITE, "stroke-width": 3, "paint-order": "stroke" };
  const attributes = { class: "name", x: box.x, y: box.y + 4, "font-size": NAME_STYLE.fontSize, ...outline };
  add(layer, "text", { ...attributes, "pointer-events": "none" }, text);
}

function drawTitle(layer, space, { solution, community, x, y }) {
  const text = shorten(titleOf(solution, community));
  const box = space.reserve(text, { x, y }, TITLE_STYLE);
  if (!box) {
    return;
  }
  const group = add(layer, "g", { class: "title" });
  add(group, "rect", {
    x: box.x - box.halfWidth,
    y: box.y - BOX_HEIGHT / 2,
    width: 2 * box.halfWidth,
    height: BOX_HEIGHT,
    rx: 5,
    fill: WHITE,
    "fill-opacity": 0.9,
    stroke: state.attribute ? GREY : communityColour(community),
    "stroke-width": 1.5,
  });
  const font = { "font-size": TITLE_STYLE.fontSize, "font-weight": TITLE_STYLE.fontWeight };
  add(group, "text", { x: box.x, y: box.y + 4.5, ...font }, text);
  group.addEventListener("click", () => openCommunity(solution, community));
}
