/** @file Draws nodes and their edges. */

import { GREY, nodeColour, TEXT, WHITE } from "../colours.js";
import { finerLevel, titleOf } from "../communities.js";
import { add } from "../dom.js";
import { clamp, quantile } from "../numbers.js";
import { displayName, scene } from "../scene.js";
import { communityOf, openNode, selectedNodes, state } from "../state.js";
import { addLines, NEGATIVE_STYLE, segment } from "./lines.js";

const MAX_RADIUS_PIXELS = 22;
const MAX_TITLES = 30;
const FADED_OPACITY = 0.15;

/** The factors on an edge's opacity if it touches the highlighted node, or a faded one. */
const HIGHLIGHTED_EDGE_FACTOR = 3;
const FADED_EDGE_FACTOR = 0.25;
const MAX_EDGE_OPACITY = 0.9;

/** A square with a side of this many radii has about the area of the circle. */
const SQUARE_SIDE = 1.8;

/**
 * @param {SVGElement} layer
 * @param {import("./subgraphs.js").Subgraph} subgraph
 * @returns {import("../panels/network.js").Drawing}
 */
export function drawNodes(layer, subgraph) {
  const selected = new Set(selectedNodes());
  // With time slices, a node's further communities are those of other times, which is not overlap.
  const overlapping = new Set(scene.timeline ? [] : state.solution.communities.further.nodes);
  const marks = subgraph.marks.map((mark) => ({
    ...mark,
    colour: nodeColour(mark.node),
    isFaded: !selected.has(mark.node),
    isOverlapping: overlapping.has(mark.node),
  }));
  drawEdges(layer, marks, subgraph.edges);
  for (const mark of marks) {
    drawNode(layer, mark);
  }
  return {
    marks,
    titles: titlesOver(marks.filter((mark) => !mark.isFaded)),
    notes: [...subgraph.notes, ...notesOnSymbols(subgraph.edges, overlapping)],
    maxRadiusPixels: MAX_RADIUS_PIXELS,
  };
}

/** Draws all edges that look alike as one path, which is far faster than an element for each. */
function drawEdges(layer, marks, edges) {
  // The more edges there are, the fainter each one is.
  const baseOpacity = clamp(12 / Math.sqrt(edges.length + 1), 0.12, 0.6);
  const paths = new Map();
  for (const { source, target, weight } of edges) {
    const start = marks[source];
    const end = marks[target];
    const style = weight < 0 ? NEGATIVE_STYLE : { stroke: edgeColour(start, end) };
    const opacity = Math.min(baseOpacity * edgeOpacityFactor(start, end), MAX_EDGE_OPACITY);
    const key = `${style.stroke} ${opacity}`;
    if (!paths.has(key)) {
      paths.set(key, { style: { ...style, opacity }, segments: [] });
    }
    paths.get(key).segments.push(segment(start, end));
  }
  for (const { style, segments } of paths.values()) {
    addLines(layer, segments.join(""), style);
  }
}

function touchesHighlightedNode(start, end) {
  return start.node === state.node || end.node === state.node;
}

function edgeColour(start, end) {
  if (touchesHighlightedNode(start, end)) {
    return TEXT;
  }
  return start.colour === end.colour ? start.colour : GREY;
}

function edgeOpacityFactor(start, end) {
  if (touchesHighlightedNode(start, end)) {
    return HIGHLIGHTED_EDGE_FACTOR;
  }
  return start.isFaded || end.isFaded ? FADED_EDGE_FACTOR : 1;
}

function drawNode(layer, mark) {
  const { node, radius, colour, isFaded, isOverlapping } = mark;
  const isOutlined = isOverlapping || node === state.node;
  const shape = addShape(layer, mark, {
    class: "node",
    fill: colour,
    opacity: isFaded ? FADED_OPACITY : 1,
    stroke: isOutlined ? TEXT : WHITE,
    "stroke-width": radius * (isOutlined ? 0.3 : 0.12),
  });
  shape.classList.toggle("shared", isOverlapping);
  shape.classList.toggle("faint", isFaded);
  add(shape, "title", {}, tooltipOf(node));
  shape.addEventListener("click", () => openNode(node));
}

/** Adds a circle or, for the second node set of a bipartite network, a square. */
function addShape(layer, { node, x, y, radius }, style) {
  if (scene.nodes.node_sets?.[node]) {
    const side = SQUARE_SIDE * radius;
    return add(layer, "rect", { ...style, x: x - side / 2, y: y - side / 2, width: side, height: side });
  }
  return add(layer, "circle", { ...style, cx: x, cy: y, r: radius });
}

function tooltipOf(node) {
  const community = communityOf(node);
  return community < 0 ? displayName(node) : `${displayName(node)}: ${titleOf(state.solution, community)}`;
}

function notesOnSymbols(edges, overlapping) {
  const notes = [];
  if (edges.some((edge) => edge.weight < 0)) {
    notes.push("Dashed edges are negative.");
  }
  if (scene.nodes.node_sets) {
    notes.push("Circles and squares are the two node sets.");
  }
  if (overlapping.size > 0) {
    notes.push("Nodes with a dark outline are in several communities.");
  }
  if (scene.timeline && state.slice === null) {
    notes.push("Each node has the colour of the community in which it spent the most slices.");
  }
  return notes;
}

/** Makes the titles of the largest communities or, while one is open, of its subcommunities. A search has none. */
function titlesOver(marks) {
  const isOpen = state.community !== null;
  const solution = isOpen ? finerLevel(state.solution) : state.solution;
  if (!solution || state.query) {
    return [];
  }
  const marksByCommunity = new Map();
  for (const mark of marks) {
    const community = isOpen ? solution.communities.main[mark.node] : communityOf(mark.node);
    if (!marksByCommunity.has(community)) {
      marksByCommunity.set(community, []);
    }
    marksByCommunity.get(community).push(mark);
  }
  return [...marksByCommunity]
    .filter(([, members]) => members.length > 1)
    .sort(([, first], [, second]) => second.length - first.length)
    .slice(0, MAX_TITLES)
    .map(([community, members]) => ({ solution, community, ...positionAbove(members) }));
}

/** Finds a point just above a group of marks. Quantiles ignore the few that lie far from the rest. */
function positionAbove(marks) {
  const xs = marks.map((mark) => mark.x);
  const ys = marks.map((mark) => mark.y);
  const radii = marks.map((mark) => mark.radius);
  return { x: quantile(xs, 0.5), y: quantile(ys, 0.04) - 3 * quantile(radii, 0.5) };
}
