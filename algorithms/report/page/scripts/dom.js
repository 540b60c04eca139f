/** @file Builds elements. Text is only ever inserted as text, so names from the user's files cannot become markup. */

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/**
 * @param {string} id
 * @returns {Element}
 */
export function byId(id) {
  return document.getElementById(id);
}

/**
 * Appends a new element, which is HTML or SVG like its parent.
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} [attributes]
 * @param {?(string | number)} [text]
 * @returns {Element} The new element.
 */
export function add(parent, tag, attributes = {}, text = null) {
  const element = document.createElementNS(tag === "svg" ? SVG_NAMESPACE : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, value);
  }
  if (text !== null) {
    element.textContent = text;
  }
  return parent.appendChild(element);
}

/**
 * Appends a section with a heading, for a new panel.
 * @param {"side" | "below" | "search-details"} region Beside the network, below it, or in "Details of the search".
 * @param {string} heading
 * @param {string} hint A short explanation beside the heading.
 * @returns {HTMLElement}
 */
export function addSection(region, heading, hint) {
  const section = add(byId(region), "section");
  add(add(section, "h2", {}, `${heading} `), "small", {}, hint);
  return section;
}

/**
 * @param {Element} parent
 * @param {string} text
 * @param {() => void} onClick
 * @returns {HTMLButtonElement}
 */
export function addButton(parent, text, onClick) {
  const button = add(parent, "button", { type: "button" }, text);
  button.addEventListener("click", onClick);
  return button;
}

/**
 * Appends a coloured dot, followed by a text.
 * @param {Element} parent
 * @param {string} colour
 * @param {string} text
 */
export function addSwatch(parent, colour, text) {
  // The content security policy forbids a `style` attribute, but allows the property.
  add(parent, "span", { class: "swatch" }).style.background = colour;
  add(parent, "span", {}, text);
}

/**
 * Appends named values to a description list.
 * @param {HTMLDListElement} list
 * @param {Record<string, string | number>} values
 */
export function addDescriptions(list, values) {
  for (const [name, value] of Object.entries(values)) {
    const pair = add(list, "div");
    add(pair, "dt", {}, name);
    add(pair, "dd", {}, value);
  }
}
