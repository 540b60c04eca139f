// What a person can do, and the order in which the page is drawn.
function openCommunity(solution, community, node = null) {
  const moved = solution !== state.solution || community !== state.open || (node !== null && !scene.points);
  Object.assign(state, { solution, open: community, node, query: (byId("search").value = "") });
  draw(moved);
  (community === null ? byId("communities").querySelector("tbody button") : byId("profile")).focus({ preventScroll: true });
}

function openNode(node) {
  const inOpen = state.open !== null && chosenNodes().includes(node);
  openCommunity(state.solution, inOpen ? state.open : homeOf(node) < 0 ? null : homeOf(node), node);
}

function drawHeader() {
  document.title = byId("headline").textContent = counted(shown().count);
  byId("facts").textContent = `${scene.title} · ${scene.facts}`;
  const figures = { Modularity: shown().modularity.toFixed(4) };
  if ("bits_saved" in shown()) figures["Bits saved"] = whole(Math.round(shown().bits_saved) + 0);
  for (const [name, value] of Object.entries(shown().truth || {})) figures[name.toUpperCase()] = value.toFixed(3);
  drawFigures(emptied(byId("figures")), figures);
  for (const button of byId("levels").children) button.setAttribute("aria-pressed", +button.value === state.solution);
  byId("slice").value = state.slice ?? "";
}

function drawKey() {
  const key = emptied(byId("key")), trait = state.trait;
  if (!trait) return;
  const palette = paletteOf(trait), rest = trait.order.length > scene.colours.length ? [[colour(-1), "others"]] : [];
  const entries = [...trait.order.slice(0, scene.colours.length).map((code) => [palette[code], trait.classes[code]]), ...rest];
  for (const [fill, text] of entries) add(swatch(key, fill), "span", {}, clipped(text));
}

function draw(refit) {
  const listing = state.open === null && !state.query;
  [byId("communities").hidden, byId("members").hidden, byId("profile").hidden] = [!listing, listing, state.open === null];
  drawHeader();
  drawKey();
  listing ? drawCommunities() : drawMembers();
  if (state.open !== null) drawProfile();
  drawStage(refit);
  drawFront();
  drawFlows();
}

function offer(id, first, options, choose) {
  const select = byId(id);
  select.parentNode.hidden = !options.length;
  for (const [value, text] of [["", first], ...options.entries()]) add(select, "option", { value }, clipped(text));
  select.onchange = () => (choose(select.value === "" ? null : +select.value), draw(false));
}

offer("colour", "community", scene.traits.map((trait) => trait.name), (at) => (state.trait = scene.traits[at] ?? null));
offer("slice", "all", scene.by_slice ? scene.slices : [], (at) => (state.slice = at));
for (const at of scene.solutions.length > 1 ? new Set([...scene.levels, scene.best]) : []) {
  const text = `${scene.levels.includes(at) ? "Level" : "Best"}: ${counted(scene.solutions[at].count)}`;
  add(byId("levels"), "button", { value: at }, text).onclick = () => openCommunity(at, null);
}
byId("search").oninput = (event) => {
  const wasOpen = state.open !== null;
  Object.assign(state, { query: event.target.value.trim().toLowerCase(), open: null, node: null });
  draw(wasOpen);
};
byId("search").onkeydown = (event) => void (event.key === "Enter" && state.query && chosenNodes().slice(0, 1).forEach(openNode));
document.onkeydown = (event) => {
  if (event.key === "Escape") openCommunity(state.solution, null);
  if (event.key === "/" && event.target !== byId("search")) event.preventDefault(), byId("search").focus();
};
[byId("save-csv").onclick, byId("save-png").onclick, byId("save-svg").onclick] = [saveCsv, savePng, saveSvg];
listenToStage();
drawConvergence();
draw(true);
