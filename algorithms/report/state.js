// The scene, what is shown of it, and the small things that all parts use.
// Text from the user's files reaches the page through textContent alone.
const scene = JSON.parse(document.getElementById("scene").textContent);
const state = { solution: scene.best, open: null, node: null, query: "", trait: null, slice: null };
const ABSENT = "#d9dde3", RAMP = ["#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#440154"];
const byId = (id) => document.getElementById(id);
const colour = (community) => (community < 0 ? "#c4c9d2" : scene.colours[community % scene.colours.length]);
const labelOf = (node) => (scene.labels || scene.names)[node];
const whole = (number) => number.toLocaleString("en");
const rough = (number) => number.toLocaleString("en", { maximumSignificantDigits: Math.abs(number) < 1000 ? 3 : 9, maximumFractionDigits: 0, roundingPriority: Math.abs(number) < 1000 ? "morePrecision" : "lessPrecision" });
const percent = (share) => `${Math.round(100 * share)}%`;
const counted = (count) => `${whole(count)} ${count === 1 ? "community" : "communities"}`;
const spoken = (name) => name.replaceAll("_", " ");
const clipped = (text, most = 30) => (text.length > most ? `${text.slice(0, most - 1)}…` : text);
const shown = () => scene.solutions[state.solution];
const nameOf = (community, solution = shown()) => solution.names?.[community] ?? community;
const homeOf = (node) => (state.slice === null ? shown().homes[node] : scene.by_slice[state.slice][node]);

function add(parent, tag, attributes = {}, text = null) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== null) element.textContent = text;
  return parent.appendChild(element);
}

function emptied(element) {
  element.replaceChildren();
  return element;
}

function swatch(parent, fill) {
  add(parent, "span", { class: "swatch", style: `background: ${fill}` });
  return parent;
}

function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

// A large network's edges: node v's are ends[starts[v]] to ends[starts[v + 1]], doubled, plus 1 if negative.
const graph = (() => {
  const n = scene.names.length, degrees = new Uint32Array(n), starts = new Uint32Array(n + 1);
  for (const [u, v] of scene.edges || []) degrees[u]++, degrees[v]++;
  if (!scene.packed) return { degrees, starts, ends: [] };
  const text = atob(scene.packed), bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const numbers = new Uint32Array(bytes.buffer), ends = numbers.subarray(n);
  for (let v = 0; v < n; v++) (starts[v + 1] = starts[v] + numbers[v]), (degrees[v] += numbers[v]);
  for (const end of ends) degrees[end >>> 1]++;
  return { degrees, starts, ends };
})();

// Each community's members, the most central first.
function membersOf(solution) {
  if (!solution.members) {
    const rank = (solution === scene.solutions[scene.best] && scene.measures.centrality) || graph.degrees;
    solution.members = Array.from({ length: solution.count }, () => []);
    solution.homes.forEach((community, node) => solution.members[community].push(node));
    for (const members of solution.members) members.sort((a, b) => rank[b] - rank[a]);
    for (const [node, community] of solution.further) solution.members[community].push(node);
  }
  return solution.members;
}

function titleOf(community, solution = shown()) {
  return solution.profiles[community]?.title ?? membersOf(solution)[community].slice(0, 2).map(labelOf).join(", ");
}

// The next level down or up from the one that is shown, if there is one.
function level(step) {
  const at = scene.levels.indexOf(state.solution);
  return at < 0 ? undefined : scene.levels[at + step];
}

function partsOf(community) {
  const finer = scene.solutions[level(1)];
  return finer ? [...new Set(membersOf(shown())[community].map((node) => finer.homes[node]))].sort((a, b) => a - b) : [];
}

// The nodes that the open community, the slice and the search leave.
function chosenNodes() {
  let nodes = state.open === null ? scene.names.map((_, node) => node) : membersOf(shown())[state.open];
  if (state.slice !== null) nodes = nodes.filter((node) => (state.open === null ? homeOf(node) >= 0 : homeOf(node) === state.open));
  if (!state.query) return nodes;
  scene.folded ??= scene.names.map((name, node) => `${name}\n${scene.labels?.[node] ?? ""}`.toLowerCase());
  const exact = (node) => scene.folded[node].split("\n").includes(state.query);
  return nodes.filter((node) => scene.folded[node].includes(state.query)).sort((a, b) => exact(b) - exact(a));
}

// The colours of an attribute's classes: a ramp for ranges, and otherwise the palette for the commonest.
function paletteOf(trait) {
  if (!trait.palette) {
    const counts = trait.classes.map(() => 0), last = trait.classes.length - 1;
    for (const code of trait.codes) if (code >= 0) counts[code]++;
    trait.order = [...counts.keys()];
    if (!trait.ranged) trait.order.sort((a, b) => counts[b] - counts[a]);
    trait.palette = [];
    trait.order.forEach((code, at) => {
      trait.palette[code] = trait.ranged ? RAMP[Math.round((at * (RAMP.length - 1)) / last)] : colour(at < scene.colours.length ? at : -1);
    });
  }
  return trait.palette;
}

function fillOf(node) {
  if (state.trait) return paletteOf(state.trait)[state.trait.codes[node]] ?? ABSENT;
  if (state.open !== null && homeOf(node) === state.open && level(1) !== undefined) return colour(scene.solutions[level(1)].homes[node]);
  return homeOf(node) < 0 ? ABSENT : colour(homeOf(node));
}
