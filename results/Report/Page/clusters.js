// The clusters, which the reader can rename and merge, and the file that carries those choices back to the run.
const CLUSTERS_AT_FIRST = 40;
const clusterView = { focus: null, ticked: new Set(), all: false, unsaved: false };
const partsOf = number => [...clusters.values()].filter(cluster => cluster.mergedInto === number);

function editClusters(numbers, change) {
  numbers.flatMap(partsOf).forEach(cluster => Object.assign(cluster, change(cluster)));
  clusterView.unsaved = true;
  regroup();
  narrow({ type: typeOrder.includes(narrowing.type) ? narrowing.type : null, cluster: narrowing.cluster && clusters.get(narrowing.cluster).mergedInto });
}

/** A name that differs from a type's only in letter case means that type. */
function renameCluster(number, typed) {
  const name = typed.replace(/\p{Cc}/gu, " ").trim();
  editClusters([number], () => ({ name: typeOrder.find(type => type.toLowerCase() === name.toLowerCase()) ?? (name || null) }));
}

/** Merged clusters go by the lowest number, and are one type: the first name given to any, or else the commonest among their particles. */
function mergeTicked() {
  const numbers = [...clusterView.ticked].sort((a, b) => a - b);
  const members = groups.filter(group => numbers.includes(group.cluster));
  const commonest = [...groupedBy(members, group => group.type)].map(([type, own]) => [type, sum(own.map(group => group.size))]).sort((a, b) => b[1] - a[1])[0][0];
  const name = numbers.map(number => clusters.get(number).name).find(Boolean) ?? commonest;
  clusterView.ticked.clear();
  clusterView.focus = numbers[0];
  editClusters(numbers, () => ({ mergedInto: numbers[0], name }));
}

function saveClusters() {
  const entries = [...groupedBy(clusters.values(), cluster => cluster.mergedInto).values()].filter(parts => parts.length > 1 || parts[0].name !== null)
    .map(parts => `    ${JSON.stringify({ numbers: parts.map(cluster => cluster.number), type: parts[0].name })}`);
  const text = `${JSON.stringify(campaign.file, null, 2).slice(0, -2)},\n  "clusters": [\n${entries.join(",\n")}\n  ]\n}\n`;
  html("a", { href: URL.createObjectURL(new Blob([text], { type: "application/json" })), download: "types.json" }).click();
  clusterView.unsaved = false;
  drawClusterControls();
}

function drawClusterControls() {
  byId("merge").disabled = clusterView.ticked.size < 2;
  replace(byId("save-note"), clusterView.unsaved ? html("b", {}, "Your changes are on this page only. Save them, then run ") : "To apply a saved file, run ", html("code", {}, "ionlabel retype FOLDER types.json"));
}

function clusterRows() {
  const [counts, members] = [cells, sample].map(items => groupedBy(items.filter(isInSpans), item => item.group.cluster));
  return [...counts].filter(([number]) => number > 0).map(([number, own]) => ({
    number,
    particles: particlesIn(own),
    members: members.get(number) ?? [],
    types: [...groupedBy(own, cell => cell.group.type)].map(([type, some]) => [type, particlesIn(some)]).sort((a, b) => b[1] - a[1]),
  })).filter(row => narrowing.type === null || row.types.some(([type]) => type === narrowing.type)).sort((a, b) => b.particles - a.particles || a.number - b.number);
}

function drawClusterDetail(row) {
  if (!row) return replace(byId("cluster-detail"), note("No cluster has such particles."));
  const parts = partsOf(row.number);
  const isAlone = narrowing.cluster === row.number;
  return drawInto(byId("cluster-detail"), [[
    html("div", {},
      html("div", { class: "controls" }, html("h3", {}, `Cluster ${parts.map(part => part.number).join(" + ")}`),
        html("span", { class: "note" }, counted(row.particles, "particle"), parts.length === 1 && `, mean cosine ${parts[0].cosine.toFixed(2)}`),
        html("span", { class: "push" }, parts.length > 1 && [link("Unmerge", () => editClusters([row.number], cluster => ({ mergedInto: cluster.number, name: null }))), "  ·  "],
          link(isAlone ? "Show all clusters" : "Narrow the page to it", () => narrow({ cluster: isAlone ? null : row.number, type: null })))),
      note(parts[0].name === null ? "Its particles are " : "You named it ", joined(row.types.slice(0, 4).map(([type, particles]) => [typeName(type), ` ${percent(particles / row.particles)}`]), ", "))),
    width => meanChart(meanSpectra(row.members), width, 330, () => drawClusterDetail(row)),
  ]]);
}

function drawClusters() {
  const rows = clusterRows();
  const shown = clusterView.all ? rows : rows.slice(0, CLUSTERS_AT_FIRST);
  shown.forEach(row => { row.sides = meanSpectra(row.members); });
  const tick = ({ number }) => Object.assign(html("input", {
    type: "checkbox", "aria-label": `Choose cluster ${number} for merging`,
    onchange: event => { clusterView.ticked[event.target.checked ? "add" : "delete"](number); drawClusterControls(); },
  }), { checked: clusterView.ticked.has(number) });

  // The table is drawn anew after a change, so that waits until the focus has moved, and puts it back.
  const rename = (number, box) => setTimeout(() => {
    const next = document.activeElement.id;
    renameCluster(number, box.value);
    if (next) byId(next)?.focus({ preventScroll: true });
  });
  const nameBox = ({ number, types }) => html("input", {
    id: `name-${number}`, class: "name", list: "type-names", maxlength: campaign.longestName, "aria-label": `Type of cluster ${number}`,
    value: clusters.get(number).name ?? "", placeholder: types[0][0], onchange: event => rename(number, event.target),
  });
  const mixture = row => html("div", { class: "bar", title: row.types.map(([type, particles]) => `${count(particles)} ${type}`).join(", ") },
    row.types.map(([type, particles]) => html("span", { style: `width:${(100 * particles) / row.particles}%;background:${typeColors.get(type)}` })));
  const drawn = table([
    ["", tick], ["Cluster", row => row.number, "number"], ["Particles", row => count(row.particles), "number"],
    ["Main ions (% of signal)", row => joined(row.sides.map(side => mainIons(side, 4 / row.sides.length)), " ")], ["Types", mixture], ["Name", nameBox],
  ], shown);
  const focus = row => {
    clusterView.focus = row?.number;
    shown.forEach((each, i) => drawn.rows[i + 1].setAttribute("aria-selected", each === row));
    drawClusterDetail(row);
  };
  shown.forEach((row, i) => fill(drawn.rows[i + 1], { id: `cluster-${row.number}`, onclick: () => focus(row), onfocusin: () => focus(row) }, [...drawn.rows[i + 1].children]));
  replace(byId("cluster-table"), drawn, rows.length > shown.length && link(`Show all ${count(rows.length)}`, () => { clusterView.all = true; drawClusters(); }));
  replace(byId("type-names"), typeOrder.map(value => html("option", { value })));
  focus(shown.find(row => row.number === clusterView.focus) ?? shown[0]);
  drawClusterControls();
}

function showClusters() {
  byId("merge").onclick = mergeTicked;
  byId("save").onclick = saveClusters;
}
