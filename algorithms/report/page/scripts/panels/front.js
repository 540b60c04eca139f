/** @file The chart of the Pareto front, on which a click shows another solution. */

import { drawAxes } from "../chart.js";
import { add, addSection } from "../dom.js";
import { formatCommunityCount } from "../format.js";
import { scene } from "../scene.js";
import { showSolution, state } from "../state.js";

/** The kinds of point. Those of a higher layer are drawn on top. */
const ORDINARY = { className: "point", radius: 3, layer: 0 };
const LEVEL = { className: "point level", radius: 5, layer: 1 };
const SHOWN = { className: "point shown", radius: 5, layer: 2 };

/** @type {import("../main.js").Panel} */
export function createFrontPanel() {
  if (!scene.front_axes) {
    return;
  }
  const section = addSection("search-details", "Pareto front", "Click a point to show that solution.");
  const svg = add(section, "svg", { id: "front" });
  const xAxis = axisOf(scene.front_axes.x);
  const yAxis = axisOf(scene.front_axes.y);

  return function draw() {
    const scale = drawAxes(svg, xAxis, yAxis);
    const points = scene.solutions.map((solution, index) => ({ index, kind: kindOf(solution) }));
    points.sort((first, second) => first.kind.layer - second.kind.layer);
    for (const { index, kind } of points) {
      const position = { cx: scale.x(xAxis.values[index]), cy: scale.y(yAxis.values[index]) };
      const circle = add(svg, "circle", { class: kind.className, "data-solution": index, r: kind.radius, ...position });
      linkToSolution(circle, index);
    }
  };
}

function axisOf(objective) {
  const values = scene.solutions.map((solution) => solution.objectives[objective]);
  return { label: objective.replaceAll("_", " "), values };
}

function kindOf(solution) {
  if (solution === state.solution) {
    return SHOWN;
  }
  return solution.is_level ? LEVEL : ORDINARY;
}

/** Gives a point its tooltip and, if the page has the solution's communities, makes it open them. */
function linkToSolution(circle, index) {
  const solution = scene.solutions[index];
  const count = formatCommunityCount(solution.community_count);
  const summary = `Solution ${index}: ${count}, modularity ${solution.modularity.toFixed(4)}`;
  if (!solution.communities) {
    add(circle, "title", {}, `${summary}. It is not in this page. To draw it, run: evocom report --pick ${index}`);
    return;
  }
  add(circle, "title", {}, summary);
  circle.setAttribute("tabindex", 0);
  circle.addEventListener("click", () => showSolution(solution));
  circle.addEventListener("keydown", (event) => {
    if (event.key === "Enter") {
      showSolution(solution);
    }
  });
}
