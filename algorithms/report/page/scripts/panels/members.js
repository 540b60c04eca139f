/** @file The table of nodes: the members of the open community, or the matches of the search. */

import { communityColour } from "../colours.js";
import { titleOf } from "../communities.js";
import { add, addSwatch, byId } from "../dom.js";
import { formatInteger, shorten } from "../format.js";
import { nodeColumns } from "../node-columns.js";
import { nodeCount, scene } from "../scene.js";
import { communityOf, isOverview, openNode, selectedNodes, state } from "../state.js";
import { Table } from "../table.js";

/** The name is a button, so that the keyboard can reach the row. */
const NAME_COLUMN = {
  name: "Node",
  value: (node) => scene.nodes.names[node],
  drawCell: (cell, node) => add(cell, "button", { type: "button" }, scene.nodes.names[node]),
};

const COMMUNITY_COLUMN = {
  name: "Community",
  value: communityOf,
  drawCell(cell, node) {
    const community = communityOf(node);
    addSwatch(cell, communityColour(community), shorten(titleOf(state.solution, community)));
  },
};

/** @type {import("../main.js").Panel} */
export function createMembersPanel() {
  const panel = add(byId("side"), "div", { id: "members" });
  const count = add(add(panel, "h2", {}, "Members "), "small", { id: "found", "aria-live": "polite" });
  const table = new Table(panel);

  return function draw() {
    panel.hidden = isOverview();
    if (panel.hidden) {
      return;
    }
    const nodes = selectedNodes();
    count.textContent = `${formatInteger(nodes.length)} of ${formatInteger(nodeCount)}`;
    const firstColumns = state.community === null ? [NAME_COLUMN, COMMUNITY_COLUMN] : [NAME_COLUMN];
    table.draw({
      columns: [...firstColumns, ...nodeColumns(state.solution)],
      items: nodes,
      onChoose: openNode,
      highlighted: state.node,
    });
  };
}
