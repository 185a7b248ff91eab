// The reader's choice of type, cluster, time span and size range, and the bar that shows it. A span is its first and last step or bin.
const narrowing = { type: null, cluster: null, time: null, size: null };
const isNarrowed = () => Object.values(narrowing).some(choice => choice !== null);
const within = (span, place) => span === null || (place >= span[0] && place <= span[1]);
const isChosenKind = group => (narrowing.type === null || group.type === narrowing.type) && (narrowing.cluster === null || group.cluster === narrowing.cluster);
const isInSpans = item => within(narrowing.time, item.step) && within(narrowing.size, item.bin);
const isChosen = item => isChosenKind(item.group) && isInSpans(item);

/** Where a step or bin begins: in seconds since 1970, or as the logarithm of micrometres. */
const edgeOf = (axis, place) => axis.start + (place - 1) * axis.step;

/** Only the year-first form is read, since 01/02/2024 means two days to different people. Anything else sets no limit. */
function typedTime(text) {
  const [year, month, day, ...clock] = /^\s*\d{4}\D/.test(text) ? text.match(/\d+/g).map(Number) : [];
  return Date.UTC(year, (month ?? 1) - 1, day ?? 1, ...clock.slice(0, 3)) / 1000;
}

const SPANS = {
  time: { text: edge => clockText(edge).slice(0, campaign.time.step % 60 ? 19 : 16), edge: typedTime },
  size: { text: edge => Number((10 ** edge).toPrecision(3)), edge: text => Math.log10(Math.max(1e-9, parseFloat(text))) },
};

function narrow(change) {
  Object.assign(narrowing, change);
  hideTooltip();
  redraw();
}

/** Typed limits widen to whole steps and bins. The margin keeps a limit that was shown rounded on its edge. */
function typedSpan(kind) {
  const axis = campaign[kind];
  const [from, to] = ["from", "to"].map(end => (SPANS[kind].edge(byId(`${kind}-${end}`).value) - axis.start) / axis.step);
  const margin = kind === "size" ? 0.05 : 1e-9;
  const span = [Number.isNaN(from) ? 1 : Math.max(1, Math.floor(from + margin) + 1), Number.isNaN(to) ? axis.count : Math.min(axis.count, Math.ceil(to - margin))];
  return span[0] === 1 && span[1] === axis.count ? null : span;
}

function drawNarrowing() {
  const choice = replace(byId("type-choice"), html("option", { value: "" }, "All types"), typeOrder.map(type => html("option", { value: type }, type)));
  choice.value = narrowing.type ?? "";
  for (const kind of Object.keys(SPANS)) {
    const [first, last] = narrowing[kind] ?? [1, campaign[kind].count];
    for (const [end, place] of [["from", first], ["to", last + 1]]) {
      const box = byId(`${kind}-${end}`);
      if (box !== document.activeElement) box.value = SPANS[kind].text(edgeOf(campaign[kind], place));
    }
  }
  const chosen = particlesIn(cells.filter(isChosen));
  replace(byId("chosen"), narrowing.cluster !== null && `Cluster ${narrowing.cluster}: `,
    isNarrowed() ? `${count(chosen)} of ${counted(data.totals.particles, "particle")}` : counted(chosen, "particle"));
  byId("widen").hidden = !isNarrowed();
  document.body.classList.toggle("narrowed", isNarrowed());
}

function showNarrowing() {
  byId("type-choice").hidden = !campaign.typed;
  byId("type-choice").onchange = event => narrow({ type: event.target.value || null, cluster: null });
  byId("widen").onclick = () => narrow({ type: null, cluster: null, time: null, size: null });
  for (const kind of Object.keys(SPANS)) {
    byId(`${kind}-span`).hidden = campaign[kind].count === 0;
    for (const box of byId(`${kind}-span`).querySelectorAll("input")) {
      box.onchange = () => narrow({ [kind]: typedSpan(kind) });
      box.onblur = drawNarrowing;
    }
  }
}
