// Saving what is shown.
function download(name, blob) {
  const link = Object.assign(document.createElement("a"), { download: name, href: URL.createObjectURL(blob) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

// Text that a spreadsheet would run stays text.
function csvCell(value) {
  if (typeof value !== "string") return value ?? "";
  return `"${value.replace(/^(?='*[=+\-@\t\r])/, "'").replaceAll('"', '""')}"`;
}

function saveCsv() {
  const columns = nodeColumns(), nodes = chosenNodes(), kept = new Set(nodes);
  const pairs = nodes.map((node) => [node, state.open ?? homeOf(node)]);
  if (state.open === null && !scene.slices) for (const pair of shown().further) if (kept.has(pair[0])) pairs.push(pair);
  const rows = pairs.map(([node, at]) => [scene.names[node], nameOf(at), titleOf(at), ...columns.map((column) => column.value(node))]);
  const lines = [["node", "community", "title", ...columns.map((column) => column.name)], ...rows].map((row) => row.map(csvCell).join(","));
  download("communities.csv", new Blob([`\ufeff${lines.join("\n")}\n`], { type: "text/csv" }));
}

function pictureText() {
  const copy = stage.cloneNode(true);
  for (const [name, value] of [["width", stage.clientWidth], ["height", stage.clientHeight]]) copy.setAttribute(name, value);
  return new XMLSerializer().serializeToString(copy).replace(/[\x00-\x08\x0b\x0c\x0e-\x1f]/g, "").toWellFormed();
}

function saveSvg() {
  download("communities.svg", new Blob([pictureText()], { type: "image/svg+xml" }));
}

function savePng() {
  const image = new Image(), canvas = Object.assign(document.createElement("canvas"), { width: 2 * stage.clientWidth, height: 2 * stage.clientHeight });
  image.onload = () => {
    canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
    canvas.toBlob((blob) => download("communities.png", blob));
  };
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(pictureText())}`;
}
