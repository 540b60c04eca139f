/** @file The buttons that save what is shown: the nodes as CSV, and the picture as PNG or SVG. */

import { idOf, titleOf } from "../communities.js";
import { byId } from "../dom.js";
import { nodeColumns } from "../node-columns.js";
import { rowsOf, scene } from "../scene.js";
import { communityOf, selectedNodes, state } from "../state.js";

/** Tells Excel that the file is UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/** Matches the start of a text that a spreadsheet would run as a formula. */
const FORMULA_START = /^(?='*[=+\-@\t\r])/;

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML forbids these characters, so they must be found.
const FORBIDDEN_IN_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

const PNG_SCALE = 2;

/** The browser reads a download after the click has returned, so its address must stay valid for a while. */
const DOWNLOAD_LIFETIME_MS = 10_000;

/** @type {import("../main.js").Panel} */
export function createSaveButtons() {
  byId("save-csv").addEventListener("click", saveCsv);
  byId("save-png").addEventListener("click", savePng);
  byId("save-svg").addEventListener("click", saveSvg);
}

function download(fileName, blob) {
  const link = document.createElement("a");
  link.download = fileName;
  link.href = URL.createObjectURL(blob);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_LIFETIME_MS);
}

function saveCsv() {
  const { solution } = state;
  const columns = [...nodeColumns(solution)];
  if (solution.first_unused) {
    // An update from this file must not reuse the name of a community that has ended.
    columns.push({ name: "first_unused", value: () => solution.first_unused });
  }
  const header = ["node", "community", "title", ...columns.map((column) => column.name)];
  const rows = shownMemberships().map(({ node, community }) => [
    scene.nodes.names[node],
    idOf(solution, community),
    titleOf(solution, community),
    ...columns.map((column) => column.value(node)),
  ]);
  const lines = [header, ...rows].map((row) => `${row.map(csvCell).join(",")}\n`);
  download("communities.csv", new Blob([BYTE_ORDER_MARK, lines.join("")], { type: "text/csv" }));
}

/** Pairs each selected node with its community. Unless a community is open, an overlapping node has several pairs. */
function shownMemberships() {
  const nodes = selectedNodes();
  const memberships = nodes.map((node) => ({ node, community: state.community ?? communityOf(node) }));
  if (state.community !== null || scene.timeline) {
    return memberships;
  }
  const selected = new Set(nodes);
  const { further } = state.solution.communities;
  const furtherMemberships = rowsOf({ node: further.nodes, community: further.communities });
  return [...memberships, ...furtherMemberships.filter(({ node }) => selected.has(node))];
}

/** Quotes a text. An apostrophe in front keeps a spreadsheet from running it as a formula. */
function csvCell(value) {
  if (typeof value !== "string") {
    return value ?? "";
  }
  return `"${value.replace(FORMULA_START, "'").replaceAll('"', '""')}"`;
}

/** Returns the picture as the text of an SVG file, at its size on the screen. */
function pictureAsSvg() {
  const picture = byId("network");
  const copy = picture.cloneNode(true);
  copy.setAttribute("width", picture.clientWidth);
  copy.setAttribute("height", picture.clientHeight);
  return new XMLSerializer().serializeToString(copy).replace(FORBIDDEN_IN_XML, "").toWellFormed();
}

function saveSvg() {
  download("communities.svg", new Blob([pictureAsSvg()], { type: "image/svg+xml" }));
}

function savePng() {
  const canvas = document.createElement("canvas");
  canvas.width = PNG_SCALE * byId("network").clientWidth;
  canvas.height = PNG_SCALE * byId("network").clientHeight;
  const image = new Image();
  image.addEventListener("load", () => {
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((blob) => download("communities.png", blob));
  });
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(pictureAsSvg())}`;
}
