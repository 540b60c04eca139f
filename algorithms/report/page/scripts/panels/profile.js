/** @file The profile of the open community, with links to its hubs and to related communities. */

import { communityColour } from "../colours.js";
import { coarserLevel, finerLevel, idOf, membersOf, titleOf } from "../communities.js";
import { add, addButton, addDescriptions, addSwatch, byId } from "../dom.js";
import { formatFinding, formatInteger, formatNumber, formatStability, shorten } from "../format.js";
import { displayName, scene } from "../scene.js";
import { openCommunity, openNode, showSolution, state } from "../state.js";

const MEASURE_NAMES = { weight_inside: "Weight inside", weight_outside: "Weight outside", conductance: "Conductance" };
const HUB_COUNT = 5;
const MAX_SUBCOMMUNITIES = 60;

/** @type {import("../main.js").Panel} */
export function createProfilePanel() {
  const panel = add(byId("side"), "div", { id: "profile", tabindex: -1 });

  return function draw({ navigated }) {
    const { solution, community } = state;
    panel.hidden = community === null;
    if (panel.hidden) {
      return;
    }
    // Only the best solution and the levels have profiles, and only for their largest communities.
    const profile = solution.communities.profiles[community];
    const members = membersOf(solution)[community];

    panel.replaceChildren();
    addButton(panel, "← All communities", () => showSolution(solution)).id = "close";
    addParent(panel, coarserLevel(solution, members), members);
    addSwatch(add(panel, "h2"), communityColour(community), titleOf(solution, community));
    addDescriptions(add(panel, "dl"), measuresOf(idOf(solution, community), members, profile));
    addFindings(panel, profile?.findings ?? []);
    addHubs(panel, profile?.hubs ?? members.slice(0, HUB_COUNT));
    addNearest(panel, solution, profile?.nearest ?? []);
    addSubcommunities(panel, finerLevel(solution), members);
    if (navigated) {
      panel.focus({ preventScroll: true });
    }
  };
}

function measuresOf(id, members, profile) {
  const sizeName = scene.timeline ? "Size (all slices)" : "Size";
  const measures = { ID: id, [sizeName]: formatInteger(members.length) };
  for (const [key, name] of Object.entries(MEASURE_NAMES)) {
    if (typeof profile?.[key] === "number") {
      measures[name] = formatNumber(profile[key]);
    }
  }
  if (typeof profile?.stability === "number") {
    measures.Stability = formatStability(profile.stability);
  }
  return measures;
}

function addParent(panel, coarser, members) {
  if (coarser) {
    addLink(add(panel, "span", { id: "parent" }, " Part of "), coarser, coarser.communities.main[members[0]]);
  }
}

function addFindings(panel, findings) {
  if (findings.length === 0) {
    return;
  }
  const list = add(panel, "ul", { "aria-label": "Attributes that are unusually common in this community" });
  for (const finding of findings) {
    add(list, "li", {}, formatFinding(finding));
  }
}

function addHubs(panel, hubs) {
  const line = add(panel, "p", { id: "hubs" }, "Hubs: ");
  for (const node of hubs) {
    addButton(line, shorten(displayName(node)), () => openNode(node));
  }
}

function addNearest(panel, solution, communities) {
  if (communities.length === 0) {
    return;
  }
  const line = add(panel, "p", { id: "nearest" }, "Most connected to: ");
  for (const community of communities) {
    addLink(line, solution, community);
  }
}

function addSubcommunities(panel, finer, members) {
  if (!finer) {
    return;
  }
  const subcommunities = [...new Set(members.map((node) => finer.communities.main[node]))];
  if (subcommunities.length === 1 && scene.tree.includes(finer)) {
    return;
  }
  subcommunities.sort((first, second) => first - second);
  const line = add(panel, "p", { id: "parts" }, "Splits into: ");
  for (const community of subcommunities.slice(0, MAX_SUBCOMMUNITIES)) {
    addLink(line, finer, community).append(` (${formatInteger(membersOf(finer)[community].length)})`);
  }
}

/** Adds a button that opens a community, and returns it. */
function addLink(parent, solution, community) {
  const button = addButton(parent, "", () => openCommunity(solution, community));
  addSwatch(button, communityColour(community), shorten(titleOf(solution, community)));
  return button;
}
