// The table of types, and their mixing state.
const typeName = type => html("span", { class: "type" }, colorSwatch(typeColors.get(type)), type);
const toggleType = type => narrow({ type: narrowing.type === type ? null : type, cluster: null });

/** The types of the particles in the chosen spans and cluster, each with its number and its part of the sample. */
function typesInView() {
  const inView = item => isInSpans(item) && (narrowing.cluster === null || item.group.cluster === narrowing.cluster);
  const [counts, members] = [cells, sample].map(items => groupedBy(items.filter(inView), item => item.group.type));
  return typeOrder.filter(type => counts.has(type)).map(type => {
    const own = members.get(type) ?? [];
    return { type, particles: particlesIn(counts.get(type)), members: own, sides: meanSpectra(own) };
  });
}

function typeRows(columns, rows) {
  const drawn = table(columns, rows);
  rows.forEach((row, i) => drawn.rows[i + 1].classList.toggle("dimmed", narrowing.type !== null && narrowing.type !== row.type));
  return drawn;
}

function typeButton({ type }) {
  const rules = campaign.rules.filter(([name]) => name === type).map(([, text]) => text);
  return html("button", { onclick: () => toggleType(type), title: rules.join("\n") }, typeName(type));
}

function drawTypes(rows) {
  const [total, most] = [sum(rows.map(row => row.particles)), largest(rows.map(row => row.particles))];
  const ions = polarity => data.totals.measured[polarity] > 0
    && [`${SIDES[polarity]} ions (% of signal)`, row => mainIons(row.sides.find(side => side.polarity === polarity), data.totals.measured[1 - polarity] > 0 ? 4 : 8)];
  const size = row => (median => (median === null ? "–" : micrometres(median)))(medianSize(row.members));
  replace(byId("type-note"), "Click a type to narrow the page to it, or point at it for its rule.",
    sum(rows.map(row => row.members.length)) < total && " Counts are exact; sizes and ions are estimated from a sample.");
  replace(byId("type-table"), typeRows([
    ["Type", typeButton],
    ["Particles", row => count(row.particles), "number"],
    ["Share", row => percent(row.particles / total), "number"],
    ["", row => html("div", { class: "bar" }, html("span", { style: `width:${(100 * row.particles) / most}%;background:${typeColors.get(row.type)}` })), "gauge"],
    campaign.size.count > 0 && ["Median size", size, "number spaced"],
    ions(0),
    ions(1),
  ].filter(Boolean), rows));
}

function drawMixing(rows) {
  const cell = (row, bit) => {
    const weightOf = field => sum(row.members.filter(member => (member[field] >> bit) & 1).map(member => member.group.weight));
    const share = weightOf("carried") / weightOf("measured");
    return Number.isNaN(share)
      ? html("div", { class: "heat", title: "No spectrum of that polarity" }, "–")
      : html("div", { class: "heat", style: `background:${correlationColor(share)};color:${share > 0.6 ? "#fff" : "inherit"}` }, Math.round(100 * share));
  };
  replace(byId("mixing-note"), "The per cent of each type's particles that carry a substance, among those measured in the polarity that shows it. Point at a heading for its marker ions.",
    sampleNote(rows.flatMap(row => row.members), sum(rows.map(row => row.particles))));
  replace(byId("mixing-table"), typeRows([["Type", typeButton], ...campaign.markers.map(([name, rule], bit) => [html("span", { title: markerText(rule) }, name), row => cell(row, bit), "marker"])], rows));
}

/** A marker's rule, with the sums that it names. */
function markerText(rule) {
  return [rule, ...campaign.rules.map(([, text]) => text).filter(text => text.includes(" = ") && rule.includes(text.split(" = ")[0]))].join("\n");
}
