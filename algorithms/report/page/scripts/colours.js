/** @file The colours of communities, attributes and nodes. */

import { finerLevel } from "./communities.js";
import { scene } from "./scene.js";
import { communityOf, state } from "./state.js";

export const TEXT = "#1c2330";
export const GREY = "#9aa3b2";
export const LIGHT_GREY = "#c4c9d2";
export const WHITE = "#fff";
export const ACCENT = "#0072b2";
export const NEGATIVE_EDGE = "#c9302c";

/** For a node that has no value for the attribute, or is absent from the time slice. */
const MISSING = "#d9dde3";

/** For ranges of numbers, from low to high. These are steps of the viridis colour map. */
const RAMP = ["#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#440154"];

/** @type {Map<Attribute, Map<number, string>>} */
const coloursByAttribute = new Map();

/**
 * @param {number} community A negative number stands for several small communities.
 * @returns {string}
 */
export function communityColour(community) {
  return community < 0 ? LIGHT_GREY : scene.palette[community % scene.palette.length];
}

/**
 * Colours the classes of an attribute. Ranges follow a ramp. Otherwise the most common classes get the colours of the
 * palette, and the rest are grey.
 * @param {Attribute} attribute
 * @returns {Map<number, string>} The colour of each class, in the order in which a key should list them.
 */
export function classColours(attribute) {
  if (!coloursByAttribute.has(attribute)) {
    const entries = attribute.is_ordered ? rampColours(attribute) : paletteColours(attribute);
    coloursByAttribute.set(attribute, new Map(entries));
  }
  return coloursByAttribute.get(attribute);
}

function rampColours({ classes }) {
  return classes.map((_, code) => [code, RAMP[Math.round((code * (RAMP.length - 1)) / (classes.length - 1))]]);
}

function paletteColours({ classes, codes }) {
  const counts = classes.map(() => 0);
  for (const code of codes) {
    if (code >= 0) {
      counts[code] += 1;
    }
  }
  const mostCommonFirst = [...counts.keys()].sort((first, second) => counts[second] - counts[first]);
  return mostCommonFirst.map((code, rank) => [code, scene.palette[rank] ?? LIGHT_GREY]);
}

/**
 * Colours a node by the chosen attribute, or else by its community. The members of an open community have the colours
 * of its subcommunities, if there is a finer level.
 * @param {number} node
 * @returns {string}
 */
export function nodeColour(node) {
  if (state.attribute) {
    return classColours(state.attribute).get(state.attribute.codes[node]) ?? MISSING;
  }
  const community = communityOf(node);
  const finer = finerLevel(state.solution);
  if (finer && community === state.community) {
    return communityColour(finer.communities.main[node]);
  }
  return community < 0 ? MISSING : communityColour(community);
}
