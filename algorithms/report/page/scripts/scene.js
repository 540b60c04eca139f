/**
 * @file The scene that Python embeds in the page, and lookups in it. No script modifies the scene.
 *
 * The scene is defined and documented in `algorithms/report/scene.py`. Type names such as `Solution`, `Attribute` and
 * `Finding` in these scripts refer to the classes there.
 */

/** @type {Scene} */
export const scene = JSON.parse(document.getElementById("scene").textContent);

export const nodeCount = scene.nodes.names.length;

/**
 * @param {number} node
 * @returns {string} The name to show for the node.
 */
export function displayName(node) {
  return (scene.nodes.display_names ?? scene.nodes.names)[node];
}

/**
 * Turns a table that the scene stores by column into one object for each row.
 * @example rowsOf({ node: [4, 7], community: [0, 1] }) // [{ node: 4, community: 0 }, { node: 7, community: 1 }]
 * @param {Record<string, unknown[]>} columns
 * @returns {object[]}
 */
export function rowsOf(columns) {
  const entries = Object.entries(columns);
  const [firstColumn] = Object.values(columns);
  return firstColumn.map((_, row) => Object.fromEntries(entries.map(([key, column]) => [key, column[row]])));
}

/**
 * An edge between two items of a list of circles.
 * @typedef {{source: number, target: number, weight: number}} Edge
 */

/**
 * @param {Edges} edges
 * @returns {Edge[]}
 */
export function edgeRows(edges) {
  return rowsOf({ source: edges.sources, target: edges.targets, weight: edges.weights });
}
