/** @file The headline, with the number of communities and the main scores of the solution that is shown. */

import { addDescriptions, byId } from "../dom.js";
import { formatCommunityCount, formatInteger } from "../format.js";
import { scene } from "../scene.js";
import { state } from "../state.js";

/** @type {import("../main.js").Panel} */
export function createHeader() {
  byId("facts").textContent = `${scene.title} · ${scene.facts}`;

  return function draw() {
    const headline = formatCommunityCount(state.solution.community_count);
    document.title = headline;
    byId("headline").textContent = headline;
    byId("figures").replaceChildren();
    addDescriptions(byId("figures"), scoresOf(state.solution));
  };
}

function scoresOf(solution) {
  const scores = { Modularity: solution.modularity.toFixed(4) };
  if (solution.bits_saved !== null) {
    scores["Evidence (bits saved)"] = formatInteger(solution.bits_saved);
  }
  for (const [measure, value] of Object.entries(solution.agreement)) {
    scores[measure.toUpperCase()] = value.toFixed(3);
  }
  return scores;
}
