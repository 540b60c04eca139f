/** @file Chooses the nodes and edges to draw, with their positions. */

import { membersOf } from "../communities.js";
import { formatInteger } from "../format.js";
import { edgesAmong } from "../graph.js";
import { edgeRows, rowsOf, scene } from "../scene.js";
import { forceLayout } from "./forces.js";

/**
 * @typedef {object} Subgraph
 * @property {import("../panels/network.js").Mark[]} marks
 * @property {import("../scene.js").Edge[]} edges Their ends are indices into `marks`.
 * @property {string[]} notes Sentences that say what was left out.
 */

/** More members than this would take too long to lay out after a click. */
const MAX_MEMBERS = 220;

/** @type {Map<string, Subgraph>} */
const cache = new Map();

function cached(key, makeSubgraph) {
  if (!cache.has(key)) {
    cache.set(key, makeSubgraph());
  }
  return cache.get(key);
}

/** @returns {Subgraph} All nodes of a small network, as Python laid them out. */
export function wholeNetwork() {
  return cached("whole", () => {
    const { circles, edges, has_all_edges: hasAllEdges } = scene.node_layout;
    return {
      marks: rowsOf(circles).map((circle, node) => ({ ...circle, node })),
      edges: edgeRows(edges),
      notes: hasAllEdges ? [] : ["Only each node's strongest edges are drawn."],
    };
  });
}

/**
 * @param {Solution} solution
 * @param {number} community
 * @param {?number} requiredNode A node that must be included even if it is not central.
 * @returns {Subgraph} The most central members of a community of a large network.
 */
export function centralMembers(solution, community, requiredNode) {
  const members = membersOf(solution)[community];
  const nodes = members.slice(0, MAX_MEMBERS);
  if (requiredNode !== null && !nodes.includes(requiredNode)) {
    nodes.push(requiredNode);
  }
  return cached(`${[...scene.solutions, ...scene.tree].indexOf(solution)} ${community} ${nodes.at(-1)}`, () => {
    const edges = edgesAmong(nodes);
    const note = `These are the ${MAX_MEMBERS} most central of ${formatInteger(members.length)} members.`;
    return {
      marks: forceLayout(nodes.length, edges).map((circle, index) => ({ ...circle, node: nodes[index] })),
      edges,
      notes: members.length > MAX_MEMBERS ? [note] : [],
    };
  });
}
