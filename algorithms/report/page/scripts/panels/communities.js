/** @file The table of communities. It is shown while none is open and nothing is searched for. */

import { communityColour } from "../colours.js";
import { idOf, membersOf, titleOf } from "../communities.js";
import { add, addSwatch, byId } from "../dom.js";
import { formatFinding, formatInteger, formatStability, formatTwoDecimals } from "../format.js";
import { isOverview, openCommunity, state } from "../state.js";
import { Table } from "../table.js";

/** @type {import("../main.js").Panel} */
export function createCommunitiesPanel() {
  const panel = add(byId("side"), "div", { id: "communities" });
  const hint = add(add(panel, "h2", {}, "Communities "), "small");
  const table = new Table(panel);

  return function draw({ navigated }) {
    panel.hidden = !isOverview();
    if (panel.hidden) {
      return;
    }
    const { solution } = state;
    hint.textContent = hintFor(solution);
    table.draw({
      columns: columnsOf(solution),
      items: [...Array(solution.community_count).keys()],
      onChoose: (community) => openCommunity(solution, community),
    });
    if (navigated) {
      table.focusRow(0);
    }
  };
}

function hasProfiles(solution) {
  return solution.communities.profiles.length > 0;
}

function hasStability(solution) {
  return typeof solution.communities.profiles[0]?.stability === "number";
}

function hintFor(solution) {
  if (!hasProfiles(solution)) {
    return "";
  }
  const conductance = "Low conductance means well separated.";
  const stability =
    "Stability is how much of a community is found again when a fifth of the edges is left out. " +
    "Do not rely on a fragile one.";
  return hasStability(solution) ? `${conductance} ${stability}` : conductance;
}

function columnsOf(solution) {
  const columns = [
    { name: "ID", value: (community) => idOf(solution, community) },
    {
      name: "Title",
      value: (community) => titleOf(solution, community),
      sortKey: (community) => titleOf(solution, community).toLowerCase(),
      drawCell: (cell, community) => drawTitle(cell, solution, community),
    },
    { name: "Size", value: (community) => membersOf(solution)[community].length, formatNumber: formatInteger },
  ];
  if (hasProfiles(solution)) {
    columns.push({
      name: "Conductance",
      value: (community) => solution.communities.profiles[community]?.conductance,
      formatNumber: formatTwoDecimals,
    });
  }
  if (hasStability(solution)) {
    columns.push({
      name: "Stability",
      value: (community) => solution.communities.profiles[community]?.stability,
      formatNumber: formatStability,
    });
  }
  return columns;
}

/** The title is a button, so that the keyboard can reach the row. Below it is the most significant finding. */
function drawTitle(cell, solution, community) {
  addSwatch(add(cell, "button", { type: "button" }), communityColour(community), titleOf(solution, community));
  const finding = solution.communities.profiles[community]?.findings[0];
  if (finding) {
    add(cell, "small", {}, formatFinding(finding));
  }
}
