"use strict";
// Text from the user's files reaches the page through textContent alone.
const scene = JSON.parse(document.getElementById("scene").textContent);
const byId = (id) => document.getElementById(id);
const SCALE = 500, BARS = 40, ROWS = 500, NAMED = 40;
const colour = (community) => scene.colours[community % scene.colours.length];
const labelOf = (node) => (scene.labels || scene.names)[node];
const whole = (number) => number.toLocaleString("en");
const counted = (count) => `${whole(count)} ${count === 1 ? "community" : "communities"}`;
const spoken = (name) => name.replaceAll("_", " ");
let shown, homes, focus = null, marks = [];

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

function extent(values) {
  return values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);
}

function ticks([low, high], integers) {
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(power * [1, 2, 5, 10].find((each) => each * power >= rough), integers ? 1 : 0);
  const first = Math.ceil(low / step), count = Math.min(Math.floor(high / step) - first + 1, 10);
  return Array.from({ length: count }, (_, at) => +((first + at) * step).toPrecision(10));
}

// Draws the axes of a small chart, and returns its two scales.
function chart(svg, xs, ys, xName, yName, integers = "") {
  const [left, right, top, bottom] = [62, 350, 10, 136];
  const widened = ([low, high]) => (high - low > 1e-9 * Math.abs(high) ? [low, high] : [low - 0.5, high + 0.5]);
  const [xRange, yRange] = [widened(extent(xs)), widened(extent(ys))];
  const x = (value) => left + 6 + ((value - xRange[0]) / (xRange[1] - xRange[0])) * (right - left - 12);
  const y = (value) => bottom - ((value - yRange[0]) / (yRange[1] - yRange[0])) * (bottom - top);
  emptied(svg).setAttribute("viewBox", "0 0 360 172");
  for (const value of ticks(yRange, integers.includes("y"))) {
    add(svg, "line", { class: "axis", x1: left, x2: right, y1: y(value), y2: y(value) });
    add(svg, "text", { x: left - 5, y: y(value) + 4, "text-anchor": "end" }, value);
  }
  for (const value of ticks(xRange, integers.includes("x"))) {
    add(svg, "text", { x: x(value), y: bottom + 17, "text-anchor": "middle" }, value);
  }
  add(svg, "text", { x: (left + right) / 2, y: 169, "text-anchor": "middle" }, xName);
  add(svg, "text", { transform: `translate(9 ${(top + bottom) / 2}) rotate(-90)`, "text-anchor": "middle" }, yName);
  return [x, y];
}

function frame(svg, discs) {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
    extent(discs.flatMap((disc) => [disc[axis] - disc[2], disc[axis] + disc[2]])));
  const [width, height] = [Math.max(right - left, 1) * SCALE + 130, Math.max(bottom - top, 1) * SCALE + 70];
  svg.setAttribute("viewBox", `${-width / 2} ${-height / 2} ${width} ${height}`);
}

