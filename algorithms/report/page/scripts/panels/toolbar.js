/** @file The search box, the menus for colours and time slices, the buttons for levels, and the keyboard shortcuts. */

import { levels } from "../communities.js";
import { add, addButton, byId } from "../dom.js";
import { formatCommunityCount, shorten } from "../format.js";
import { scene } from "../scene.js";
import { colourBy, openNode, search, selectedNodes, showSlice, showSolution, state } from "../state.js";

/** @type {import("../main.js").Panel} */
export function createToolbar() {
  const searchBox = byId("search");
  listenToSearchBox(searchBox);
  listenToShortcuts(searchBox);

  const { attributes } = scene.nodes;
  const attributeNames = attributes.map((attribute) => attribute.name);
  fillMenu(byId("colour"), "community", attributeNames, (index) => colourBy(attributes[index] ?? null));
  const slices = scene.timeline?.communities ? scene.timeline.slice_starts : [];
  fillMenu(byId("slice"), "all", slices, showSlice);
  const levelButtons = addLevelButtons(byId("levels"));

  return function draw({ navigated }) {
    if (navigated) {
      searchBox.value = "";
    }
    byId("slice").value = state.slice ?? "";
    for (const { button, solution } of levelButtons) {
      button.setAttribute("aria-pressed", solution === state.solution);
    }
  };
}

/** Typing searches, and Enter opens the first match. */
function listenToSearchBox(searchBox) {
  searchBox.addEventListener("input", () => search(searchBox.value));
  searchBox.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !state.query) {
      return;
    }
    const matches = selectedNodes();
    if (matches.length > 0) {
      openNode(matches[0]);
    }
  });
}

/** Escape returns to the list of communities, and a slash moves to the search box. */
function listenToShortcuts(searchBox) {
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      showSolution(state.solution);
    } else if (event.key === "/" && event.target !== searchBox) {
      event.preventDefault();
      searchBox.focus();
    }
  });
}

/** Fills a menu, or hides it if it has no options. `onChoose` gets the option's index, or null for the default. */
function fillMenu(menu, defaultText, options, onChoose) {
  menu.closest("label").hidden = options.length === 0;
  add(menu, "option", { value: "" }, defaultText);
  for (const [index, text] of options.entries()) {
    add(menu, "option", { value: index }, shorten(text));
  }
  menu.addEventListener("change", () => onChoose(menu.value === "" ? null : Number(menu.value)));
}

/** Adds a button for each level, the best solution and its alternative, unless there is only one solution. */
function addLevelButtons(parent) {
  if (scene.solutions.length + scene.tree.length === 1) {
    return [];
  }
  const alternative = scene.verdict?.alternative ?? null;
  const best = scene.solutions[scene.best];
  const kinds = new Map(levels.map((solution) => [solution, "Level"]));
  if (!kinds.has(best)) {
    kinds.set(best, alternative === null ? "Best" : "Chosen");
  }
  if (alternative !== null) {
    kinds.set(scene.solutions[alternative], "Highest modularity");
  }
  return [...kinds].map(([solution, kind]) => {
    const text = `${kind}: ${formatCommunityCount(solution.community_count)}`;
    return { solution, button: addButton(parent, text, () => showSolution(solution)) };
  });
}
