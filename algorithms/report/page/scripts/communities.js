/** @file Facts about the communities of a solution, and about the levels. None of them depends on the state. */

import { degrees } from "./graph.js";
import { displayName, scene } from "./scene.js";

/** @type {Map<Solution, number[][]>} */
const membersBySolution = new Map();

const levels = scene.levels.map((index) => scene.solutions[index]);

/**
 * @param {Solution} solution
 * @returns {boolean}
 */
export function isBest(solution) {
  return solution === scene.solutions[scene.best];
}

/**
 * Lists the members of each community, the most central first. Nodes for which it is not the main community come last.
 * @param {Solution} solution
 * @returns {number[][]}
 */
export function membersOf(solution) {
  if (!membersBySolution.has(solution)) {
    membersBySolution.set(solution, listMembers(solution));
  }
  return membersBySolution.get(solution);
}

function listMembers(solution) {
  const { main, further } = solution.communities;
  // Centrality is known only for the best solution. Otherwise the degree stands in for it.
  const centrality = (isBest(solution) && scene.nodes.measures.centrality) || degrees;
  const communities = Array.from({ length: solution.community_count }, () => []);
  main.forEach((community, node) => {
    communities[community].push(node);
  });
  for (const members of communities) {
    members.sort((first, second) => centrality[second] - centrality[first]);
  }
  further.nodes.forEach((node, row) => {
    communities[further.communities[row]].push(node);
  });
  return communities;
}

/**
 * @param {Solution} solution
 * @param {number} community
 * @returns {string} The title of its profile or, if it has none, the names of its two most central members.
 */
export function titleOf(solution, community) {
  const profile = solution.communities.profiles[community];
  return profile?.title ?? membersOf(solution)[community].slice(0, 2).map(displayName).join(", ");
}

/**
 * @param {Solution} solution
 * @param {number} community
 * @returns {number | string} What the community is called in the result's files.
 */
export function idOf(solution, community) {
  return solution.community_names?.[community] ?? community;
}

/**
 * @param {Solution} solution
 * @returns {?Solution} The next finer level, or null if the solution is the finest level or is not a level.
 */
export function finerLevel(solution) {
  return neighbouringLevel(solution, 1);
}

/**
 * @param {Solution} solution
 * @returns {?Solution} The next coarser level, or null if the solution is the coarsest level or is not a level.
 */
export function coarserLevel(solution) {
  return neighbouringLevel(solution, -1);
}

function neighbouringLevel(solution, step) {
  const position = levels.indexOf(solution);
  return position < 0 ? null : (levels[position + step] ?? null);
}
