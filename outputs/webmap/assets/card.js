// What a click shows: the place's zone, model, values and months, after those of the station or site that was hit.

const MONTH_NUMBERS = Array.from({ length: 12 }, (_, index) => index + 1);
const valueLayers = Object.keys(atlas.rasters.year.layers).filter((layer) => layer !== "zones");
const shownDecimals = (layer) => Math.max(atlas.rasters.year.layers[layer].decimals, 0);

async function placeCard(latlng, layer, month) {
  const region = atlas.regions[featureAt(regionsLayer, latlng)];
  const town = inCountry(latlng) && nearestOf(latlng, towns);
  const fromTown = town && sentence(words.fromTown, { km: number(town.km, 0), town: town.name });
  const names = town && town.km < 1 ? [town.name, region?.name] : [region?.name ?? fromTown, region && fromTown];
  const [title, ...where] = [...names, html("span", {}, position(latlng))].filter((part) => part);
  const heading = [
    html("h2", {}, html("bdi", {}, title)),
    where.length && html("p", { class: "where" }, where.map((part, index) => [index && " · ", part])),
  ];
  const shown = layer === "zones" ? "ghi" : layer;
  const ownCell = !Number.isNaN(await valueAt("ghi", 0, latlng, cellValue));
  const byBorder = inCountry(latlng) && !Number.isNaN(await valueAt("ghi", 0, latlng));
  if (!ownCell && !byBorder) {
    return html("section", { id: "place" }, heading, html("p", {}, words.outside));
  }
  return html(
    "section",
    { id: "place" },
    heading,
    await zoneLine(latlng),
    await mainValue(latlng, shown, month),
    await uncertainty(latlng, shown, month),
    await placeChart(latlng, shown, month),
    await valueTable(latlng, month),
    html("p", { class: "source" }, provenance(latlng)),
    html("p", { class: "note" }, !ownCell && `${words.nextCell} `, atlas.resolution),
  );
}

async function zoneLine(latlng) {
  const here = await valueAt("zones", 0, latlng);
  const found = atlas.zones.find(({ zone }) => zone === here);
  const name = html("b", {}, sentence(words.zone, found));
  return html(
    "details",
    { id: "zone", "data-zone": found.zone },
    html("summary", {}, swatch(found.colour), name, " · ", sentence(words.model, found)),
    html("p", { class: "note" }, found.reason),
  );
}

async function mainValue(latlng, layer, month) {
  const { title, unit } = atlas.layers[layer];
  const value = await valueAt(layer, month, latlng);
  return html(
    "p",
    { id: "value" },
    html("span", {}, title, hasMonths(layer) && `, ${periodName(month)}`),
    html("b", {}, number(value, shownDecimals(layer))),
    ` ${unit}`,
  );
}

// The map holds the uncertainty of GHI. That of DNI and PV output follows from it as in the planning tables.
async function uncertaintyPct(layer, latlng) {
  const terms = atlas.errorTerms[layer];
  if (!terms || !valueLayers.includes("ghi_uncertainty")) return NaN;
  return Math.hypot(terms.per_ghi_error * (await valueAt("ghi_uncertainty", 0, latlng)), terms.model_error_pct);
}

async function uncertainty(latlng, shown, month) {
  const layer = shown in atlas.errorTerms ? shown : "ghi";
  const percent = atlas.deviationsIn90 * (await uncertaintyPct(layer, latlng));
  if (Number.isNaN(percent)) {
    const national90 = atlas.deviationsIn90 * atlas.nationalUncertaintyPct;
    const national = sentence(words.nationalUncertainty, { percent: number(national90, 1) });
    return html("p", { id: "uncertainty" }, national);
  }
  const mean = await valueAt(layer, 0, latlng);
  const margin = (mean * percent) / 100;
  const [value, low, high] = [mean, Math.max(mean - margin, 0), mean + margin].map((each) => number(each, 2));
  const range = { name: atlas.errorTerms[layer].name, value, low, high, percent: number(percent, 1) };
  return html("p", { id: "uncertainty" }, sentence(words.range, range), month && ` ${words.lessCertain}`);
}

async function placeChart(latlng, shown, month) {
  const layer = hasMonths(shown) ? shown : "ghi";
  const values = await Promise.all(MONTH_NUMBERS.map((each) => valueAt(layer, each, latlng)));
  const { title, unit, decimals } = atlas.layers[layer];
  return monthChart(`${title} (${unit})`, values, decimals, month);
}

