// Searches, orders and lists the particles that the page holds.
const ROWS_AT_ONCE = 100;
const SMALLEST_PEAK_FOUND = 0.001;
const ionNames = new Set([...data.ions.map(ion => ion.name), ...particles.flatMap(particle => particle.spectra.flatMap(spectrum => [...spectrum.readings, ...spectrum.ions]).map(ion => ion.name))]);
const browser = { matches: [], selected: null };

/** An order gives each particle a number, and the largest comes first. The second argument is the terms that rank. */
const ORDERS = [
  ["best match first", (particle, terms) => (terms.length ? sum(terms.map(term => term.strength(particle))) : clarity(particle))],
  ["input order", () => 0],
  ["largest first", particle => particle.diameter ?? 0],
  ["worst fit first", particle => largest(particle.spectra.map(spectrum => spectrum.bestError))],
  ["most labels first", particle => largest(particle.spectra.map(spectrum => spectrum.labelCount))],
];

/** With no search, the best match is a particle worth seeing: a typed one with many peaks that are surely named, in both polarities. */
function clarity(particle) {
  const sure = spectrum => (spectrum.named ? spectrum.named.filter(peak => peak.ions[0]?.probability >= 0.9) : spectrum.ions.filter(ion => ion.min > 0));
  const score = peaks => sum(peaks.map(peak => peak.share)) * Math.min(1, peaks.filter(peak => peak.share >= 0.03).length / 6);
  return sum(particle.spectra.map(spectrum => score(sure(spectrum)))) + (isNoType(particle.group.type) ? 0 : 0.5 / (1 + particle.group.place));
}

function quoted(name) {
  return /[\s"]|^!/.test(name) ? JSON.stringify(name) : name;
}

function unquoted(text) {
  return /^".*"$/.test(text) ? text.slice(1, -1).replace(/\\(.)/g, "$1") : text;
}

/** CO+ and Co+ are different ions, so letter case is ignored only where no name matches exactly. */
function ionsNamed(text) {
  return ionNames.has(text) ? [text] : [...ionNames].filter(name => name.toLowerCase() === text.toLowerCase());
}

/** Turns one word of a search into a test, and a strength by which the particles that pass are ranked. */
function searchTerm(word) {
  const peak = /^m\/?z[:=]([+-]?)([\d.]+)$/i.exec(word);
  if (peak) {
    const strength = particle => largest(particle.spectra
      .filter(spectrum => !peak[1] || peak[1] === "+-"[spectrum.polarity])
      .map(spectrum => spectrum.peaks.find(({ position }) => position === Number(peak[2]))?.measured ?? 0));
    return { test: particle => strength(particle) >= SMALLEST_PEAK_FOUND, strength };
  }

  const [, subject, presences, least] = /^(.*?)(?::((?:,?(?:present|uncertain|minor))+)|>=?([\d.]+))?$/is.exec(word);
  const names = ionsNamed(unquoted(subject));
  const text = unquoted(word).toLowerCase();
  const found = particle => particle.spectra.flatMap(spectrum => (presences ? spectrum.ions : spectrum.readings))
    .filter(ion => names.includes(ion.name) && (!presences || presences.toLowerCase().includes(ion.presence)) && ion.share >= Number(least ?? 0));
  const isId = particle => particle.id.toLowerCase() === text;
  const mentions = particle => [particle.id, particle.time ?? "", ...particle.spectra.map(spectrum => spectrum.status)].some(field => field.toLowerCase().includes(text));
  return {
    test: particle => (names.length ? found(particle).length > 0 || isId(particle) : mentions(particle)),
    strength: particle => (isId(particle) ? 2 : largest(found(particle).map(ion => ion.share))),
  };
}

function matchingParticles(query, order) {
  const words = query.match(/(?:"(?:\\.|[^"\\])*"|\S)+/g) ?? [];
  const excludes = word => word.length > 1 && word.startsWith("!");
  const wanted = words.filter(word => !excludes(word)).map(searchTerm);
  const unwanted = words.filter(excludes).map(word => searchTerm(word.slice(1)));
  return particles
    .filter(particle => isChosen(particle) && wanted.every(term => term.test(particle)) && !unwanted.some(term => term.test(particle)))
    .map(particle => ({ particle, rank: order(particle, wanted) }))
    .sort((a, b) => b.rank - a.rank)
    .map(({ particle }) => particle);
}

function particleRow(particle) {
  const mainIons = particle.spectra.map(spectrum => spectrum.readings.slice(0, 6 / particle.spectra.length).map(({ name }) => ionName(name, spectrum.polarity)));
  return html("div", { role: "option", "aria-selected": particle === browser.selected, onclick: () => select(particle) },
    html("p", {}, campaign.typed && html("span", { title: particle.group.type }, colorSwatch(typeColors.get(particle.group.type))), html("b", {}, particle.id || "(no id)"), particle.diameter !== null && html("span", { class: "note push", style: "margin-bottom:0" }, micrometres(particle.diameter))),
    html("p", {}, mainIons));
}

/** Rows are made as they are scrolled to, so that a large sample does not slow typing. */
function listRowsUpTo(end) {
  const list = byId("matches");
  browser.matches.slice(list.children.length, end).forEach(particle => list.append(particleRow(particle)));
}

function select(particle) {
  const list = byId("matches");
  const place = browser.matches.indexOf(particle);
  browser.selected = particle;
  particleView.zoom = null;
  listRowsUpTo(place + ROWS_AT_ONCE);
  list.querySelector("[aria-selected=true]")?.setAttribute("aria-selected", false);
  const row = list.children[place];
  if (row) {
    row.setAttribute("aria-selected", true);
    list.scrollTop = Math.min(row.offsetTop, Math.max(list.scrollTop, row.offsetTop + row.offsetHeight - list.clientHeight));
  }
  drawParticle(particle);
}

function runSearch(keep) {
  browser.matches = matchingParticles(byId("search").value, ORDERS[byId("order").value][1]);
  replace(byId("match-count"), `${count(browser.matches.length)} of ${count(particles.length)}`);
  replace(byId("matches"));
  select(browser.matches.includes(keep) ? keep : browser.matches[0]);
}

function searchFor(query) {
  byId("search").value = query;
  byId("order").value = 0;
  hideTooltip();
  runSearch();
  byId("particles").scrollIntoView();
}

function showSpectrum(index) {
  const example = particles.find(particle => particle.spectra.some(spectrum => spectrum.index === index));
  if (!isChosen(example)) byId("widen").click();
  searchFor("");
  select(example);
}

function stepWithArrows(event) {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const next = browser.matches[browser.matches.indexOf(browser.selected) + step];
  if (next) select(next);
}

function showBrowser() {
  const { particles: total, sampled } = data.totals;
  const examples = particles.length - sampled;
  replace(byId("sample-note"), particles.length === total
    ? `All ${counted(total, "particle")} are here. The arrow keys step through the list.`
    : `A random sample of ${count(sampled)} of the ${count(total)} particles, plus ${count(examples)} that are examples of a type, an ion or a finding. The search covers only these.`);
  replace(byId("order"), options(ORDERS.map(([title]) => title))).onchange = runSearch;
  const list = byId("matches");
  byId("search").oninput = runSearch;
  byId("search").onkeydown = list.onkeydown = stepWithArrows;
  list.onscroll = () => {
    if (list.scrollTop + 2 * list.clientHeight > list.scrollHeight) listRowsUpTo(list.children.length + ROWS_AT_ONCE);
  };
}
