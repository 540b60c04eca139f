/** @file The columns about nodes that the table of members and the saved CSV file share. */

import { isBest } from "./communities.js";
import { formatTwoDecimals } from "./format.js";
import { displayName, scene } from "./scene.js";

/**
 * @param {Solution} solution The measures are included only for the best solution, for which they were computed.
 * @returns {import("./table.js").Column[]} The display name, the attributes and the measures.
 */
export function nodeColumns(solution) {
  const columns = [];
  if (scene.nodes.display_names) {
    columns.push({ name: "Label", value: displayName });
  }
  columns.push(...scene.nodes.attributes.map(attributeColumn));
  if (isBest(solution)) {
    columns.push(...Object.entries(scene.nodes.measures).map(measureColumn));
  }
  return columns;
}

function attributeColumn({ name, classes, codes, is_ordered: isOrdered }) {
  const column = { name, value: (node) => classes[codes[node]] };
  if (isOrdered) {
    // As text, "10 to 20" would come before "2 to 9".
    column.sortKey = (node) => (codes[node] < 0 ? null : codes[node]);
  }
  return column;
}

function measureColumn([name, values]) {
  return {
    name: name[0].toUpperCase() + name.slice(1),
    value: (node) => values[node],
    formatNumber: formatTwoDecimals,
  };
}