async function valueTable(latlng, month) {
  const periods = month ? [month, 0] : [0];
  const row = async (layer) => {
    const [{ title, unit }, decimals] = [atlas.layers[layer], shownDecimals(layer)];
    const cell = async (period) => {
      const text = period && !hasMonths(layer) ? "" : number(await valueAt(layer, period, latlng), decimals);
      return html("td", { "data-layer": layer, "data-month": period }, text);
    };
    const cells = await Promise.all(periods.map(cell));
    return html("tr", {}, html("th", { scope: "row" }, title, " ", html("small", {}, unit)), cells);
  };
  const heads = periods.map((period) => html("th", { scope: "col" }, period ? atlas.shortMonths[period - 1] : words.year));
  return html("table", {}, html("tr", {}, html("td", {}), heads), await Promise.all(valueLayers.map(row)));
}

function provenance(latlng) {
  const describe = (template, { name, km, words: how }) => sentence(template, { name, how, km: number(km, 0) });
  const nearest = nearestOf(latlng, stations.filter(({ source }) => source !== "none"));
  if (!nearest) return html("b", {}, words.beyondReach);
  const measuring = nearestOf(latlng, stations.filter(({ source }) => source === "measured"));
  return [
    describe(words.nearest, nearest),
    measuring && measuring.index !== nearest.index && [" ", describe(words.nearestMeasured, measuring)],
    atlas.reachKm && nearest.km > atlas.reachKm && [" ", html("b", {}, words.beyondReach)],
  ];
}

async function stationCard(station, month) {
  const read = async (variable) => ({ ...variable, values: await stationValues(variable, station.index) });
  const variables = await Promise.all(atlas.stations.variables.map(read));
  const [ghi, ...others] = variables;
  const background = { heading: words.backgroundHere, values: [await backgroundAt(station.index)], decimals: 2 };
  const known = [ghi, background, ...others].filter(({ values }) => values.some(Number.isFinite));
  const monthly = known.filter(({ values }) => values.slice(1).some(Number.isFinite));
  const facts = [words.station, position(station.at), station.elevation !== null && `${number(station.elevation, 0)} m`];
  const yearRow = ({ heading, values, decimals }) =>
    html("tr", {}, html("th", { scope: "row" }, heading), html("td", {}, number(values[0], decimals)));
  return html(
    "section",
    { id: "station" },
    html("h2", {}, html("bdi", {}, station.name)),
    html("p", { class: "where" }, facts.filter((fact) => fact).join(" · "), " · ", sentence(words.zone, station)),
    stationSource(station),
    monthly.includes(ghi) && monthChart(ghi.heading, ghi.values.slice(1), ghi.decimals, month),
    html("table", {}, html("tr", {}, html("td", {}), html("th", { scope: "col" }, words.year)), known.map(yearRow)),
    monthly.length && html("details", {}, html("summary", {}, words.stationTable), monthTable(monthly)),
    html("h3", {}, words.mapHere),
  );
}

function rankedCard(place) {
  const row = ([label, value]) => html("tr", {}, html("th", { scope: "row" }, label), html("td", {}, value));
  const notes = place.notes.map((note) => html("p", { class: "note" }, note));
  return html(
    "section",
    { id: "ranked" },
    html("h2", {}, swatch(place.colour, place.kind), place.name),
    html("p", { class: "where" }, html("bdi", {}, place.where)),
    html("table", {}, place.facts.map(row)),
    notes.length && html("details", {}, html("summary", {}, words.aboutFigures), notes),
    html("h3", {}, words.mapHere),
  );
}

function stationSource({ index, source, words: how }) {
  const others = Object.entries(atlas.stations.otherSources[index] ?? {}).map(([code, months]) => {
    const names = months.map((month) => atlas.shortMonths[month - 1]).join(", ");
    return sentence(words.otherSource, { how: atlas.stations.sources[code].words, months: names });
  });
  const style = { class: source === "measured" ? "measured" : "estimated" };
  return html("p", style, sentence(words.radiation, { how }), others);
}

function monthTable(variables) {
  const row = (month) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, atlas.shortMonths[month - 1]),
      variables.map(({ values, decimals }) => html("td", {}, number(values[month], decimals))),
    );
  const heads = variables.map(({ heading }) => html("th", { scope: "col" }, heading));
  return html("table", { class: "wide" }, html("tr", {}, html("td", {}), heads), MONTH_NUMBERS.map(row));
}
