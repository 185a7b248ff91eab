// Scales, ticks and axes that the charts share. A tick is [value, text].
const DAY = 86400;
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY];

function scale(low, high, start, end) {
  const place = value => start + ((value - low) / (high - low)) * (end - start);
  return Object.assign(place, { start, end, valueAt: pixel => low + ((pixel - start) / (end - start)) * (high - low) });
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(12)));
}

function roundValues(low, high, wanted) {
  const rough = (high - low) / Math.max(1, wanted);
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiples([1, 2, 5, 10].find(factor => factor * power >= 0.8 * rough) * power, low, high);
}

const percentTicks = (low, high, wanted) => roundValues(low, high, wanted).map(share => [share, `${Number((100 * share).toPrecision(6))}`.replace("-", "−")]);

/** Times are on the instrument's clock, so they are shown as UTC, which no time zone shifts. */
const clockText = seconds => new Date(1000 * seconds).toISOString().slice(0, 19).replace("T", " ");

function timeTicks(low, high, wanted) {
  const rough = (high - low) / wanted;
  const step = TIME_STEPS.find(seconds => seconds >= rough) ?? Math.ceil(rough / DAY) * DAY;
  const shown = at => (at % DAY === 0 ? [0, 10] : [11, step < 60 ? 19 : 16]);
  return multiples(step, low, high).map(at => [at, clockText(at).slice(...shown(at))]);
}

/** Takes and gives decimal logarithms. */
function logTicks(low, high) {
  const factors = high - low > 2.5 ? [1] : [1, 2, 5];
  const values = high - low < 0.9
    ? roundValues(10 ** low, 10 ** high, 5)
    : multiples(1, Math.floor(low), high).flatMap(power => factors.map(factor => Number((factor * 10 ** power).toPrecision(1))));
  return values.map(value => [Math.log10(value), `${value}`]).filter(([at]) => at >= low && at <= high);
}

function canvas(width, height, description) {
  return svg("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description, onpointerleave: hideTooltip });
}

const pointerX = event => event.clientX - event.currentTarget.getBoundingClientRect().left;
const rule = (x1, y1, x2, y2, kind) => svg("line", { x1, y1, x2, y2, class: kind });

function bottomAxis(x, y, ticks, title) {
  return svg("g", { "text-anchor": "middle" },
    rule(x.start, y, x.end, y, "axis"),
    ticks.map(([value, text]) => [rule(x(value), y, x(value), y + 4, "axis"), svg("text", { x: x(value), y: y + 17, class: "tick" }, text)]),
    svg("text", { x: (x.start + x.end) / 2, y: y + 34 }, title));
}

function leftAxis(y, left, right, ticks, title) {
  return svg("g", {},
    ticks.map(([value, text]) => [rule(left, y(value), right, y(value), "grid"), svg("text", { x: left - 6, y: y(value) + 4, class: "tick", "text-anchor": "end" }, text)]),
    svg("text", { transform: `translate(12 ${(y.start + y.end) / 2}) rotate(-90)`, "text-anchor": "middle" }, title));
}
