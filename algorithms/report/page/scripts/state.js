/** @file What the reader has chosen to see. Panels read `state`, and change it only with the functions here. */

import { membersOf } from "./communities.js";
import { nodeCount, scene } from "./scene.js";

/**
 * @typedef {object} State
 * @property {Solution} solution The solution that is shown.
 * @property {?number} community The community that is open.
 * @property {?number} node The node that is highlighted.
 * @property {string} query The text that is searched for, in lower case.
 * @property {?Attribute} attribute The attribute that colours the nodes, instead of their communities.
 * @property {?number} slice The time slice that is shown, instead of all of them together.
 */

/**
 * @typedef {object} Change
 * @property {boolean} refit Whether the picture shows something else now, so that its zoom must be reset.
 * @property {boolean} navigated Whether the reader opened or closed something, so that the keyboard focus must follow.
 */

/** @type {State} */
export const state = {
  solution: scene.solutions[scene.best],
  community: null,
  node: null,
  query: "",
  attribute: null,
  slice: null,
};

const listeners = [];

/** For each node, its name and its display name in lower case, on two lines. It is made by the first search. */
let searchTexts = null;

/** @param {(change: Change) => void} listener It is called after each change of the state. */
export function subscribe(listener) {
  listeners.push(listener);
}

function update(values, { refit = false, navigated = false } = {}) {
  Object.assign(state, values);
  for (const listener of listeners) {
    listener({ refit, navigated });
  }
}

function navigate(solution, community, node) {
  // The picture of a large network has only some members of a community, so it may change to include the node.
  const mayAddNode = node !== null && scene.node_layout === null;
  const refit = solution !== state.solution || community !== state.community || mayAddNode;
  update({ solution, community, node, query: "" }, { refit, navigated: true });
}

/**
 * Shows all the communities of a solution.
 * @param {Solution} solution
 */
export function showSolution(solution) {
  navigate(solution, null, null);
}

/**
 * @param {Solution} solution
 * @param {number} community
 */
export function openCommunity(solution, community) {
  navigate(solution, community, null);
}

/**
 * Highlights a node and opens its community. If the node is in the open community, that one stays open.
 * @param {number} node
 */
export function openNode(node) {
  const isInOpenCommunity = state.community !== null && selectedNodes().includes(node);
  const community = isInOpenCommunity ? state.community : communityOf(node);
  navigate(state.solution, community < 0 ? null : community, node);
}

/** @param {string} text What the reader typed into the search box. */
export function search(text) {
  update({ query: text.trim().toLowerCase(), community: null, node: null }, { refit: state.community !== null });
}

/** @param {?Attribute} attribute With null, nodes have the colours of their communities. */
export function colourBy(attribute) {
  update({ attribute });
}

/** @param {?number} slice With null, all slices are shown together. */
export function showSlice(slice) {
  update({ slice });
}

/** @returns {boolean} Whether no community is open and nothing is searched for. */
export function isOverview() {
  return state.community === null && !state.query;
}

/**
 * @param {number} node
 * @returns {number} The node's community in what is shown. It is negative if the node is absent from the time slice.
 */
export function communityOf(node) {
  if (state.slice === null) {
    return state.solution.communities.main[node];
  }
  return scene.timeline.communities[state.slice][node];
}

/** @returns {number[]} The nodes that are in the open community and the time slice, and that match the search. */
export function selectedNodes() {
  const isOpen = state.community !== null;
  let nodes = isOpen ? membersOf(state.solution)[state.community] : [...Array(nodeCount).keys()];
  if (state.slice !== null) {
    nodes = nodes.filter((node) => (isOpen ? communityOf(node) === state.community : communityOf(node) >= 0));
  }
  return state.query ? matching(nodes, state.query) : nodes;
}

/** Keeps the nodes whose name or display name contains the query. Exact matches come first. */
function matching(nodes, query) {
  const { names, display_names: displayNames } = scene.nodes;
  searchTexts ??= names.map((name, node) => `${name}\n${displayNames?.[node] ?? ""}`.toLowerCase());
  const matches = nodes.filter((node) => searchTexts[node].includes(query));
  const isExact = (node) => searchTexts[node].split("\n").includes(query);
  return [...matches.filter(isExact), ...matches.filter((node) => !isExact(node))];
}
