/** @file The degrees of the nodes, and the edges of a network that is too large to be drawn whole. */

import { nodeCount, scene } from "./scene.js";

const packed = unpack(scene.packed_edges);

/** The number of each node's edges, among those that the page has. */
export const degrees = countDegrees();

/**
 * Decodes the text that `pack_edges` in `sketch.py` writes. The edges of a node are the `entries` from `starts[node]`
 * up to `starts[node + 1]`. An entry is twice the target, plus 1 if the edge is negative.
 */
function unpack(text) {
  const starts = new Uint32Array(nodeCount + 1);
  if (!text) {
    return { starts, entries: new Uint32Array(0) };
  }
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < characters.length; index++) {
    bytes[index] = characters.charCodeAt(index);
  }
  const numbers = new Uint32Array(bytes.buffer);
  for (let node = 0; node < nodeCount; node++) {
    starts[node + 1] = starts[node] + numbers[node];
  }
  return { starts, entries: numbers.subarray(nodeCount) };
}

function targetOf(entry) {
  return entry >>> 1;
}

function signOf(entry) {
  return entry & 1 ? -1 : 1;
}

function countDegrees() {
  const counts = new Uint32Array(nodeCount);
  if (scene.node_layout) {
    const { sources, targets } = scene.node_layout.edges;
    for (const node of [...sources, ...targets]) {
      counts[node] += 1;
    }
    return counts;
  }
  for (let node = 0; node < nodeCount; node++) {
    counts[node] = packed.starts[node + 1] - packed.starts[node];
  }
  for (const entry of packed.entries) {
    counts[targetOf(entry)] += 1;
  }
  return counts;
}

/**
 * Finds the edges among some nodes of a large network, without self-loops.
 * @param {number[]} nodes
 * @returns {import("./scene.js").Edge[]} Their ends are indices into `nodes`, and their weights are 1 or -1.
 */
export function edgesAmong(nodes) {
  const indexOf = new Map(nodes.map((node, index) => [node, index]));
  const edges = [];
  for (const [source, node] of nodes.entries()) {
    for (const entry of packed.entries.subarray(packed.starts[node], packed.starts[node + 1])) {
      const target = indexOf.get(targetOf(entry));
      if (target !== undefined && target !== source) {
        edges.push({ source, target, weight: signOf(entry) });
      }
    }
  }
  return edges;
}
