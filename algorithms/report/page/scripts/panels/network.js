/**
 * @file The picture of the network.
 *
 * A small network is drawn whole. A large one is drawn as its communities or, when one is open, as that community's
 * most central members. All styles are SVG attributes and not CSS, so that the picture can be saved as it is.
 */

import { TEXT, WHITE } from "../colours.js";
import { add, byId } from "../dom.js";
import { drawCaptions, FONT_FAMILY } from "../network/captions.js";
import { drawCommunities } from "../network/communities.js";
import { listenToGestures } from "../network/gestures.js";
import { drawNodes } from "../network/nodes.js";
import { centralMembers, wholeNetwork } from "../network/subgraphs.js";
import { Viewport } from "../network/viewport.js";
import { scene } from "../scene.js";
import { state } from "../state.js";

/**
 * A circle or a square in the picture, in the coordinates of the layout.
 * @typedef {object} Mark
 * @property {number} x
 * @property {number} y
 * @property {number} radius
 * @property {number} [node] The node that it stands for, unless it stands for a community.
 * @property {boolean} [isFaded] Whether the node is outside the selection.
 */

/**
 * What was drawn.
 * @typedef {object} Drawing
 * @property {Mark[]} marks
 * @property {import("../network/captions.js").Title[]} titles
 * @property {string[]} notes Sentences that explain the symbols.
 * @property {number} maxRadiusPixels A picture with few marks is not enlarged beyond this radius.
 */

const INSTRUCTIONS = "Click a community to open it. Scroll to zoom, and drag to move.";

/** @type {import("../main.js").Panel} */
export function createNetworkPanel() {
  const svg = byId("network");
  add(svg, "rect", { width: "100%", height: "100%", fill: WHITE });
  // The marks are zoomed, whereas the captions keep their size.
  const markLayer = add(svg, "g");
  const captionLayer = add(svg, "g", { "font-family": FONT_FAMILY, "text-anchor": "middle", fill: TEXT });
  let drawing = null;

  const viewport = new Viewport(svg, applyViewport);
  listenToGestures(svg, viewport, fit);

  function applyViewport() {
    markLayer.setAttribute("transform", viewport.transform);
    drawCaptions(captionLayer, drawing, viewport);
  }

  /** Zooms to the open community, or else to the whole picture. */
  function fit() {
    const selected = drawing.marks.filter((mark) => !mark.isFaded);
    const marks = state.community !== null && selected.length > 0 ? selected : drawing.marks;
    viewport.fit(marks, drawing.maxRadiusPixels);
  }

  return function draw({ refit }) {
    markLayer.replaceChildren();
    drawing = drawMarks(markLayer);
    byId("legend").textContent = [...drawing.notes, INSTRUCTIONS].join(" ");
    if (refit) {
      fit();
    } else {
      applyViewport();
    }
  };
}

function drawMarks(layer) {
  if (scene.node_layout) {
    return drawNodes(layer, wholeNetwork());
  }
  if (state.community === null) {
    return drawCommunities(layer, state.solution);
  }
  return drawNodes(layer, centralMembers(state.solution, state.community, state.node));
}
