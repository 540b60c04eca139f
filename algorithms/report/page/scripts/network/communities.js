/** @file Draws a large network as one circle for each community. */

import { communityColour, GREY, nodeColour } from "../colours.js";
import { membersOf, titleOf } from "../communities.js";
import { add } from "../dom.js";
import { formatNodeCount } from "../format.js";
import { extent } from "../numbers.js";
import { edgeRows, rowsOf } from "../scene.js";
import { communityOf, openCommunity, selectedNodes, state } from "../state.js";
import { addLines, NEGATIVE_STYLE, segment } from "./lines.js";

const MAX_RADIUS_PIXELS = 200;
const FADED_OPACITY = 0.15;

/**
 * @param {SVGElement} layer
 * @param {Solution} solution
 * @returns {import("../panels/network.js").Drawing}
 */
export function drawCommunities(layer, solution) {
  const { layout } = solution.communities;
  const circles = rowsOf(layout.circles);
  drawLinks(layer, circles, edgeRows(layout.edges));

  const communitiesWithMatches = state.query ? new Set(selectedNodes().map(communityOf)) : null;
  for (const [community, circle] of circles.entries()) {
    const isFaded = communitiesWithMatches !== null && !communitiesWithMatches.has(community);
    drawCommunity(layer, { solution, community, circle, isFaded });
  }

  const hasAll = circles.length === solution.community_count;
  return {
    marks: circles,
    titles: circles.map((circle, community) => ({ solution, community, ...circle })),
    notes: [
      hasAll ? "Each circle is a community." : `The circles are the ${circles.length} largest communities.`,
      "Larger circles have more nodes, and wider lines mean more edge weight.",
    ],
    maxRadiusPixels: MAX_RADIUS_PIXELS,
  };
}

function drawLinks(layer, circles, links) {
  const heaviest = extent(links.map((link) => Math.abs(link.weight))).high;
  for (const { source, target, weight } of links) {
    const style = weight < 0 ? NEGATIVE_STYLE : { stroke: GREY };
    const width = 0.3 + 7 * Math.sqrt(Math.abs(weight) / heaviest);
    addLines(layer, segment(circles[source], circles[target]), { ...style, opacity: 0.3, "stroke-width": width });
  }
}

function drawCommunity(layer, { solution, community, circle, isFaded }) {
  const members = membersOf(solution)[community];
  const group = add(layer, "g", { class: isFaded ? "node faint" : "node", opacity: isFaded ? FADED_OPACITY : 1 });
  add(group, "circle", { cx: circle.x, cy: circle.y, r: circle.radius, fill: communityColour(community) });
  if (state.attribute) {
    drawPie(group, circle, members);
  }
  add(group, "title", {}, `${titleOf(solution, community)}: ${formatNodeCount(members.length)}`);
  group.addEventListener("click", () => openCommunity(solution, community));
}

/**
 * Covers a circle with a pie chart of its members' colours. Each sector is one dash in the outline of a circle of half
 * the radius. That outline is so thick that it reaches from the centre to the rim.
 */
function drawPie(group, { x, y, radius }, members) {
  const counts = new Map();
  for (const colour of members.map(nodeColour)) {
    counts.set(colour, (counts.get(colour) ?? 0) + 1);
  }
  let membersDrawn = 0;
  for (const [colour, count] of [...counts].sort(([, first], [, second]) => second - first)) {
    add(group, "circle", {
      cx: x,
      cy: y,
      r: radius / 2,
      fill: "none",
      stroke: colour,
      "stroke-width": radius,
      pathLength: members.length,
      "stroke-dasharray": `${count} ${members.length}`,
      "stroke-dashoffset": -membersDrawn,
    });
    membersDrawn += count;
  }
}
