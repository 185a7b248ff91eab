// Spectra, mirrored, with names on the peaks and, if wanted, the best fit and its residual. A spectrum is { polarity, peaks, names }.
const LINE_HEIGHT = 14;
const textRuler = document.createElement("canvas").getContext("2d");

/** Places to try for a name, nearest to its peak first, as [across, away] in pixels. */
const NAME_SHIFTS = multiples(7, -35, 35).flatMap(across => multiples(7, 0, 70).map(away => [across, away]))
  .sort((a, b) => 1.5 * Math.abs(a[0]) + a[1] - (1.5 * Math.abs(b[0]) + b[1]));

const tipOf = peak => Math.max(peak.measured, peak.fitted ?? 0);
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const boxBetween = (x1, y1, x2, y2) => ({ left: Math.min(x1, x2) - 1, right: Math.max(x1, x2) + 1, top: Math.min(y1, y2), bottom: Math.max(y1, y2) });

function nameWidth(line) {
  return sum(formulaRuns(line).map(([text, shift]) => {
    textRuler.font = `${shift ? 9 : 12}px ${getComputedStyle(document.body).fontFamily}`;
    return textRuler.measureText(text).width;
  }));
}

const positionRange = seen => [data.run.wavenumbers && seen.length ? Math.min(...seen) - 20 : 0, largest(seen) * 1.04 + 8];
const positionScale = (low, high, area) => (data.run.wavenumbers ? scale(low, high, area.right, area.left) : scale(low, high, area.left, area.right));
const positionAxis = (x, y, low, high, width) => bottomAxis(x, y, roundValues(low, high, width / 70).filter(Number.isInteger).map(value => [value, value]), POSITION);

/** The whole range, less a tail of peaks too small to see. */
function naturalRange(spectra, view) {
  return positionRange(spectra.flatMap(({ peaks }) => {
    const floor = largest(peaks.map(peak => peak.measured)) * (view.squareRoot ? 0 : 0.005);
    return peaks.filter(peak => peak.measured >= floor).map(peak => peak.position);
  }));
}

function squareRootBox(view, again) {
  const box = html("input", { type: "checkbox", onchange: event => { view.squareRoot = event.target.checked; again(); } });
  return html("label", {}, Object.assign(box, { checked: view.squareRoot }), " Enlarge small peaks");
}

/** Writes each name at the nearest free place. Where its rival has no room, it gets a question mark, and one that finds none is left out until the reader zooms in. */
function peakNames(side, x, area) {
  const sticks = side.peaks.map(peak => boxBetween(x(peak.position), side.y(0), x(peak.position), side.y(tipOf(peak))));
  const [written, leaders] = [[], []];
  return side.spectrum.names
    .map(([position, faint, lines]) => ({ peak: side.peaks.find(peak => peak.position === position), faint, lines: lines.map(line => shortName(line, 28)) }))
    .filter(name => name.peak)
    .sort((a, b) => a.faint - b.faint || b.peak.measured - a.peak.measured)
    .map(({ peak, faint, lines: all }) => {
      const [tipX, tipY] = [x(peak.position), side.y(tipOf(peak))];
      const forms = [all, ...(all[1]?.startsWith("or ") ? [[`${all[0].replace("?", "")}?`]] : [])].map(lines => [lines, largest(lines.map(nameWidth)) / 2 + 1, lines.length * LINE_HEIGHT]);
      for (const [lines, half, height, across, away] of forms.flatMap(form => NAME_SHIFTS.map(shift => [...form, ...shift]))) {
        const near = tipY - side.sign * (3 + away);
        const box = boxBetween(tipX + across - half, near, tipX + across + half, near - side.sign * height);
        const leader = boxBetween(tipX, tipY, tipX + across, near);
        const inside = box.left >= area.left && box.right <= area.right && box.top >= area.top && box.bottom <= area.bottom;
        if (inside && ![sticks, written, leaders].some(boxes => boxes.some(other => overlap(box, other))) && !written.some(other => overlap(leader, other))) {
          written.push(box);
          leaders.push(leader);
          return [
            (away > 0 || Math.abs(across) > half) && svg("line", { x1: tipX, y1: tipY, x2: tipX + across, y2: near, stroke: "#aab2ba", "stroke-width": 0.7 }),
            lines.map((line, row) => formulaText(line, { x: tipX + across, y: box.top + row * LINE_HEIGHT + 11, "text-anchor": "middle", class: faint ? "name faint" : "name" })),
          ];
        }
      }
      return null;
    });
}

/** Gives each spectrum its peaks in view and a scale of heights. The second spectrum hangs below the first. */
function spectrumSides(spectra, [low, high], area, view) {
  const bend = view.squareRoot ? Math.sqrt : share => share;
  const mirrored = spectra.length === 2;
  const middle = mirrored ? (area.top + area.bottom) / 2 : area.bottom;
  return spectra.map((spectrum, place) => {
    const peaks = spectrum.peaks.filter(peak => peak.position >= low && peak.position <= high).map(peak => (view.fit ? peak : { ...peak, fitted: undefined }));
    const tallest = largest(peaks.map(tipOf), 0.001);
    const sign = place ? -1 : 1;

    // The scale leaves room for the names of every peak beyond its tip.
    const reach = spectrum.names.reduce((least, [position, , lines]) => {
      const peak = peaks.find(shown => shown.position === position);
      const room = middle - area.top - 6 - lines.length * LINE_HEIGHT;
      return peak ? Math.min(least, (room * bend(tallest)) / bend(tipOf(peak))) : least;
    }, middle - area.top - 24);
    return { spectrum, peaks, tallest, sign, color: SIDE_COLORS[spectrum.polarity], y: share => middle - (sign * reach * bend(share)) / bend(tallest) };
  });
}