function drawNodes(svg) {
  const place = (node) => scene.points[node].map((value) => (value * SCALE).toFixed(1));
  const paths = new Map([["negative", ""], ["#9aa3b2", ""]]);
  for (const [u, v, sign] of scene.edges) {
    const kind = sign < 0 ? "negative" : homes[u][0] === homes[v][0] ? colour(homes[u][0]) : "#9aa3b2";
    paths.set(kind, `${paths.get(kind) || ""}M${place(u)}L${place(v)}`);
  }
  const opacity = Math.min(0.6, Math.max(0.12, 12 / Math.sqrt(scene.edges.length + 1)));
  for (const [kind, d] of paths) {
    if (d) add(svg, "path", { d, opacity, "stroke-width": 1.2, ...(kind === "negative" ? { class: kind } : { stroke: kind }) });
  }
  marks = scene.points.map((point, node) => {
    const [x, y, r] = [...point, scene.radii[node]].map((value) => value * SCALE);
    const looks = { class: homes[node].length > 1 ? "node shared" : "node", fill: colour(homes[node][0]) };
    const mark = scene.side?.[node]
      ? add(svg, "rect", { ...looks, x: x - 0.9 * r, y: y - 0.9 * r, width: 1.8 * r, height: 1.8 * r })
      : add(svg, "circle", { ...looks, cx: x, cy: y, r });
    add(mark, "title", {}, `${labelOf(node)}: community ${homes[node].join(", ")}`);
    mark.onclick = () => toggleFocus(homes[node][0]);
    return mark;
  });
  const hub = (members) => members.reduce((a, b) => (scene.radii[b] > scene.radii[a] ? b : a));
  for (const node of marks.length <= NAMED ? marks.keys() : shown.communities.slice(0, 12).map(hub)) {
    const [x, y] = scene.points[node];
    add(svg, "text", { class: "name", x: x * SCALE, y: (y - scene.radii[node]) * SCALE - 5 }, labelOf(node).slice(0, 24));
  }
  frame(svg, scene.points.map((point, node) => [...point, scene.radii[node]]));
  return [
    paths.get("negative") && "Dashed edges are negative.",
    scene.side && "Circles and squares are the two sides.",
    homes.some((each) => each.length > 1) && "Ringed nodes are in several communities.",
  ];
}

function drawCommunities(svg) {
  const discs = shown.discs.map((disc) => disc.map((value) => value * SCALE));
  const heaviest = extent(shown.links.map((link) => Math.abs(link[2])))[1];
  for (const [a, b, share] of shown.links) {
    const width = 0.3 + 9 * Math.sqrt(Math.abs(share) / heaviest);
    const looks = share < 0 ? { class: "negative" } : { stroke: "#9aa3b2" };
    add(svg, "path", { d: `M${discs[a].slice(0, 2)}L${discs[b].slice(0, 2)}`, opacity: 0.35, "stroke-width": width, ...looks });
  }
  discs.forEach(([cx, cy, r], community) => {
    const size = whole(shown.communities[community].length);
    const disc = add(svg, "circle", { class: "node", cx, cy, r, fill: colour(community) });
    add(disc, "title", {}, `Community ${community}: ${size} nodes`);
    disc.onclick = () => toggleFocus(community);
    if (r > 22) add(svg, "text", { class: "count", x: cx, y: cy }, size);
  });
  frame(svg, shown.discs);
  const leftOut = discs.length < shown.communities.length ? ` (the ${discs.length} largest)` : "";
  return [`Each disc is a community${leftOut}. Its area is its size, and a line's width the weight between two.`];
}

function drawSizes() {
  const svg = byId("sizes"), sizes = shown.communities.slice(0, BARS).map((members) => members.length);
  const [x, y] = chart(svg, [-0.5, sizes.length - 0.5], [0, ...sizes], "community", "nodes", "xy");
  sizes.forEach((size, at) => {
    const box = { x: x(at - 0.4), width: x(0.8) - x(0), y: y(size), height: y(0) - y(size) };
    const bar = add(svg, "rect", { class: "bar", fill: colour(at), ...box });
    add(bar, "title", {}, `Community ${at}: ${whole(size)} nodes`);
    bar.onclick = () => toggleFocus(at);
  });
  byId("sizes-note").textContent = shown.communities.length > BARS ? `the ${BARS} largest` : "";
}

function drawConvergence() {
  const svg = byId("convergence"), rows = scene.progress;
  if (!rows.length) return (svg.parentNode.hidden = true);
  const [x, y] = chart(svg, rows.map((row) => row[0]), rows.flatMap((row) => row.slice(1)), "generation", scene.score, "x");
  for (const [column, stroke, width] of [[2, "#9aa3b2", 1], [1, "#2a78d6", 2.5]]) {
    const points = [rows[0], ...rows].map((row) => `${x(row[0])},${y(row[column])}`).join(" ");
    add(svg, "polyline", { points, stroke, fill: "none", "stroke-width": width, "stroke-linecap": "round" });
  }
}

