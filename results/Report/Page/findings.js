// Co-occurrence, ambiguities and unexplained peaks.
function correlationColor(phi) {
  if (phi === null) return "#f4f6f8";
  const strong = phi > 0 ? [0, 109, 86] : [118, 42, 131];
  return `rgb(${strong.map(part => Math.round(247 + (part - 247) * Math.abs(phi))).join(" ")})`;
}

const shortName = (name, most = 13) => (name.length > most ? `${name.slice(0, most - 1)}…` : name);
const signed = value => value.toFixed(2).replace("-", "−");
const searchForBoth = pair => searchFor(pair.map(ion => `${quoted(ion.name)}>=${data.together.leastQuantity}`).join(" "));

function correlationChart(ions) {
  const [margin, side] = [92, Math.min(30, Math.floor(480 / ions.length))];
  const at = place => margin + place * side;
  const names = ions.map((ion, i) => [
    formulaText(shortName(ion.name), { x: margin - 6, y: at(i + 0.5) + 4, "text-anchor": "end", style: `fill:${SIDE_COLORS[ion.polarity]}` }),
    formulaText(shortName(ion.name), { transform: `translate(${at(i + 0.5) + 3} ${margin - 5}) rotate(-60)`, style: `fill:${SIDE_COLORS[ion.polarity]}` }),
  ]);
  const cells = data.together.cells.map((row, i) => row.map((cell, j) => i !== j && svg("rect", {
    class: "cell", x: at(j), y: at(i), width: side - 1, height: side - 1, fill: correlationColor(cell.phi),
    onclick: () => searchForBoth([ions[i], ions[j]]),
    onpointerleave: hideTooltip,
    onpointermove: event => showTooltip(event, html("b", {}, `${ions[i].title} and ${ions[j].title}`),
      `${counted(cell.both, "particle")}; chance would give ${count(Math.round(cell.expected))}`, cell.phi !== null && `phi ${signed(cell.phi)}`),
  })));
  const keyAt = at(ions.length) + 12;
  const key = [
    multiples(0.1, -1, 1).map((phi, i) => svg("rect", { x: margin + 62 + 7 * i, y: keyAt, width: 7.5, height: 10, fill: correlationColor(phi) })),
    svg("text", { x: margin, y: keyAt + 9, class: "tick" }, "−1 apart"),
    svg("text", { x: margin + 216, y: keyAt + 9, class: "tick" }, "+1 together"),
  ];
  return replace(canvas(Math.max(395, at(ions.length) + 36), keyAt + 14, "Correlation of ions"), names, cells, key);
}

function showTogether() {
  const ions = data.together.ions.map(place => data.ions[place]);
  replace(byId("together-note"), `The correlation (phi) of the commonest ions, each counted where it ${data.run.named ? "names a peak" : "is in the best fit"} with at least ${levelEdge(data.together.leastQuantity)} %. Click a cell to see such particles.`);
  if (ions.length < 2) return replace(byId("together-chart"), note("Fewer than two ions ever reach that."));

  // Ranked by the excess of particles and not by phi, which two rare ions in a single particle would top.
  const pairs = data.together.cells
    .flatMap((row, i) => row.slice(0, i).map((cell, j) => ({ ...cell, ions: [ions[j], ions[i]], excess: cell.both - cell.expected })))
    .filter(pair => pair.phi !== null && pair.excess !== 0)
    .sort((a, b) => b.excess - a.excess);
  const ranking = (heading, rows) => rows.length > 0 && html("div", { style: "margin-bottom:18px" }, html("h3", {}, heading), table([
    ["Ions", pair => html("button", { onclick: () => searchForBoth(pair.ions) }, joined(pair.ions.map(ion => ionName(ion.title, ion.polarity)), " and ")), "wide"],
    ["Particles with both", pair => count(pair.both), "number"],
    ["By chance", pair => count(Math.round(pair.expected)), "number"],
    ["Phi", pair => signed(pair.phi), "number"],
  ], rows));
  return replace(byId("together-chart"), html("div", {}, correlationChart(ions)), html("div", {},
    ranking("Together more often than by chance", pairs.filter(pair => pair.excess > 0).slice(0, 10)),
    ranking("Together less often than by chance", pairs.filter(pair => pair.excess < 0).reverse().slice(0, 7))));
}

function showFindings() {
  const measured = finding => data.totals.measured[finding.polarity];
  const sign = finding => (data.run.wavenumbers ? "" : "+−"[finding.polarity]);
  const position = [POSITION, finding => html("span", { class: `ion side${finding.polarity}` }, `${sign(finding)}${finding.position}`), "number"];
  const spectra = ["Spectra", finding => count(finding.spectra), "number"];
  const example = ["", finding => link("example", () => showSpectrum(finding.example)), "number"];
  const list = (id, none, columns) => replace(byId(id), data[id].length ? table([...columns, example], data[id]) : note(none));

  list("ambiguities", "No spectrum leaves a choice between ions that share a peak.", [
    ["Rival ions", rivals => html("span", { title: rivals.ions.join(", ") },
      joined(rivals.ions.slice(0, 5).map(name => ionName(name, rivals.polarity)), " or "), rivals.ions.length > 5 && ` or ${rivals.ions.length - 5} more`)],
    position,
    spectra,
    ["Share of spectra", rivals => percent(rivals.spectra / measured(rivals)), "number"],
  ]);

  byId("clipping").hidden = data.clipped.length === 0;
  list("clipped", "", [position, spectra, ["Share of spectra", peak => percent(peak.spectra / measured(peak)), "number"]]);

  replace(byId("unexplained-note"), data.run.named ? "Peaks that no ion of the library is likely to give." : "Signal that the best fit leaves over. It points to ions that the library lacks.");
  const mean = peak => peak.shareSum / measured(peak);
  const most = largest(data.unexplained.map(mean));
  list("unexplained", "There are none.", [
    position,
    ["Mean share of signal", peak => html("div", { class: `bar side${peak.polarity}` }, html("span", { class: "likely", style: `width:${(100 * mean(peak)) / most}%` })), "wide"],
    ["", peak => percent(mean(peak)), "number"],
    spectra,
    ["At most", peak => percent(peak.largest), "number"],
  ]);
}
