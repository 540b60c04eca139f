/** @file The warning that the evidence is weak, and the way to the split that was found but not chosen. */

import { isBest } from "../communities.js";
import { add, addButton, byId } from "../dom.js";
import { formatCommunityCount } from "../format.js";
import { scene } from "../scene.js";
import { showSolution, state } from "../state.js";

/** @type {import("../main.js").Panel} */
export function createVerdict() {
  if (!scene.verdict) {
    return undefined;
  }
  const { sentence, alternative, options } = scene.verdict;
  const other = scene.solutions[alternative];
  const panel = byId("verdict");

  const aboutBest = add(panel, "p", {}, `${sentence} `);
  const aboutOther = add(panel, "p");
  if (other) {
    const text = `Show the split of highest modularity: ${formatCommunityCount(other.community_count)}`;
    addButton(aboutBest, text, () => showSolution(other));
    aboutOther.append(
      "This is the split of highest modularity. It was not chosen, because the evidence does not favour it. ",
      `To use it, save it from here, or repeat the run with: ${options}`,
    );
  }

  return function draw() {
    aboutBest.hidden = !isBest(state.solution);
    aboutOther.hidden = state.solution !== other;
    panel.hidden = aboutBest.hidden && aboutOther.hidden;
  };
}
