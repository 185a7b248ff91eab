// Chosen ions over time and by size, each above the number of particles in its bins.
const LINE_COLORS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#8a8000"];

const MEASURES = [
  { title: "mean share of signal", axis: "Mean share of signal (%)", of: (ion, bin) => ion.shareSum[bin] },
  { title: "share of spectra that show it", axis: "Share of spectra (%)", of: (ion, bin) => ion.named[bin] },
];

/** The colour of each chosen ion, by its place in data.ions. */
const chosenIons = new Map();
const trendIons = data.ions.slice(0, (data.byTime.ions ?? data.bySize.ions ?? []).length);

function durationText(seconds) {
  const [length, unit] = [[DAY, "day"], [3600, "hour"], [60, "minute"], [1, "second"]].find(([length]) => seconds % length === 0 || length === 1);
  return counted(seconds / length, unit);
}

const TRENDS = [
  {
    kind: "time",
    bins: data.byTime,
    ticks: (low, high, width) => timeTicks(low, high, width / 90),
    title: bins => `Time from ${clockText(bins.start).slice(0, 10)}, in steps of ${durationText(bins.step)}`,
    describe: low => `From ${clockText(low)}`,
  },
  {
    kind: "size",
    bins: data.bySize,
    ticks: logTicks,
    title: () => "Aerodynamic diameter (µm)",
    describe: (low, high) => `${micrometres(10 ** low)} to ${micrometres(10 ** high)}`,
  },
];

function trendLines(bins, measure) {
  return [...chosenIons].map(([place, color]) => {
    const ion = data.ions[place];
    const values = bins.measured[ion.polarity].map((measured, bin) => (measured ? measure.of(bins.ions[place], bin) / measured : null));
    return { ion, color, values };
  });
}

/** A bin with no spectra breaks the line, and a point with no neighbour gets a dot so that it is seen. */
function trendPath({ color, values }, centre, y) {
  const path = values.map((value, bin) => (value === null ? "" : `${values[bin - 1] == null ? "M" : "L"}${centre(bin)} ${y(value)}`));
  const dotted = bin => values.length <= 40 || (values[bin - 1] == null && values[bin + 1] == null);
  return svg("g", { class: "trend" },
    svg("path", { d: path.join(""), fill: "none", stroke: color, "stroke-width": 1.7, "stroke-linejoin": "round" }),
    values.map((value, bin) => value !== null && dotted(bin) && svg("circle", { cx: centre(bin), cy: y(value), r: 2.7, fill: color })));
}

function trendChart({ kind, bins, ticks, title, describe }, width) {
  const measure = MEASURES[byId("measure").value];
  const lines = trendLines(bins, measure);
  const edge = bin => bins.start + bin * bins.step;
  const [low, high] = [edge(0), edge(bins.particles.length)];
  const highest = 1.05 * largest(lines.flatMap(line => line.values), 0.001);
  const most = largest(bins.particles, 1);
  const x = scale(low, high, 68, width - 32);
  const [y, counts] = [scale(0, highest, 250, 8), scale(0, most, 330, 272)];
  const cursor = svg("rect", { y: y.end, height: counts.start - y.end, width: 0, fill: "#1d2329", opacity: 0.07 });
  const onpointermove = event => {
    const bin = Math.max(0, Math.min(bins.particles.length - 1, Math.floor((x.valueAt(pointerX(event)) - low) / bins.step)));
    fill(cursor, { x: x(edge(bin)), width: x(edge(1)) - x(low) }, []);
    showTooltip(event, html("b", {}, describe(edge(bin), edge(bin + 1))), counted(bins.particles[bin], "particle"),
      ...lines.map(line => [colorSwatch(line.color), `${line.ion.title}: ${percent(line.values[bin])}`]));
  };
  return fill(canvas(width, 370, `${measure.axis} by ${kind}`), { onpointermove, onpointerleave: () => cursor.setAttribute("width", 0) }, [
    leftAxis(y, x.start, x.end, percentTicks(0, highest, 5), measure.axis),
    leftAxis(counts, x.start, x.end, [[0, "0"], [most, count(most)]], "Particles"),
    bins.particles.map((particles, bin) => svg("rect", {
      x: x(edge(bin)), y: counts(particles), width: 0.9 * (x(edge(1)) - x(low)), height: counts(0) - counts(particles), fill: "#b4bdc6",
    })),
    bottomAxis(x, counts.start, ticks(low, high, width), title(bins)),
    lines.map(line => trendPath(line, bin => x(edge(bin + 0.5)), y)),
    cursor,
  ]);
}

function chooseIon(place) {
  chosenIons.set(place, LINE_COLORS.find(color => ![...chosenIons.values()].includes(color)));
}

function drawTrends() {
  const available = TRENDS.filter(trend => trend.bins.particles);
  replace(byId("chosen-ions"), [...chosenIons].map(([place, color]) =>
    html("button", { class: "chip", title: "Remove from the charts", onclick: () => { chosenIons.delete(place); drawTrends(); } },
      colorSwatch(color), ionName(data.ions[place].title, data.ions[place].polarity), " ×")));
  replace(byId("add-ion"), html("option", { value: "" }, "Add an ion…"), options(trendIons.map(ion => ion.title)).filter((_, place) => !chosenIons.has(place)));
  byId("add-ion").disabled = chosenIons.size === LINE_COLORS.length;
  drawInto(byId("trend-charts"), available.map(trend => [html("div", { class: trend.kind }), width => trendChart(trend, width)]));
}

function showTrends() {
  const bothSides = data.totals.measured.every(measured => measured > 0);
  for (const polarity of [0, 1]) {
    const strongest = trendIons.filter(ion => ion.polarity === polarity);
    strongest.slice(0, bothSides ? 3 : 5).forEach(ion => chooseIon(data.ions.indexOf(ion)));
  }
  replace(byId("measure"), options(MEASURES.map(measure => measure.title))).onchange = drawTrends;
  byId("add-ion").onchange = event => { chooseIon(Number(event.target.value)); drawTrends(); };
  drawTrends();
}
