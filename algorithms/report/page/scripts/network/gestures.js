/** @file Zooms and moves the picture with the mouse, the keyboard and the buttons. */

import { byId } from "../dom.js";

const ZOOM_STEP = 1.5;
const PAN_STEP_PIXELS = 60;

/** Scrolling this far doubles the size. A browser reports the distance either in pixels or in lines. */
const WHEEL_PIXELS_PER_DOUBLING = 400;
const WHEEL_LINES_PER_DOUBLING = 10;

/** If the pointer moves further than this while it is pressed, that is a drag and not a click. */
const DRAG_THRESHOLD_PIXELS = 4;

/**
 * @param {SVGElement} svg
 * @param {import("./viewport.js").Viewport} viewport
 * @param {() => void} fit Resets the zoom.
 */
export function listenToGestures(svg, viewport, fit) {
  const zoomIn = () => viewport.zoom(ZOOM_STEP);
  const zoomOut = () => viewport.zoom(1 / ZOOM_STEP);
  byId("zoom-in").addEventListener("click", zoomIn);
  byId("zoom-out").addEventListener("click", zoomOut);
  byId("zoom-all").addEventListener("click", fit);
  window.addEventListener("resize", fit);
  listenToWheel(svg, viewport);
  listenToDragging(svg, viewport);
  listenToKeys(svg, {
    ArrowLeft: () => viewport.pan(PAN_STEP_PIXELS, 0),
    ArrowRight: () => viewport.pan(-PAN_STEP_PIXELS, 0),
    ArrowUp: () => viewport.pan(0, PAN_STEP_PIXELS),
    ArrowDown: () => viewport.pan(0, -PAN_STEP_PIXELS),
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    0: fit,
  });
}

function listenToWheel(svg, viewport) {
  function onWheel(event) {
    event.preventDefault();
    const isInPixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL;
    const doublings = -event.deltaY / (isInPixels ? WHEEL_PIXELS_PER_DOUBLING : WHEEL_LINES_PER_DOUBLING);
    const frame = svg.getBoundingClientRect();
    viewport.zoom(2 ** doublings, event.clientX - frame.left, event.clientY - frame.top);
  }
  svg.addEventListener("wheel", onWheel, { passive: false });
}

function listenToDragging(svg, viewport) {
  let lastEvent = null;
  let distance = 0;
  svg.addEventListener("pointerdown", (event) => {
    lastEvent = event;
    distance = 0;
  });
  window.addEventListener("pointermove", (event) => {
    if (!lastEvent) {
      return;
    }
    const dx = event.clientX - lastEvent.clientX;
    const dy = event.clientY - lastEvent.clientY;
    lastEvent = event;
    distance += Math.abs(dx) + Math.abs(dy);
    if (distance > DRAG_THRESHOLD_PIXELS) {
      viewport.pan(dx, dy);
    }
  });
  window.addEventListener("pointerup", () => {
    lastEvent = null;
  });

  // The browser ends a drag with a click, which must not open the node under the pointer.
  function ignoreClickAfterDrag(event) {
    if (distance > DRAG_THRESHOLD_PIXELS) {
      event.stopPropagation();
    }
  }
  svg.addEventListener("click", ignoreClickAfterDrag, { capture: true });
}

/** Keys that are pressed with Ctrl or Cmd are left to the browser, which uses them for its own zoom. */
function listenToKeys(svg, actions) {
  svg.addEventListener("keydown", (event) => {
    const action = actions[event.key];
    if (action && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  });
}
