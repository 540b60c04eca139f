// The picture: the nodes, or a large network's communities, or the core of one of those. It zooms and pans.
// Its looks are attributes, so that it can be saved as it is.
const stage = byId("network"), INK = "#1c2330", GREY = "#9aa3b2";
const CORE = 220, TITLES = 30, NAMES = 70;
const view = { x: 0, y: 0, scale: 1, fitted: 1 };
let world, captions, drawn = { marks: [], titles: [] }, cores = new Map();

function drawStage(refit) {
  add(emptied(stage), "rect", { width: "100%", height: "100%", fill: "#fff" });
  [world, captions] = [add(stage, "g"), add(stage, "g", { "font-family": "system-ui, sans-serif", "text-anchor": "middle", fill: INK })];
  drawn = scene.points ? drawNodes(wholeNetwork()) : state.open === null ? drawDiscs() : drawNodes(coreOf(state.open));
  byId("legend").textContent = [...drawn.notes.filter(Boolean), "Click a community to open it. Scroll to zoom, drag to pan."].join(" ");
  refit ? fit() : applyView();
}

function wholeNetwork() {
  const marks = scene.points.map(([x, y], node) => ({ node, x, y, r: scene.radii[node] }));
  return { marks, edges: scene.edges, note: !scene.all_edges && "Only each node's strongest edges are drawn." };
}

// A community's most central members and the node that was asked for, laid out by forces.
function coreOf(community) {
  const members = membersOf(shown())[community], nodes = members.slice(0, CORE);
  if (state.node !== null && !nodes.includes(state.node)) nodes.push(state.node);
  const key = `${state.solution} ${community} ${nodes.at(-1)}`;
  if (!cores.has(key)) {
    const place = new Map(nodes.map((node, at) => [node, at])), edges = [];
    for (const node of nodes) {
      for (const end of graph.ends.slice(graph.starts[node], graph.starts[node + 1])) {
        if (place.has(end >>> 1) && end >>> 1 !== node) edges.push([place.get(node), place.get(end >>> 1), end & 1 ? -1 : 1]);
      }
    }
    const cut = members.length > CORE && `These are the ${CORE} most central of ${whole(members.length)} members.`;
    cores.set(key, { marks: relaxed(nodes, edges), edges, note: cut });
  }
  return cores.get(key);
}

function relaxed(nodes, edges) {
  const n = nodes.length, degrees = new Float64Array(n), [fx, fy] = [new Float64Array(n), new Float64Array(n)];
  const [x, y] = [Math.cos, Math.sin].map((turn) => Float64Array.from(nodes, (_, at) => Math.sqrt(at + 0.5) * turn(2.4 * at)));
  for (const [u, v] of edges) degrees[u]++, degrees[v]++;
  for (let heat = Math.sqrt(n) / 5; heat > 0.02; heat *= 0.95) {
    for (let u = 0; u < n; u++) (fx[u] = -0.7 * x[u]), (fy[u] = -0.9 * y[u]);
    for (let u = 0; u < n; u++) {
      for (let v = 0; v < u; v++) {
        const dx = x[u] - x[v], dy = y[u] - y[v], push = 1 / (dx * dx + dy * dy + 0.01);
        (fx[u] += dx * push), (fy[u] += dy * push), (fx[v] -= dx * push), (fy[v] -= dy * push);
      }
    }
    for (const [u, v, sign] of edges) {
      const dx = x[v] - x[u], dy = y[v] - y[u], pull = ((sign > 0) * Math.sqrt(dx * dx + dy * dy)) / Math.sqrt(degrees[u] * degrees[v]);
      (fx[u] += dx * pull), (fy[u] += dy * pull), (fx[v] -= dx * pull), (fy[v] -= dy * pull);
    }
    for (let u = 0; u < n; u++) {
      const step = Math.min(0.3, heat / (Math.hypot(fx[u], fy[u]) + 1e-9));
      (x[u] += fx[u] * step), (y[u] += fy[u] * step);
    }
  }
  const mean = Math.max((2 * edges.length) / n, 1);
  return nodes.map((node, at) => ({ node, x: x[at], y: y[at], r: 0.17 + 0.1 * Math.min(Math.sqrt(degrees[at] / mean), 4) }));
}

function line(d, kind, looks) {
  const paint = kind === "negative" ? { class: kind, stroke: "#c9302c", "stroke-dasharray": "6 5" } : { stroke: kind };
  add(world, "path", { d, "vector-effect": "non-scaling-stroke", ...paint, ...looks });
}

