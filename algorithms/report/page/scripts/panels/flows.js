/** @file The diagram of how nodes move between communities from one time slice to the next. */

import { communityColour, TEXT } from "../colours.js";
import { titleOf } from "../communities.js";
import { add, addSection } from "../dom.js";
import { formatNodeCount } from "../format.js";
import { rowsOf, scene } from "../scene.js";
import { openCommunity, showSlice, showSolution, state } from "../state.js";

const WIDTH = 1400;
const PLOT_HEIGHT = 380;
const LABEL_HEIGHT = 24;
const SIDE_MARGIN = 60;
const MAX_BLOCK_WIDTH = 16;
const MAX_LABELS = 8;
const RIBBON_OPACITY = 0.45;
const FADED_OPACITY = 0.15;

/** @type {import("../main.js").Panel} */
export function createFlowsPanel() {
  if (!scene.timeline) {
    return;
  }
  const section = addSection("below", "Flows", "How nodes move between communities over time.");
  const svg = add(section, "svg", {
    id: "flows",
    viewBox: `0 0 ${WIDTH} ${PLOT_HEIGHT + LABEL_HEIGHT}`,
    role: "img",
    "aria-label": "The flows between time slices",
  });
  const { flows, slice_starts: sliceStarts } = scene.timeline;
  const scale = scaleOf(sliceStarts.length, flows.height);
  const ribbons = ribbonRows(flows.ribbons);
  const blocks = blockRows(flows.blocks);

  return function draw() {
    svg.replaceChildren();
    for (const ribbon of ribbons) {
      drawRibbon(svg, scale, ribbon);
    }
    for (const block of blocks) {
      drawBlock(svg, scale, block);
    }
    const labelY = PLOT_HEIGHT + LABEL_HEIGHT - 6;
    for (let slice = 0; slice < sliceStarts.length; slice += Math.ceil(sliceStarts.length / MAX_LABELS)) {
      add(svg, "text", { x: scale.x(slice), y: labelY, "text-anchor": "middle" }, sliceStarts[slice]);
    }
  };
}

function ribbonRows(ribbons) {
  return rowsOf({
    slice: ribbons.slices,
    source: ribbons.sources,
    target: ribbons.targets,
    sourceTop: ribbons.source_tops,
    targetTop: ribbons.target_tops,
    size: ribbons.sizes,
  });
}

function blockRows(blocks) {
  return rowsOf({ slice: blocks.slices, community: blocks.communities, top: blocks.tops, size: blocks.sizes });
}

/** Makes the scales from slices and from numbers of nodes to coordinates. */
function scaleOf(sliceCount, heightInNodes) {
  const sliceDistance = (WIDTH - 2 * SIDE_MARGIN) / Math.max(sliceCount - 1, 1);
  return {
    x: (slice) => SIDE_MARGIN + slice * sliceDistance,
    y: (nodes) => (PLOT_HEIGHT * nodes) / heightInNodes,
    blockWidth: Math.min(MAX_BLOCK_WIDTH, sliceDistance / 3),
  };
}

/** While a community is open, all that does not involve it is faded. */
function opacityOf(communities) {
  return state.community === null || communities.includes(state.community) ? 1 : FADED_OPACITY;
}

function drawRibbon(svg, { x, y, blockWidth }, { slice, source, target, sourceTop, targetTop, size }) {
  const left = x(slice) + blockWidth / 2;
  const right = x(slice + 1) - blockWidth / 2;
  const middle = x(slice + 0.5);
  const sourceBottom = sourceTop + size;
  const targetBottom = targetTop + size;
  const outline = [
    `M${left} ${y(sourceTop)}`,
    `C${middle} ${y(sourceTop)} ${middle} ${y(targetTop)} ${right} ${y(targetTop)}`,
    `v${y(size)}`,
    `C${middle} ${y(targetBottom)} ${middle} ${y(sourceBottom)} ${left} ${y(sourceBottom)}`,
    "Z",
  ];
  const opacity = RIBBON_OPACITY * opacityOf([source, target]);
  add(svg, "path", { class: "ribbon", d: outline.join(""), fill: communityColour(source), opacity });
}

function drawBlock(svg, { x, y, blockWidth }, { slice, community, top, size }) {
  const block = add(svg, "rect", {
    class: "block",
    x: x(slice) - blockWidth / 2,
    y: y(top),
    width: blockWidth,
    height: y(size),
    fill: communityColour(community),
    opacity: opacityOf([community]),
    stroke: slice === state.slice ? TEXT : "none",
  });
  const title = community < 0 ? "Smaller communities" : titleOf(state.solution, community);
  const start = scene.timeline.slice_starts[slice];
  add(block, "title", {}, `${title}: ${formatNodeCount(size)} in the slice that starts at ${start}`);
  block.addEventListener("click", () => openBlock(slice, community));
}

function openBlock(slice, community) {
  // The page of a very large result does not have the communities of single slices.
  if (scene.timeline.communities) {
    showSlice(slice);
  }
  if (community < 0) {
    showSolution(state.solution);
  } else {
    openCommunity(state.solution, community);
  }
}