function drawFront() {
  if (!scene.objectives) return (byId("front-panel").hidden = true);
  const svg = byId("front"), buttons = emptied(byId("levels"));
  const [xs, ys] = scene.objectives.map((name) => scene.solutions.map((each) => each.objectives[name]));
  const [x, y] = chart(svg, xs, ys, ...scene.objectives.map(spoken));
  const prominence = (at) => (scene.solutions[at] === shown ? 2 : scene.solutions[at].level ? 1 : 0);
  for (const at of [...xs.keys()].sort((a, b) => prominence(a) - prominence(b))) {
    const solution = scene.solutions[at], kind = ["point", "point level", "point shown"][prominence(at)];
    const point = add(svg, "circle", { class: kind, "data-solution": at, cx: x(xs[at]), cy: y(ys[at]), r: prominence(at) ? 5 : 3 });
    add(point, "title", {}, `Solution ${at}: ${counted(solution.communities.length)}, modularity ${solution.modularity.toFixed(4)}`);
    point.onclick = () => show(at);
  }
  add(buttons, "button", {}, "Best").onclick = () => show(scene.best);
  scene.solutions.forEach((solution, at) => {
    if (solution.level) add(buttons, "button", {}, `Level: ${counted(solution.communities.length)}`).onclick = () => show(at);
  });
}

function drawHeader() {
  document.title = byId("headline").textContent = counted(shown.communities.length);
  byId("facts").textContent = `${scene.title} · ${scene.facts}`;
  const figures = { Modularity: shown.modularity.toFixed(4) }, list = emptied(byId("figures"));
  if ("bits_saved" in shown) figures["Bits saved"] = whole(Math.round(shown.bits_saved) + 0);
  for (const [name, value] of Object.entries(shown.truth || {})) figures[name.toUpperCase()] = value.toFixed(3);
  for (const [name, value] of Object.entries(figures)) {
    const pair = add(list, "div");
    add(pair, "dt", {}, name);
    add(pair, "dd", {}, value);
  }
}

function drawMembers() {
  const query = byId("search").value.trim().toLowerCase();
  const sure = shown === scene.solutions[scene.best] && scene.confidence;
  const matches = (node) => scene.names[node].toLowerCase().includes(query) || labelOf(node).toLowerCase().includes(query);
  const found = new Set((focus === null ? shown.communities.flat() : shown.communities[focus]).filter(matches));
  const head = add(emptied(document.querySelector("thead")), "tr"), body = emptied(document.querySelector("tbody"));
  for (const title of ["Node", scene.labels && "Label", "Community", sure && "Confidence"]) if (title) add(head, "th", {}, title);
  for (const node of [...found].slice(0, ROWS)) {
    const row = add(body, "tr");
    add(row, "td", {}, scene.names[node]);
    if (scene.labels) add(row, "td", {}, labelOf(node));
    const cell = add(row, "td");
    for (const community of homes[node]) {
      add(cell, "span", { class: "swatch", style: `background: ${colour(community)}` });
      cell.append(String(community));
    }
    if (sure) add(row, "td", {}, sure[node].toFixed(2));
  }
  marks.forEach((mark, node) => mark.classList.toggle("faint", !found.has(node)));
  const within = focus === null ? "" : ` in community ${focus}`, cut = found.size > ROWS ? `; the first ${ROWS} are listed` : "";
  byId("found").textContent = `${whole(found.size)} of ${whole(scene.names.length)}${within}${cut}`;
}

function toggleFocus(community) {
  focus = focus === community ? null : community;
  drawMembers();
}

function show(index) {
  [shown, focus, homes] = [scene.solutions[index], null, scene.names.map(() => [])];
  shown.communities.forEach((members, community) => members.forEach((node) => homes[node].push(community)));
  const notes = (scene.points ? drawNodes : drawCommunities)(emptied(byId("network")));
  byId("legend").textContent = [...notes.filter(Boolean), "Click a community to single it out."].join(" ");
  drawHeader();
  drawSizes();
  drawFront();
  drawMembers();
}

byId("search").oninput = drawMembers;
drawConvergence();
show(scene.best);
