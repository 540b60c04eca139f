// The tables of communities and of members, and an open community's profile.
const ROWS = 150, sorting = { communities: {}, members: {} };

// A column has a name, a value for each item, and perhaps its own way to draw a cell.
function drawTable(id, columns, items, choose, chosen = null) {
  const sort = sorting[id], panel = byId(id), by = columns.find((column) => column.name === sort.name);
  const head = add(emptied(panel.querySelector("thead")), "tr"), body = emptied(panel.querySelector("tbody"));
  for (const column of columns) {
    const order = column === by ? { "aria-sort": sort.way > 0 ? "ascending" : "descending" } : {};
    add(add(head, "th", { class: column.number ? "number" : "", ...order }), "button", {}, column.name).onclick = () => {
      Object.assign(sort, { way: column === by ? -sort.way : column.number ? -1 : 1, name: column.name });
      drawTable(id, columns, items, choose, chosen);
      panel.querySelector("th[aria-sort] button").focus();
    };
  }
  let sorted = items;
  if (by) {
    const values = items.map(by.rank || by.value), gap = (at) => values[at] === null || values[at] === undefined;
    const before = (a, b) => gap(a) - gap(b) || sort.way * ((values[a] > values[b]) - (values[a] < values[b]));
    sorted = [...items.keys()].sort(before).map((at) => items[at]);
  }
  if (chosen !== null && sorted.indexOf(chosen) >= ROWS) sorted = [chosen, ...sorted.filter((item) => item !== chosen)];
  function drawRows(first) {
    for (const item of sorted.slice(first, first + ROWS)) {
      const row = add(body, "tr", item === chosen ? { class: "chosen" } : {});
      for (const { value, number, draw } of columns) {
        const cell = add(row, "td", number ? { class: "number" } : {}), content = value(item) ?? "";
        draw ? draw(cell, item) : (cell.textContent = number && content !== "" ? number(content) : content);
      }
      row.onclick = () => choose(item);
    }
    if (sorted.length <= first + ROWS) return;
    const more = add(body, "tr");
    add(add(more, "td", { colspan: columns.length }), "button", {}, `Show more of the other ${whole(sorted.length - first - ROWS)}`);
    more.onclick = () => (more.remove(), drawRows(first + ROWS), body.rows[first + ROWS].querySelector("button").focus());
  }
  drawRows(0);
}

const told = (found) => `${found.attribute} ${found.value}: ${percent(found.share)} here, ${percent(found.elsewhere)} elsewhere`;

function drawCommunities() {
  const { profiles, count } = shown(), members = membersOf(shown());
  function title(cell, at) {
    swatch(add(cell, "button"), colour(at)).append(titleOf(at));
    if (profiles[at]?.findings.length) add(cell, "small", {}, told(profiles[at].findings[0]));
  }
  const columns = [
    { name: "No.", value: (at) => nameOf(at) },
    { name: "Title", value: (at) => titleOf(at).toLowerCase(), draw: title },
    { name: "Size", value: (at) => members[at].length, number: whole },
    ...(profiles.length ? [{ name: "Conductance", value: (at) => profiles[at]?.conductance, number: (value) => value.toFixed(2) }] : []),
  ];
  byId("communities").querySelector("small").textContent = profiles.length ? "a low conductance is a sharp border" : "";
  drawTable("communities", columns, [...Array(count).keys()], (at) => openCommunity(state.solution, at));
}

// What is known of each node. Its measures are those of the best solution.
function nodeColumns() {
  const measures = state.solution === scene.best ? Object.entries(scene.measures) : [];
  const attribute = (trait) => ({
    name: trait.name,
    value: (node) => trait.classes[trait.codes[node]],
    rank: trait.ranged && ((node) => (trait.codes[node] < 0 ? null : trait.codes[node])),
  });
  return [
    ...(scene.labels ? [{ name: "Label", value: labelOf }] : []),
    ...scene.traits.map(attribute),
    ...measures.map(([name, values]) => ({ name: name[0].toUpperCase() + name.slice(1), value: (node) => values[node], number: (value) => value.toFixed(2) })),
  ];
}

function drawMembers() {
  const nodes = chosenNodes(), home = (cell, node) => swatch(cell, colour(homeOf(node))).append(clipped(titleOf(homeOf(node))));
  const columns = [
    { name: "Node", value: (node) => scene.names[node], draw: (cell, node) => add(cell, "button", {}, scene.names[node]) },
    ...(state.open === null ? [{ name: "Community", value: homeOf, draw: home }] : []),
    ...nodeColumns(),
  ];
  byId("found").textContent = `${whole(nodes.length)} of ${whole(scene.names.length)}`;
  drawTable("members", columns, nodes, openNode, state.node);
}

function drawFigures(list, figures) {
  for (const [name, value] of Object.entries(figures)) {
    const pair = add(list, "div");
    add(pair, "dt", {}, name);
    add(pair, "dd", {}, value);
  }
}

function drawProfile() {
  const panel = emptied(byId("profile")), at = state.open, profile = shown().profiles[at], members = membersOf(shown())[at];
  function link(parent, solution, community, more = "") {
    const button = swatch(add(parent, "button"), colour(community));
    button.append(clipped(titleOf(community, scene.solutions[solution])) + more);
    button.onclick = () => openCommunity(solution, community);
  }
  add(panel, "button", { id: "close" }, "← All communities").onclick = () => openCommunity(state.solution, null);
  if (level(-1) !== undefined) link(add(panel, "span", { id: "parent" }, " Part of "), level(-1), scene.solutions[level(-1)].homes[members[0]]);
  swatch(add(panel, "h2"), colour(at)).append(titleOf(at));
  const figures = { "No.": nameOf(at), [scene.slices ? "Ever in it" : "Size"]: whole(members.length) };
  for (const name of ["weight_inside", "weight_outside", "conductance"]) {
    if (typeof profile?.[name] === "number") figures[name[0].toUpperCase() + spoken(name.slice(1))] = rough(profile[name]);
  }
  drawFigures(add(panel, "dl"), figures);
  if (profile?.findings.length) {
    const list = add(panel, "ul", { "aria-label": "What sets it apart" });
    for (const found of profile.findings) add(list, "li", {}, told(found));
  }
  const hubs = add(panel, "p", { id: "hubs" }, "Hubs: ");
  for (const node of profile?.hubs ?? members.slice(0, 5)) add(hubs, "button", {}, clipped(labelOf(node))).onclick = () => openNode(node);
  if (profile?.nearest.length) {
    const nearest = add(panel, "p", { id: "nearest" }, "Nearest: ");
    for (const other of profile.nearest) link(nearest, state.solution, other.community);
  }
  if (partsOf(at).length) {
    const parts = add(panel, "p", { id: "parts" }, "Parts: "), finer = membersOf(scene.solutions[level(1)]);
    for (const part of partsOf(at).slice(0, 60)) link(parts, level(1), part, ` (${whole(finer[part].length)})`);
  }
}
