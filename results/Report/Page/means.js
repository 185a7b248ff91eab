// Mean spectra of the types, and the digital colour stack of the chosen particles.
const PANELS_AT_FIRST = 8;
const meanView = { squareRoot: false, zoom: null, all: false };

/** Writes each ion once, at its tallest peak, with a rival that the particles name it by nearly as often. A tall peak without a name gets its m/z. */
function meanNames(peaks, heightOf) {
  const [written, tallest] = [new Set(), largest(peaks.map(heightOf))];
  return peaks.filter(peak => heightOf(peak) >= (meanView.squareRoot ? 0.004 : 0.012) * tallest).sort((a, b) => b.measured - a.measured).flatMap(peak => {
    const [first, second] = peak.ions;
    if (sum(peak.ions.map(ion => ion.share)) < peak.measured / 2 || !first || written.has(first.name)) return heightOf(peak) >= 0.1 * tallest ? [[peak.position, 1, [`${peak.position}`]]] : [];
    written.add(first.name);
    return [[peak.position, 0, second?.share >= first.share / 3 ? [first.name, `or ${second.name}`] : [first.name]]];
  });
}

const namedMeans = sides => sides.map(side => ({ ...side, names: meanNames(side.peaks, peak => peak.measured) }));

/** One member's stray peak at a high m/z must not squeeze all others into a corner, so a peak without a name has to be tall. */
function meanRange(sides) {
  return positionRange([90, ...sides.flatMap(({ peaks }) => {
    const tallest = largest(peaks.map(peak => peak.measured));
    return peaks.filter(peak => peak.measured >= (!peak.ions.length ? 0.2 : meanView.squareRoot ? 0.002 : 0.01) * tallest).map(peak => peak.position);
  })].slice(data.run.wavenumbers ? 1 : 0));
}

function meanChart(sides, width, height, again) {
  return sides.length ? spectrumChart(namedMeans(sides), { width, height, range: meanRange(sides), view: meanView, description: "Mean spectra" }, again) : note("There is no spectrum to show.");
}

function drawMeans(rows) {
  const chosen = rows.filter(row => (narrowing.type ?? row.type) === row.type);
  const shown = meanView.all ? chosen : chosen.slice(0, PANELS_AT_FIRST);
  const again = () => drawMeans(rows);
  const mirrored = data.totals.measured.every(measured => measured > 0);
  replace(byId("mean-note"), mirrored && "Positive ions point up and negative ones down. ", "Each peak has the name that its particles give it. Drag to zoom.",
    sampleNote(chosen.flatMap(row => row.members), sum(chosen.map(row => row.particles))));
  replace(byId("mean-controls"), meanView.zoom && link("Zoom out", () => { meanView.zoom = null; again(); }), squareRootBox(meanView, again));
  drawInto(byId("mean-charts"), shown.map(row => [
    html("div", {}, html("h3", {}, typeButton(row), html("span", { class: "note" }, `  ${counted(row.particles, "particle")}`))),
    width => meanChart(row.sides, width, (shown.length === 1 ? 360 : 250) * (mirrored ? 1 : 0.8), again),
  ]));
  replace(byId("mean-more"), chosen.length > PANELS_AT_FIRST && link(meanView.all ? "Show fewer" : `Show all ${chosen.length} types`, () => { meanView.all = !meanView.all; again(); }));
}

const bandText = band => (band === campaign.bands.length - 1 ? `≥ ${levelEdge(campaign.bands[band][0])} %` : `${levelEdge(campaign.bands[band][0])}–${levelEdge(campaign.bands[band + 1][0])} %`);

function colorStack(means, width) {
  const carriers = peak => sum(peak.bands);
  const [low, high] = positionRange(means.flatMap(side => side.peaks.filter(peak => carriers(peak) >= 0.05).map(peak => peak.position)));
  const area = { left: 56, right: width - 14, top: 0, bottom: means.length === 2 ? 400 : 260 };
  const [x, middle] = [positionScale(low, high, area), means.length === 2 ? area.bottom / 2 : area.bottom];
  const barWidth = Math.max(1.2, 0.85 * Math.abs(x(campaign.binWidth) - x(0)));
  const sides = means.map((mean, place) => {
    const sign = place ? -1 : 1;
    const inView = mean.peaks.filter(peak => peak.position >= low && peak.position <= high);
    const names = meanNames(inView.toSorted((a, b) => b.measured - a.measured).slice(0, 18), carriers);
    return { sign, spectrum: { names }, color: SIDE_COLORS[mean.polarity], peaks: inView.map(peak => ({ ...peak, measured: carriers(peak) })), y: share => middle - sign * share * (middle - 36) };
  });
  const layers = side => campaign.bands.map(([, color], band) => svg("path", {
    class: "band", stroke: color, "stroke-width": barWidth,
    d: side.peaks.filter(peak => peak.bands[band] > 0).map(peak => `M${x(peak.position)} ${side.y(sum(peak.bands.slice(band + 1)))}V${side.y(sum(peak.bands.slice(band)))}`).join(""),
  }));
  const onpointermove = event => showNearestPeak(event, sides, x, (side, peak) => [colorSwatch(side.color), peak.ions[0] && `${peak.ions[0].name}: `, `in ${percent(peak.measured)} of particles`]);
  return fill(canvas(width, area.bottom + 42, "Digital colour stack"), { onpointermove }, [
    sides.map(side => [
      leftAxis(Object.assign(side.y, { start: area.bottom, end: area.top }), area.left, area.right, percentTicks(0, 1, 4).slice(side.sign > 0 ? 0 : 1), side.sign > 0 ? "Share of particles (%)" : ""),
      layers(side), peakNames(side, x, area)]),
    rule(area.left, middle, area.right, middle, "axis"),
    positionAxis(x, area.bottom + 4, low, high, width),
  ]);
}

function drawColorStack() {
  const members = sample.filter(isChosen);
  const means = meanSpectra(members);
  replace(byId("color-note"), `For each ${POSITION}, the share of ${narrowing.type === null ? "the" : `the ${narrowing.type}`} particles in each band of relative area.`, sampleNote(members, particlesIn(cells.filter(isChosen))));
  replace(byId("color-key"), campaign.bands.map(([, color], band) => html("span", { class: "type" }, colorSwatch(color), bandText(band))).reverse());
  drawInto(byId("color-chart"), [[html("div"), width => (means.length ? colorStack(means, width) : note("There is no spectrum to show."))]]);
}
