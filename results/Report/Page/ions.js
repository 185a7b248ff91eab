// How often each ion is named. A run without peak names shows its best fits in their place.
const GRADES = ["sure", "likely", "rival"];
const swatch = kind => html("span", { class: `swatch ${kind}` });

/** The ions that lead peaks of the chosen part of the sample, with the fields of data.ions. */
function sampledIons(polarity) {
  const ions = new Map();
  let measured = 0;
  for (const { sides, group: { weight } } of sample.filter(member => isChosen(member) && member.sides[polarity])) {
    const [peaks, grades] = [sides[polarity], new Map()];
    measured += weight;
    for (let i = 0; i < peaks.length; i += 3) {
      const name = campaign.ionNames[(peaks[i + 2] >> 1) - 1];
      if (name === undefined) continue;
      if (!ions.has(name)) ions.set(name, { name, position: data.ions.find(ion => ion.name === name)?.position, sure: 0, likely: 0, rival: 0, share: 0 });
      ions.get(name).share += weight * peaks[i + 1];
      if (grades.get(name) !== "sure") grades.set(name, peaks[i + 2] & 1 ? "sure" : "likely");
    }
    grades.forEach((grade, name) => { ions.get(name)[grade] += weight; });
  }
  return { measured, ions: [...ions.values()].map(ion => ({ ...ion, share: ion.share / measured })).sort((a, b) => b.share - a.share) };
}

function frequencyTable(polarity) {
  const { measured, ions } = isNarrowed() ? sampledIons(polarity) : { measured: data.totals.measured[polarity], ions: data.ions.filter(ion => ion.polarity === polarity) };
  const bar = ion => html("div", { class: "bar", title: GRADES.map(kind => `${count(Math.round(ion[kind]))} ${kind}`).join(", ") },
    GRADES.map(kind => html("span", { class: kind, style: `width:${(100 * ion[kind]) / measured}%` })));
  const columns = [
    ["Ion", ion => html("button", { onclick: () => searchFor(quoted(ion.name)) }, ionName(ion.name, polarity))],
    [POSITION, ion => ion.position, "number"],
    ["Share of spectra", bar, "gauge"],
    [data.run.named ? "Named in" : "Fitted in", ion => percent((ion.sure + ion.likely) / measured), "number"],
    ["Mean share", ion => percent(ion.share), "number"],
    ...(isNarrowed() ? [] : [["At least", ion => percent(ion.min), "number"], ["Proven in", ion => percent(ion.proven / measured), "number"]]),
  ];
  return measured > 0 && html("div", { class: `side${polarity}` },
    html("h3", { class: `side${polarity}` }, `${SIDES[polarity]} ions `, html("span", { class: "note" }, `in ${counted(Math.round(measured), "spectrum", "spectra")}`)),
    foldedTable(columns, ions, 14));
}

function drawFrequencies() {
  const meanings = data.run.named
    ? [["Sure", "a peak's name, with a probability of 90 % or more"], ["Likeliest", "its name, with less"], ["Rival", "another ion with at least 10 %"]]
    : [["Proven", "every explanation that fits needs it"], ["In the best fit", "but another explanation does without it"], ["Possible", "only in another explanation"]];
  replace(byId("grade-key"), meanings.map(([word, meaning], i) => [swatch(GRADES[i]), html("b", {}, word), `: ${meaning}.  `]),
    !isNarrowed() && "The last two columns are what every fit needs, whatever the chemistry. ", "Click an ion to see its particles.",
    isNarrowed() && sampleNote(sample.filter(isChosen), particlesIn(cells.filter(isChosen))));
  replace(byId("frequencies"), [0, 1].map(frequencyTable));
}
