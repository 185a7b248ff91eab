// The heading, the totals and the record of how the run was made.
function drawTotals() {
  const { run, totals } = data;
  const withSignal = totals.labeled + totals.noLabel;
  const period = totals.earliest ? `${totals.earliest} to ${totals.latest}` : null;
  const source = run.inputs.length > 3 ? counted(run.inputs.length, "input") : run.inputs.map(input => input.path.split(/[\\/]/).slice(-2).join("/")).join(", ");
  replace(byId("subtitle"), [source, period].filter(Boolean).join("  ·  "));

  const warnings = [
    run.caveat && `Note that ${run.caveat}.`,
    run.filter && `Only particles with ${run.filter}.`,
    totals.particles === 0 && "There are no particles to report.",
    !run.named && !run.wavenumbers && "The run has no peak names, so ions are shown by the best fit, which often takes one rival for another. 'ionlabel analyze' names them.",
    run.named && !campaign.typed && !run.wavenumbers && totals.particles > 0 && "The run has no particle types. 'ionlabel analyze' on it finds them.",
    run.partial && "Only chosen ions were labeled. The fit that is drawn is theirs alone, so other ions appear as residual.",
    totals.incomplete > 0 && `${counted(totals.incomplete, "spectrum", "spectra")} hit the work limit. Ions that could not be settled there count as uncertain.`,
    totals.ionsFound > data.ions.length && `Only the strongest ${count(data.ions.length)} ions are listed.`,
  ];
  replace(byId("warnings"), warnings.filter(Boolean).map(text => html("p", { class: "warning" }, text)));

  const spectra = SIDES.map((side, i) => totals.measured[i] > 0 && `${count(totals.measured[i])} ${side.toLowerCase()}`).concat(totals.empty > 0 && `${count(totals.empty)} empty`);
  const untyped = sum(groups.filter(group => isNoType(group.type)).map(group => group.size));
  const [hits, misses] = campaign.hitTotal ?? [];
  const median = medianSize(sample);
  const cards = [
    [count(totals.particles), "particles", `spectra: ${spectra.filter(Boolean).join(", ") || "none"}`],
    campaign.typed && [percent(1 - untyped / totals.particles), "have a type", `${counted(typeOrder.filter(type => !isNoType(type)).length, "type")}, ${counted(new Set(groups.map(group => group.cluster).filter(Boolean)).size, "cluster")}`],
    median !== null && [micrometres(median), "median size", "of the particles that gave spectra"],
    hits + misses > 0 && [percent(hits / (hits + misses)), "hit rate", `${count(hits)} of ${count(hits + misses)} that the instrument sized`],
    run.named && [percent(totals.surelyNamed / withSignal), "of signal surely named", "with a probability of 90 % or more"],
    totals.withClippedPeak > 0 && [percent(totals.withClippedPeak / withSignal), "of spectra clipped", `${count(totals.withClippedPeak)} have a peak off scale`],
    !campaign.typed && [percent(totals.labeled / withSignal), "of spectra labeled", `${count(totals.withOneLabel)} with one label only`],
    !campaign.typed && [percent(totals.medianError), "median fit error", "as a share of a spectrum's signal"],
  ];
  replace(byId("totals"), cards.filter(Boolean).map(([value, what, detail]) => html("div", {}, html("b", {}, value), what, html("small", {}, detail))));
}

const levelEdge = threshold => Number((100 * threshold).toPrecision(6));

function showProvenance() {
  const { run } = data;
  const facts = [["program", `ionlabel ${run.version}`], ["library", `${counted(run.signatures, "signature")}, hash ${run.libraryHash.slice(0, 16)}`], ...run.settings.filter(([, value]) => value)];
  const inputColumns = [["Input", input => input.path], ["Bytes", input => count(input.bytes), "number"], ["SHA-256", input => html("span", { title: input.sha256 }, input.sha256.slice(0, 16))]];
  replace(byId("provenance"), html("div", {}, table([["Setting", fact => fact[0]], ["Value", ([, value]) => (value.length > 300 ? html("details", {}, html("summary", {}, `${value.slice(0, 60)}…`), value) : value)]], facts)),
    html("div", {}, foldedTable(inputColumns, run.inputs, 12),
      campaign.rules.length > 0 && html("details", {}, html("summary", {}, "The rules of the types; the first that holds decides"), campaign.rules.map(([, text]) => html("p", { class: "why" }, text)))));
}
