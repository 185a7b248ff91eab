// The particles by type, time and size: exact counts in cells, a sample of spectra, and the reader's names and mergers over both.
const { campaign } = data;
const HOURS = 24;
const SHARE_UNIT = 1e-4;
const isNoType = type => type === "other" || type === "unknown";

/** Gives the packed numbers one by one, and undefined after the last. */
function unpacker(text) {
  const bytes = atob(text.replaceAll("-", "+"));
  let at = 0;
  return () => {
    for (let [value, unit] = [0, 1]; at < bytes.length; unit *= 128) {
      const byte = bytes.charCodeAt(at++);
      value += (byte & 127) * unit;
      if (byte < 128) return value;
    }
    return undefined;
  };
}

const clusters = new Map(campaign.clusters.map(cluster => [cluster.number, { ...cluster }]));
const groups = campaign.groups.map(([found, foundType, size, sampled]) => ({ found, foundType, size, weight: size / sampled }));

/** Steps and size bins count from 1, and 0 holds the particles that have none. */
const cells = (() => {
  const [next, all] = [unpacker(campaign.cells), []];
  for (let [place, code] = [0, next()]; code !== undefined; code = next()) {
    place += Math.floor(code / 2);
    let rest = place;
    const [bin, hour, step] = [campaign.size.count + 1, HOURS, campaign.time.count + 1].map(length => {
      const digit = rest % length;
      rest = (rest - digit) / length;
      return digit;
    });
    all.push({ group: groups[rest], step, hour, bin, count: code % 2 ? next() : 1 });
  }
  return all;
})();

/** A spectrum is a flat list of channel, share and name code, or null. */
const sample = (() => {
  const [next, all] = [unpacker(campaign.sample), []];
  const spectrum = () => {
    const [length, peaks] = [next(), []];
    for (let [i, channel] = [1, 0]; i < length; i++) peaks.push(channel += next(), next() * SHARE_UNIT, next());
    return length ? peaks : null;
  };
  for (let group = next(); group !== undefined; group = next()) {
    all.push({ group: groups[group], step: next(), bin: next(), size: next() / 1000, measured: next(), carried: next(), sides: [spectrum(), spectrum()] });
  }
  return all;
})();

const typeColors = new Map(campaign.colors);
let typeOrder = [];

/** Gives each group the type and cluster that it has under the present names and mergers. */
function regroup() {
  const sizes = new Map();
  for (const group of groups) {
    const home = clusters.get(group.found);
    Object.assign(group, { type: home?.name ?? group.foundType, cluster: home?.mergedInto ?? 0 });
    sizes.set(group.type, (sizes.get(group.type) ?? 0) + group.size);
  }
  typeOrder = [...sizes.keys()].sort((a, b) => isNoType(a) - isNoType(b) || sizes.get(b) - sizes.get(a) || (a < b ? -1 : 1));
  for (const type of typeOrder.filter(name => !typeColors.has(name))) {
    const used = typeOrder.map(name => typeColors.get(name));
    typeColors.set(type, campaign.spareColors.find(color => !used.includes(color)) ?? campaign.spareColors[typeColors.size % campaign.spareColors.length]);
  }
  for (const group of groups) group.place = typeOrder.indexOf(group.type);
}

function groupedBy(items, keyOf) {
  const byKey = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!byKey.has(key)) byKey.set(key, []);
    byKey.get(key).push(item);
  }
  return byKey;
}

const particlesIn = some => some.reduce((total, cell) => total + cell.count, 0);

/** The mean spectra of some sampled particles. A peak is named by how they name it, and has their share in each band of relative area. */
function meanSpectra(members) {
  return [0, 1].map(polarity => {
    const [channels, bands] = [new Map(), campaign.bands];
    let total = 0;
    for (const { sides, group: { weight } } of members) {
      const peaks = sides[polarity];
      if (!peaks) continue;
      total += weight;
      for (let i = 0; i < peaks.length; i += 3) {
        if (!channels.has(peaks[i])) channels.set(peaks[i], { share: 0, bands: bands.map(() => 0), names: new Map() });
        const [channel, share, ion] = [channels.get(peaks[i]), peaks[i + 1], campaign.ionNames[(peaks[i + 2] >> 1) - 1]];
        channel.share += weight * share;
        channel.bands[bands.findLastIndex(([edge]) => share >= edge - SHARE_UNIT / 2)] += weight;
        if (ion !== undefined) channel.names.set(ion, (channel.names.get(ion) ?? 0) + weight * share);
      }
    }
    const peaks = [...channels].sort(([a], [b]) => a - b).map(([channel, { share, bands: counts, names }]) => ({
      position: Number((channel * campaign.binWidth).toPrecision(12)),
      measured: share / total,
      bands: counts.map(weight => weight / total),
      ions: [...names].map(([name, part]) => ({ name, share: part / total })).sort((a, b) => b.share - a.share),
    }));
    return { polarity, total, peaks };
  }).filter(side => side.total > 0);
}

/** The ions with most of a mean spectrum. */
function mainIons(side, most) {
  const shares = [...groupedBy(side?.peaks.flatMap(peak => peak.ions) ?? [], ion => ion.name)].map(([name, parts]) => ({ name, share: sum(parts.map(part => part.share)) }));
  return joined(shares.filter(ion => ion.share >= 0.02).sort((a, b) => b.share - a.share).slice(0, most)
    .map(({ name, share }) => html("span", { class: "share" }, ionName(name, side.polarity), html("small", {}, ` ${Math.round(100 * share)}`))), " ");
}

function medianSize(members) {
  const sized = members.filter(member => member.bin > 0).sort((a, b) => a.size - b.size);
  const half = sum(sized.map(member => member.group.weight)) / 2;
  const reaching = limit => {
    let passed = 0;
    return sized.find(member => (passed += member.group.weight) >= limit).size;
  };
  return sized.length ? (reaching(half - 1e-6) + reaching(half + 1e-6)) / 2 : null;
}

/** Says so if spectra are shown for a sample of the particles. */
function sampleNote(members, particles) {
  return members.length < particles && ` Estimated from a random sample of ${count(members.length)} of the ${count(particles)} particles.`;
}
