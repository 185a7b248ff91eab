// Builds elements and formats values. Data reaches the page only as text nodes and attributes, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const SIDES = ["Positive", "Negative"];
const SIDE_COLORS = ["#0072b2", "#c25400"];
const POSITION = data.run.wavenumbers ? "Wavenumber" : "m/z";

const byId = id => document.getElementById(id);
const sum = values => values.reduce((total, value) => total + value, 0);
const largest = (values, floor = 0) => values.reduce((most, value) => Math.max(most, value), floor);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  return replace(element, children);
}

/** Sets an element's children. They may be nested lists, and null and false are left out. */
function replace(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(child => child != null && child !== false));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const note = (...text) => html("p", { class: "note" }, text);
const link = (text, onclick) => html("button", { class: "link", onclick }, text);
const colorSwatch = color => html("span", { class: "swatch", style: `background:${color}` });
const joined = (items, separator) => items.map((item, i) => (i ? [separator, item] : item));
const options = titles => titles.map((title, value) => html("option", { value }, title));

/** Takes pairs of a holder and a function that draws to its width, which is known only once all holders are in place. */
function drawInto(element, parts) {
  element.style.minHeight = `${element.offsetHeight}px`;
  replace(element, parts.map(([holder]) => holder));
  const widths = parts.map(([holder]) => holder.clientWidth);
  parts.forEach(([holder, draw], i) => holder.append(draw(widths[i])));
  element.style.minHeight = "";
}

/** A column is [heading, the cell of a row, an optional class]. */
function table(columns, rows) {
  const cells = (tag, content) => html("tr", {}, columns.map(column => html(tag, { class: column[2] ?? "" }, content(column))));
  return html("table", {}, cells("th", column => column[0]), rows.map((row, i) => cells("td", column => column[1](row, i))));
}

/** A table of the first rows, with a button for the rest. */
function foldedTable(columns, rows, shown) {
  const holder = html("div");
  const show = all => replace(holder, table(columns, all ? rows : rows.slice(0, shown)),
    rows.length > shown && link(all ? "Show fewer" : `Show all ${count(rows.length)}`, () => show(!all)));
  return show(false);
}

const count = value => value.toLocaleString("en-US");
const counted = (value, one, many = `${one}s`) => `${count(value)} ${value === 1 ? one : many}`;
const micrometres = value => `${Number(value.toPrecision(3))} µm`;

function percent(share) {
  if (!Number.isFinite(share)) return "–";
  if (share > 0 && share < 0.00005) return "<0.01 %";
  return `${(100 * share).toFixed(share === 0 || share === 1 ? 0 : share < 0.00995 ? 2 : 1)} %`;
}

/** Cuts a name into [text, shift] runs. Only a charged formula gets lowered counts and a raised charge. */
function formulaRuns(name) {
  if (name.startsWith("or ")) return [["or ", 0], ...formulaRuns(name.slice(3))];
  const match = /^((?:(?:[A-Z][a-z]?|\))\d*|\()+)(\++|-+)(\??| \(\w+\))$/.exec(name);
  if (!match) return [[name, 0]];
  const body = match[1].split(/(\d+)/).map((part, i) => [part, -(i % 2)]);
  return [...body, [match[2].replaceAll("-", "−"), 1], [match[3], 0]].filter(([text]) => text);
}

function ionName(name, polarity) {
  const runs = formulaRuns(name).map(([text, shift]) => (shift ? html(shift > 0 ? "sup" : "sub", {}, text) : text));
  return html("span", { class: `ion side${polarity}`, title: name }, runs);
}

function formulaText(name, attributes) {
  let lowered = 0;
  return svg("text", attributes, formulaRuns(name).map(([text, shift]) => {
    const wanted = shift > 0 ? -4.5 : shift < 0 ? 2.5 : 0;
    const run = svg("tspan", { dy: wanted - lowered, "font-size": shift ? 9 : 12 }, text);
    lowered = wanted;
    return run;
  }));
}

function showTooltip(event, ...lines) {
  const tip = replace(byId("tooltip"), lines.map(line => line && html("div", {}, line)));
  tip.hidden = false;
  const beside = (at, size, room) => `${Math.max(0, at + 14 + size > room ? at - 14 - size : at + 14)}px`;
  tip.style.left = beside(event.clientX, tip.offsetWidth, document.documentElement.clientWidth);
  tip.style.top = beside(event.clientY, tip.offsetHeight, innerHeight);
}

function hideTooltip() {
  byId("tooltip").hidden = true;
}
