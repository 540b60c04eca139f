// The flows through time, the front and the convergence.
function ticks([low, high], integers) {
  const wanted = (high - low) / 5, power = 10 ** Math.floor(Math.log10(wanted));
  const step = Math.max(power * [1, 2, 5, 10].find((each) => each * power >= wanted), integers ? 1 : 0);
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

function drawConvergence() {
  const svg = byId("convergence"), rows = scene.progress;
  if (!rows.length) return (svg.parentNode.hidden = true);
  const [x, y] = chart(svg, rows.map((row) => row[0]), rows.flatMap((row) => row.slice(1)), "generation", scene.score, "x");
  for (const [column, stroke, width] of [[2, "#9aa3b2", 1], [1, "#0072b2", 2.5]]) {
    const points = [rows[0], ...rows].map((row) => `${x(row[0])},${y(row[column])}`).join(" ");
    add(svg, "polyline", { points, stroke, fill: "none", "stroke-width": width, "stroke-linecap": "round" });
  }
}

function drawFront() {
  if (!scene.objectives) return (byId("front-panel").hidden = true);
  const svg = byId("front"), [xs, ys] = scene.objectives.map((name) => scene.solutions.map((each) => each.objectives[name]));
  const [x, y] = chart(svg, xs, ys, ...scene.objectives.map(spoken));
  const prominence = (at) => (at === state.solution ? 2 : scene.solutions[at].level ? 1 : 0);
  for (const at of [...xs.keys()].sort((a, b) => prominence(a) - prominence(b))) {
    const solution = scene.solutions[at], kind = ["point", "point level", "point shown"][prominence(at)];
    const point = add(svg, "circle", { class: kind, "data-solution": at, cx: x(xs[at]), cy: y(ys[at]), r: prominence(at) ? 5 : 3 });
    const rest = solution.homes ? "" : `. To see it: evocom report --pick ${at}`;
    add(point, "title", {}, `Solution ${at}: ${counted(solution.count)}, modularity ${solution.modularity.toFixed(4)}${rest}`);
    if (!solution.homes) continue;
    Object.assign(point, { onclick: () => openCommunity(at, null), onkeydown: (event) => void (event.key === "Enter" && point.onclick()) });
    point.setAttribute("tabindex", 0);
  }
}

function drawFlows() {
  if (!scene.flows) return (byId("flows-panel").hidden = true);
  const svg = emptied(byId("flows")), { blocks, ribbons, height } = scene.flows, count = scene.slices.length;
  const step = 1280 / Math.max(count - 1, 1), half = Math.min(8, step / 6), x = (at) => 60 + at * step, y = (nodes) => (380 * nodes) / height;
  const opacity = (...communities) => (state.open === null || communities.includes(state.open) ? 1 : 0.15);
  svg.setAttribute("viewBox", "0 0 1400 404");
  for (const [at, one, two, from, to, size] of ribbons) {
    const [left, right, middle] = [x(at) + half, x(at + 1) - half, x(at + 0.5)];
    const d = `M${left} ${y(from)}C${middle} ${y(from)} ${middle} ${y(to)} ${right} ${y(to)}v${y(size)}`
      + `C${middle} ${y(to + size)} ${middle} ${y(from + size)} ${left} ${y(from + size)}Z`;
    add(svg, "path", { class: "ribbon", d, fill: colour(one), opacity: 0.45 * opacity(one, two) });
  }
  for (const [at, community, top, size] of blocks) {
    const looks = { class: "block", fill: colour(community), opacity: opacity(community), stroke: at === state.slice ? INK : "none" };
    const block = add(svg, "rect", { ...looks, x: x(at) - half, y: y(top), width: 2 * half, height: y(size) });
    add(block, "title", {}, `${community < 0 ? "Smaller communities" : titleOf(community)}: ${whole(size)} from ${scene.slices[at]}`);
    block.onclick = () => {
      state.slice = scene.by_slice ? at : null;
      openCommunity(state.solution, community < 0 ? null : community);
    };
  }
  for (let at = 0; at < count; at += Math.ceil(count / 8)) add(svg, "text", { x: x(at), y: 398, "text-anchor": "middle" }, scene.slices[at]);
}
