/** @file The chart of the best and the mean score in each generation. */

import { drawAxes } from "../chart.js";
import { ACCENT, GREY } from "../colours.js";
import { add, addSection } from "../dom.js";
import { scene } from "../scene.js";

/** @type {import("../main.js").Panel} */
export function createConvergencePanel() {
  const { score_name: scoreName, generations, best, mean } = scene.convergence;
  if (generations.length === 0) {
    return;
  }
  const section = addSection("search-details", "Convergence", "The best score is blue, and the mean is grey.");
  const svg = add(section, "svg", { id: "convergence" });
  const scale = drawAxes(
    svg,
    { label: "generation", values: generations, integers: true },
    { label: scoreName, values: [...best, ...mean] },
  );

  function drawLine(scores, stroke, width) {
    const points = scores.map((score, row) => `${scale.x(generations[row])},${scale.y(score)}`);
    // The first point is repeated, so that a single generation still shows as a dot.
    const line = [points[0], ...points].join(" ");
    add(svg, "polyline", { points: line, stroke, fill: "none", "stroke-width": width, "stroke-linecap": "round" });
  }

  drawLine(mean, GREY, 1);
  drawLine(best, ACCENT, 2.5);
}