function drawNodes({ marks, edges, note }) {
  const chosen = new Set(chosenNodes()), paths = new Map();
  const shared = new Set(scene.slices ? [] : shown().further.map(([node]) => node));
  for (const mark of marks) Object.assign(mark, { fill: fillOf(mark.node), faint: !chosen.has(mark.node) });
  for (const [u, v, sign] of edges) {
    const [a, b] = [marks[u], marks[v]], own = a.node === state.node || b.node === state.node;
    const key = `${sign < 0 ? "negative" : own ? INK : a.fill === b.fill ? a.fill : GREY} ${own ? 3 : a.faint || b.faint ? 0.25 : 1}`;
    paths.set(key, `${paths.get(key) || ""}M${a.x} ${a.y}L${b.x} ${b.y}`);
  }
  const opacity = Math.min(0.6, Math.max(0.12, 12 / Math.sqrt(edges.length + 1)));
  for (const [key, d] of paths) line(d, key.split(" ")[0], { opacity: Math.min(opacity * key.split(" ")[1], 0.9) });
  for (const { node, x, y, r, fill, faint } of marks) {
    const ringed = shared.has(node) || node === state.node, kinds = `node${shared.has(node) ? " shared" : ""}${faint ? " faint" : ""}`;
    const looks = { class: kinds, fill, opacity: faint ? 0.15 : 1, stroke: ringed ? INK : "#fff", "stroke-width": r * (ringed ? 0.3 : 0.12) };
    const mark = scene.side?.[node]
      ? add(world, "rect", { ...looks, x: x - 0.9 * r, y: y - 0.9 * r, width: 1.8 * r, height: 1.8 * r })
      : add(world, "circle", { ...looks, cx: x, cy: y, r });
    add(mark, "title", {}, homeOf(node) < 0 ? labelOf(node) : `${labelOf(node)}: ${titleOf(homeOf(node))}`);
    mark.onclick = () => openNode(node);
  }
  return {
    marks,
    titles: titlesOver(marks.filter((mark) => !mark.faint)),
    notes: [
      note,
      edges.some((edge) => edge[2] < 0) && "Dashed edges are negative.",
      scene.side && "Circles and squares are the two sides.",
      shared.size && "Ringed nodes are in several communities.",
      scene.slices && state.slice === null && "A node has the colour of the community where it spent the most slices.",
    ],
  };
}

// Those of the communities or, in an open one, of its parts.
function titlesOver(marks) {
  const solution = state.open === null ? state.solution : level(1), groups = new Map();
  if (solution === undefined || state.query) return [];
  for (const mark of marks) {
    const home = solution === state.solution ? homeOf(mark.node) : scene.solutions[solution].homes[mark.node];
    (groups.get(home) || groups.set(home, []).get(home)).push(mark);
  }
  const at = (own, axis, share) => own.map((mark) => mark[axis]).sort((a, b) => a - b)[Math.floor(share * own.length)];
  const largest = [...groups].filter(([, own]) => own.length > 1).sort((a, b) => b[1].length - a[1].length).slice(0, TITLES);
  return largest.map(([community, own]) => ({ solution, community, x: at(own, "x", 0.5), y: at(own, "y", 0.04) - 3 * at(own, "r", 0.5) }));
}

function drawDiscs() {
  const { discs, links, count } = shown(), heaviest = extent(links.map((link) => Math.abs(link[2])))[1];
  const found = state.query && new Set(chosenNodes().map(homeOf));
  for (const [a, b, share] of links) {
    const looks = { opacity: 0.3, "stroke-width": 0.3 + 7 * Math.sqrt(Math.abs(share) / heaviest) };
    line(`M${discs[a].slice(0, 2)}L${discs[b].slice(0, 2)}`, share < 0 ? "negative" : GREY, looks);
  }
  discs.forEach(([x, y, r], community) => {
    const members = membersOf(shown())[community], faint = found && !found.has(community);
    const disc = add(world, "g", { class: faint ? "node faint" : "node", opacity: faint ? 0.15 : 1 });
    add(disc, "circle", { cx: x, cy: y, r, fill: colour(community) });
    if (state.trait) drawPie(disc, members, x, y, r);
    add(disc, "title", {}, `${titleOf(community)}: ${whole(members.length)} nodes`);
    disc.onclick = () => openCommunity(state.solution, community);
  });
  return {
    marks: discs.map(([x, y, r]) => ({ x, y, r })),
    titles: discs.map(([x, y, r], community) => ({ solution: state.solution, community, x, y, r })),
    notes: [`Each disc is a community${discs.length < count ? ` (the ${discs.length} largest)` : ""}. Its area is its size, and a line's width the weight between two.`],
  };
}

function drawPie(disc, members, cx, cy, r) {
  const counts = new Map();
  for (const node of members) counts.set(fillOf(node), (counts.get(fillOf(node)) || 0) + 1);
  let before = 0;
  for (const [stroke, count] of [...counts].sort((a, b) => b[1] - a[1])) {
    const arc = { pathLength: members.length, "stroke-dasharray": `${count} ${members.length}`, "stroke-dashoffset": -before };
    add(disc, "circle", { cx, cy, r: r / 2, fill: "none", stroke, "stroke-width": r, ...arc });
    before += count;
  }
}

