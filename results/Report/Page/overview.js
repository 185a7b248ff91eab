// The heading, the totals, the ion frequencies and the record of how the run was made.
const PRESENCES = ["present", "uncertain", "minor"];
const swatch = kind => html("span", { class: `swatch ${kind}` });

function showTotals() {
  const { run, totals } = data;
  const withSignal = totals.labeled + totals.noLabel;
  const period = totals.earliest ? `${totals.earliest} to ${totals.latest}` : null;
  const source = run.inputs.length > 3 ? counted(run.inputs.length, "input") : run.inputs.map(input => input.path).join(", ");
  replace(byId("subtitle"), [source, period].filter(Boolean).join("  ·  "));

  const warnings = [
    run.caveat && `Note that ${run.caveat}.`,
    run.filter && `Only particles with ${run.filter}.`,
    totals.particles === 0 && "There are no particles to report.",
    run.partial && "Only chosen ions were labeled. The fit that is drawn is theirs alone, so other ions appear as residual.",
    totals.incomplete > 0 && `${counted(totals.incomplete, "spectrum", "spectra")} hit the work limit. Ions that could not be settled there count as uncertain.`,
    totals.ionsFound > data.ions.length && `Only the strongest ${count(data.ions.length)} ions are listed.`,
  ];
  replace(byId("warnings"), warnings.filter(Boolean).map(text => html("p", { class: "warning" }, text)));

  const spectra = SIDES.map((side, i) => totals.measured[i] > 0 && `${count(totals.measured[i])} ${side.toLowerCase()}`).concat(totals.empty > 0 && `${count(totals.empty)} empty`);
  const cards = [
    [count(totals.particles), "particles", `spectra: ${spectra.filter(Boolean).join(", ") || "none"}`],
    [percent(totals.labeled / withSignal), "of spectra labeled", `${count(totals.noLabel)} with signal but no label`],
    [percent(totals.withOneLabel / withSignal), "with one label only", "no other explanation fits"],
    [percent(totals.medianError), "median fit error", "as a share of a spectrum's signal"],
    [count(data.ions.filter(ion => ion.present > 0).length), "ions ever present", `${count(totals.ionsFound)} with uncertain and minor`],
  ];
  replace(byId("totals"), cards.map(([value, what, detail]) => html("div", {}, html("b", {}, value), what, html("small", {}, detail))));
}

function frequencyTable(polarity) {
  const measured = data.totals.measured[polarity];
  const bar = ion => html("div", { class: "bar", title: PRESENCES.map(kind => `${count(ion[kind])} ${kind}`).join(", ") },
    PRESENCES.map(kind => html("span", { class: kind, style: `width:${(100 * ion[kind]) / measured}%` })));
  const columns = [
    ["Ion", ion => html("button", { onclick: () => searchFor(quoted(ion.name)) }, ionName(ion.name, polarity))],
    [POSITION, ion => ion.position, "number"],
    ["Share of spectra, 0 to 100 %", bar, "wide"],
    ["Present", ion => percent(ion.present / measured), "number"],
    ["Uncertain", ion => percent(ion.uncertain / measured), "number"],
    ["Mean quantity", ion => percent(ion.meanQuantity), "number"],
  ];
  return html("div", { class: `side${polarity}` },
    html("h3", { class: `side${polarity}` }, `${SIDES[polarity]} ions `, html("span", { class: "note" }, `in ${counted(measured, "spectrum", "spectra")}`)),
    foldedTable(columns, data.ions.filter(ion => ion.polarity === polarity), 14));
}

function showFrequencies() {
  const cuts = data.run.thresholds;
  replace(byId("presence-key"),
    swatch("present"), html("b", {}, "Present"), `: at least ${levelEdge(cuts.at(-2))} % of the signal in every explanation that fits.  `,
    swatch("uncertain"), html("b", {}, "Uncertain"), `: at least ${levelEdge(cuts[1])} % in some.  `,
    swatch("minor"), html("b", {}, "Minor"), `: less, but in the best fit. Click an ion to see its particles.`);
  replace(byId("frequencies"), [0, 1].filter(polarity => data.totals.measured[polarity] > 0).map(frequencyTable));
}

const levelEdge = threshold => Number((100 * threshold).toPrecision(6));

function showProvenance() {
  const { run } = data;
  const facts = [["program", `ionlabel ${run.version}`], ["library", `${counted(run.signatures, "signature")}, hash ${run.libraryHash.slice(0, 16)}`], ...run.settings.filter(([, value]) => value)];
  const inputColumns = [["Input", input => input.path], ["Bytes", input => count(input.bytes), "number"], ["SHA-256", input => html("span", { title: input.sha256 }, input.sha256.slice(0, 16))]];
  replace(byId("provenance"), html("div", {}, table([["Setting", fact => fact[0]], ["Value", ([, value]) => (value.length > 300 ? html("details", {}, html("summary", {}, `${value.slice(0, 60)}…`), value) : value)]], facts)), foldedTable(inputColumns, run.inputs, 12));
}
