// The selected particle: its chart, and for each spectrum the ions and the alternative labels.
function levelText(level) {
  const cuts = data.run.thresholds.map(levelEdge);
  return level === cuts.length - 2 ? `≥${cuts[level]}` : level === 0 ? `<${cuts[1]}` : `${cuts[level]}–${cuts[level + 1]}`;
}

function ionTable(spectrum) {
  const ions = spectrum.ions.map(([name, presence, quantity, min, max]) => ({ name, presence, quantity, min, max }));
  const reach = 1.03 * largest(ions.map(ion => ion.max ?? ion.quantity), data.run.thresholds.at(-2));
  const share = quantity => `${(100 * quantity) / reach}%`;
  const bar = ion => html("div", { class: "bar" },
    data.run.thresholds.slice(1, -1).map(cut => html("span", { class: "cut", style: `left:${share(cut)}` })),
    ion.min !== null && html("span", { class: "range uncertain", style: `left:${share(ion.min)};width:${share(ion.max - ion.min)}` }),
    html("span", { class: "mark", style: `left:${share(ion.quantity)}` }));
  const minorLast = ions.toSorted((a, b) => (a.presence === "minor") - (b.presence === "minor"));
  return foldedTable([
    ["Ion", ion => ionName(ion.name, spectrum.polarity)],
    ["Presence", ion => html("span", { style: "white-space:nowrap" }, swatch(ion.presence), ion.presence)],
    ["Best fit", ion => percent(ion.quantity), "number"],
    ["Range (%)", ion => (ion.min === null ? "–" : `${(100 * ion.min).toFixed(1)}–${(100 * ion.max).toFixed(1)}`), "number"],
    ["", bar, "wide"],
  ], minorLast, 8);
}

/** Shows the first label in full, and marks in each other one what differs from it. */
function labelTable(spectrum) {
  const first = new Map(spectrum.labels[0][1]);
  const describe = ([, entries]) => {
    const levels = new Map(entries);
    const names = [...new Set([...first.keys(), ...levels.keys()])];
    return names.length === 0 ? `every ion ${levelText(0)}` : joined(names.map(name =>
      html("span", { class: levels.get(name) === first.get(name) ? "label-ion" : "label-ion differs" },
        ionName(name, spectrum.polarity), ` ${levelText(levels.get(name) ?? 0)}`)), " ");
  };
  const shown = spectrum.labels.length < spectrum.labelCount ? `The first ${spectrum.labels.length} labels` : "Labels";
  return html("div", { class: "labels" }, table([["#", (_, i) => i + 1], [`${shown} (ranges in % of signal)`, describe], ["Error", ([error]) => percent(error), "number"]], spectrum.labels));
}

function spectrumFindings(spectrum) {
  const labels = spectrum.status === "no-label" ? "no label" : `${spectrum.complete ? "" : "at least "}${counted(spectrum.labelCount, "label")}`;
  const outcome = spectrum.status === "empty" ? "no signal" : `${labels}, best error ${percent(spectrum.bestError)}, bound ${percent(spectrum.bound)}`;
  return html("div", { class: `side${spectrum.polarity}` },
    html("h3", { class: `side${spectrum.polarity}` }, `${SIDES[spectrum.polarity]} `, html("span", { class: "note" }, outcome)),
    spectrum.labels.length > 0 && labelTable(spectrum),
    spectrum.likely.map(([name, reason]) => note("Likely ", ionName(name, spectrum.polarity), `: ${reason}.`)),
    spectrum.ions.length > 0 && ionTable(spectrum));
}

function drawParticle(particle) {
  if (!particle) return replace(byId("particle"), note("No particle matches."));

  const chart = html("div", { id: "spectrum" });
  const zoomOut = link("Zoom out", () => { spectrumView.zoom = null; redraw(); });
  const redraw = () => {
    zoomOut.hidden = !spectrumView.zoom;
    return replace(chart, spectrumChart(particle, chart.clientWidth, redraw));
  };
  const squareRoot = html("input", { type: "checkbox", onchange: event => { spectrumView.squareRoot = event.target.checked; redraw(); } });
  squareRoot.checked = spectrumView.squareRoot;
  const facts = [particle.time, particle.diameter !== null && micrometres(particle.diameter), `index ${particle.spectra.map(spectrum => spectrum.index).join(" and ")}`];
  replace(byId("particle"),
    html("div", { class: "controls" },
      html("h3", { id: "particle-id" }, particle.id), html("span", { class: "note" }, facts.filter(Boolean).join("  ·  ")),
      html("span", { class: "push" }, zoomOut), html("label", {}, squareRoot, " Enlarge small peaks")),
    chart,
    note("Sticks are measured and black dashes are the best fit. ? marks an ion that the fit can do without, and grey a minor ion or an unexplained peak. Drag to zoom."),
    html("div", { class: "columns" }, particle.spectra.map(spectrumFindings)));
  return redraw();
}
