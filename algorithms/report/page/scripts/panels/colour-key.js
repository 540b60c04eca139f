/** @file The key to the colours, while the nodes are coloured by an attribute. */

import { classColours, LIGHT_GREY } from "../colours.js";
import { addSwatch, byId } from "../dom.js";
import { shorten } from "../format.js";
import { scene } from "../scene.js";
import { state } from "../state.js";

/** @type {import("../main.js").Panel} */
export function createColourKey() {
  const key = byId("key");

  return function draw() {
    key.replaceChildren();
    if (!state.attribute) {
      return;
    }
    const colours = [...classColours(state.attribute)];
    for (const [code, colour] of colours.slice(0, scene.palette.length)) {
      addSwatch(key, colour, shorten(state.attribute.classes[code]));
    }
    if (colours.length > scene.palette.length) {
      addSwatch(key, LIGHT_GREY, "others");
    }
  };
}
