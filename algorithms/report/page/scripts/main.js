/** @file Starts the page. It lists the panels, and redraws them whenever the state changes. */

import { createColourKey } from "./panels/colour-key.js";
import { createCommunitiesPanel } from "./panels/communities.js";
import { createConvergencePanel } from "./panels/convergence.js";
import { createFlowsPanel } from "./panels/flows.js";
import { createFrontPanel } from "./panels/front.js";
import { createHeader } from "./panels/header.js";
import { createMembersPanel } from "./panels/members.js";
import { createNetworkPanel } from "./panels/network.js";
import { createProfilePanel } from "./panels/profile.js";
import { createSaveButtons } from "./panels/saving.js";
import { createToolbar } from "./panels/toolbar.js";
import { createVerdict } from "./panels/verdict.js";
import { subscribe } from "./state.js";

/**
 * A panel is a function that is called once. It adds its elements to the page, if the scene has something for it to
 * show. If it depends on the state, it returns a function that draws it, which is called now and after each change.
 * @typedef {() => ((change: import("./state.js").Change) => void) | undefined} Panel
 */

/**
 * Panels appear in their region, and are drawn, in this order. The network comes after the colour key, because it is
 * fitted to the space that the key leaves.
 * @type {Panel[]}
 */
const PANELS = [
  createHeader,
  createVerdict,
  createToolbar,
  createSaveButtons,
  createCommunitiesPanel,
  createProfilePanel,
  createMembersPanel,
  createFlowsPanel,
  createFrontPanel,
  createConvergencePanel,
  createColourKey,
  createNetworkPanel,
];

for (const createPanel of PANELS) {
  const draw = createPanel();
  if (draw) {
    subscribe(draw);
    draw({ refit: true, navigated: false });
  }
}