// Titles and then names, as many as keep clear of each other.
function drawCaptions() {
  const taken = [], [width, height] = [stage.clientWidth, stage.clientHeight];
  const pen = (drawCaptions.pen ??= document.createElement("canvas").getContext("2d"));
  function room(text, font, at, shifts) {
    pen.font = `${font} system-ui, sans-serif`;
    const half = pen.measureText(text).width / 2 + 6, x = at.x * view.scale + view.x, y = at.y * view.scale + view.y;
    if (x < 0 || x > width || y < -20 || y > height) return null;
    const boxes = shifts.map((shift) => ({ x: Math.min(Math.max(x, half), width - half), y: Math.max(y + shift, 12), half }));
    const free = boxes.find((box) => taken.every((other) => Math.abs(box.x - other.x) > half + other.half || Math.abs(box.y - other.y) > 21));
    return free && (taken.push(free), free);
  }
  function name({ node, x, y, r }) {
    const text = clipped(labelOf(node), 24), box = room(text, "12px", { x, y: y - r }, [-8]);
    const halo = { stroke: "#fff", "stroke-width": 3, "paint-order": "stroke", "pointer-events": "none" };
    if (box) add(captions, "text", { class: "name", x: box.x, y: box.y + 4, "font-size": 12, ...halo }, text);
  }
  emptied(captions);
  const nodes = drawn.marks.filter((mark) => mark.node !== undefined && !mark.faint).sort((a, b) => b.r - a.r);
  nodes.filter((mark) => mark.node === state.node).forEach(name);
  for (const title of drawn.titles.filter((each) => !(each.r * view.scale < 17))) {
    const text = clipped(titleOf(title.community, scene.solutions[title.solution]));
    const box = room(text, "600 13px", title, [0, -22, 22]);
    if (!box) continue;
    const tag = add(captions, "g", { class: "title" }), frame = { x: box.x - box.half, y: box.y - 10, width: 2 * box.half, height: 20, rx: 5 };
    add(tag, "rect", { ...frame, fill: "#fff", "fill-opacity": 0.9, stroke: state.trait ? GREY : colour(title.community), "stroke-width": 1.5 });
    add(tag, "text", { x: box.x, y: box.y + 4.5, "font-size": 13, "font-weight": 600 }, text);
    tag.onclick = () => openCommunity(title.solution, title.community);
  }
  if (nodes.length <= 40 || state.open !== null || view.scale > 1.8 * view.fitted) {
    for (const mark of nodes) if (taken.length < NAMES && mark.node !== state.node) name(mark);
  }
}

function applyView() {
  world.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
  drawCaptions();
}

function fit() {
  const own = drawn.marks.filter((mark) => !mark.faint), marks = state.open !== null && own.length ? own : drawn.marks;
  const [[left, right], [top, bottom]] = ["x", "y"].map((axis) => extent(marks.flatMap((mark) => [mark[axis] - mark.r, mark[axis] + mark.r])));
  const largest = (scene.points || state.open !== null ? 22 : 200) / extent(marks.map((mark) => mark.r))[1];
  view.scale = view.fitted = Math.min((stage.clientWidth - 60) / (right - left), (stage.clientHeight - 70) / (bottom - top), largest);
  view.x = (stage.clientWidth - (left + right) * view.scale) / 2;
  view.y = (stage.clientHeight + 20 - (top + bottom) * view.scale) / 2;
  applyView();
}

function zoom(factor, x = stage.clientWidth / 2, y = stage.clientHeight / 2) {
  factor = Math.min(Math.max(view.scale * factor, view.fitted / 8), view.fitted * 200) / view.scale;
  Object.assign(view, { x: x + (view.x - x) * factor, y: y + (view.y - y) * factor, scale: view.scale * factor });
  applyView();
}

function pan(x, y) {
  Object.assign(view, { x: view.x + x, y: view.y + y });
  applyView();
}

function listenToStage() {
  let last = null, moved = 0;
  stage.addEventListener("wheel", (event) => {
    const box = stage.getBoundingClientRect();
    event.preventDefault();
    zoom(2 ** (-event.deltaY / (event.deltaMode ? 10 : 400)), event.clientX - box.left, event.clientY - box.top);
  }, { passive: false });
  stage.onpointerdown = (event) => ([last, moved] = [event, 0]);
  window.onpointerup = () => (last = null);
  window.onpointermove = (event) => {
    if (!last) return;
    const [x, y] = [event.clientX - last.clientX, event.clientY - last.clientY];
    [last, moved] = [event, moved + Math.abs(x) + Math.abs(y)];
    if (moved > 4) pan(x, y);
  };
  stage.addEventListener("click", (event) => moved > 4 && event.stopPropagation(), true);
  const keys = { ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0), ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60), 0: fit };
  keys["+"] = keys["="] = byId("zoom-in").onclick = () => zoom(1.5);
  keys["-"] = byId("zoom-out").onclick = () => zoom(1 / 1.5);
  stage.onkeydown = (event) => void (keys[event.key] && !event.ctrlKey && !event.metaKey && (event.preventDefault(), keys[event.key]()));
  byId("zoom-all").onclick = window.onresize = fit;
}