function spectrumSide(side, x, area, stickWidth) {
  const ticks = percentTicks(0, side.tallest, Math.max(2, (area.bottom - area.top) / 110)).filter(([share]) => share > 0 || side.sign > 0);
  const marks = (kind, attributes, draw) => svg("path", { class: kind, d: side.peaks.filter(peak => side.sign * (side.y(0) - side.y(peak[kind])) > (kind === "fitted" ? 2 : 0)).map(draw).join(""), ...attributes });
  return svg("g", { class: "side" },
    leftAxis(Object.assign(side.y, { start: area.bottom, end: area.top }), area.left, area.right, ticks, side.sign > 0 ? "Share of signal (%)" : ""),
    marks("measured", { stroke: side.color, "stroke-width": stickWidth }, peak => `M${x(peak.position)} ${side.y(0)}V${side.y(peak.measured)}`),
    marks("fitted", { stroke: "#1d2329", "stroke-width": 1.2 }, peak => `M${x(peak.position) - stickWidth / 2 - 1.5} ${side.y(peak.fitted)}h${stickWidth + 3}`),
    side.peaks.filter(peak => peak.clipped).map(peak => svg("path", { class: "clipped", d: `M${x(peak.position) - 4.5} ${side.y(peak.measured) + 7 * side.sign}h9l-4.5 ${-8 * side.sign}Z` })),
    rule(area.left, side.y(0), area.right, side.y(0), "axis"),
    peakNames(side, x, area));
}

function residualPanel(sides, x, area, stickWidth) {
  const reach = 1.1 * largest(sides.flatMap(side => side.peaks.map(peak => Math.abs(peak.measured - peak.fitted))), 0.001);
  const y = scale(-reach, reach, area.bottom + 76, area.bottom + 14);
  const width = stickWidth / sides.length + 0.4;
  return svg("g", { class: "residual" },
    leftAxis(y, area.left, area.right, percentTicks(-reach, reach, 3), "Residual (%)"),
    sides.map((side, place) => svg("path", {
      stroke: side.color, "stroke-width": width,
      d: side.peaks.map(peak => `M${x(peak.position) + (place - (sides.length - 1) / 2) * width} ${y(0)}V${y(peak.measured - peak.fitted)}`).join(""),
    })));
}

function showNearestPeak(event, sides, x, describe) {
  const distance = peak => Math.abs(x(peak.position) - pointerX(event));
  const nearest = sides.flatMap(side => side.peaks).filter(peak => distance(peak) < 12).sort((a, b) => distance(a) - distance(b))[0];
  if (!nearest) return hideTooltip();
  return showTooltip(event, html("b", {}, `${POSITION} ${nearest.position}`), ...sides.map(side => {
    const peak = side.peaks.find(({ position }) => position === nearest.position);
    return peak && describe(side, peak);
  }));
}

function peakText(side, peak) {
  const names = (peak.ions ?? []).slice(0, 3).map(ion => `, ${ion.name} ${percent(ion.share)}`);
  return [colorSwatch(side.color), percent(peak.measured), peak.clipped && ", clipped", names, peak.fitted !== undefined && `, fitted ${percent(peak.fitted)}`];
}

/** Pointing shows the nearest peak's numbers, dragging zooms, and a double click zooms out. */
function spectrumHandlers(sides, x, band, view, again) {
  let pressedAt = null;
  const zoomTo = range => { view.zoom = range; hideTooltip(); again(); };
  return {
    onpointerdown: event => { pressedAt = pointerX(event); },
    onpointerleave: () => { pressedAt = null; band.setAttribute("width", 0); },
    ondblclick: () => zoomTo(null),
    onpointerup: event => {
      const [from, to] = [pressedAt ?? pointerX(event), pointerX(event)].map(x.valueAt).sort((a, b) => a - b);
      pressedAt = null;
      band.setAttribute("width", 0);
      if (Math.abs(x(to) - x(from)) > 8) zoomTo([Math.floor(from) - 0.5, Math.ceil(to) + 0.5]);
    },
    onpointermove: event => {
      const at = pointerX(event);
      if (pressedAt !== null) fill(band, { x: Math.min(at, pressedAt), width: Math.abs(at - pressedAt) }, []);
      showNearestPeak(event, sides, x, peakText);
    },
  };
}

/** The view holds the reader's choices: { squareRoot, zoom, fit }. */
function spectrumChart(spectra, { width, height, range, view, description }, again) {
  const [low, high] = view.zoom ?? range ?? naturalRange(spectra, view);
  const area = { left: 56, right: width - 14, top: 0, bottom: height };
  const [x, foot] = [positionScale(low, high, area), height + (view.fit ? 76 : 0)];
  const stickWidth = Math.max(1.3, Math.min(6, (0.55 * (area.right - area.left)) / (high - low)));
  const sides = spectrumSides(spectra, [low, high], area, view);
  const band = svg("rect", { y: 0, height: foot, width: 0, fill: "#0072b2", opacity: 0.12 });
  return fill(canvas(width, foot + 42, description), spectrumHandlers(sides, x, band, view, again), [
    sides.map(side => spectrumSide(side, x, area, stickWidth)),
    view.fit && residualPanel(sides, x, area, stickWidth),
    positionAxis(x, foot + 4, low, high, width),
    band,
  ]);
}
