/** @file Facts about the communities of a solution, and about the levels. None of them depends on the state. */

import { degrees } from "./graph.js";
import { displayName, scene } from "./scene.js";

/** @type {Map<Solution, number[][]>} */
const membersBySolution = new Map();

/**
 * The nested solutions, coarsest first. A tree takes the place of any levels that are finer than the best solution.
 * @type {Solution[]}
 */
export const levels = listLevels();

function listLevels() {
  const scales = scene.levels.map((index) => scene.solutions[index]);
  if (scene.tree.length === 0) {
    return scales;
  }
  const coarser = scales.slice(0, Math.max(scene.levels.indexOf(scene.best), 0));
  return [...coarser, scene.solutions[scene.best], ...scene.tree];
}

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
 * @param {number[]} members The members of one of its communities.
 * @returns {?Solution} The finest level in which they are part of a larger community, or null if there is none.
 */
export function coarserLevel(solution, members) {
  const coarser = neighbouringLevel(solution, -1);
  const isSame = coarser && membersOf(coarser)[coarser.communities.main[members[0]]].length === members.length;
  return isSame ? coarserLevel(coarser, members) : coarser;
}

function neighbouringLevel(solution, step) {
  const position = levels.indexOf(solution);
  return position < 0 ? null : (levels[position + step] ?? null);
}
