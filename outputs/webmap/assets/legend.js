// The keys to the colours, the markers and the lines, and the lists of ranked places.

function rampLegend(layer, month, { colours, ticks, decimals, open_below, open_above }) {
  const { unit } = atlas.layers[layer];
  const caption = [unit, hasMonths(layer) && periodName(month)].filter((part) => part).join(" · ");
  const last = ticks.length - 1;
  const beyond = (index) => (index === last && open_above ? "≥" : index === 0 && open_below ? "≤" : "");
  // Long numbers, such as costs in francs, leave room for only some of the ticks.
  const named = (index) => ticks[last] < 10_000 || index === last || (index % 2 === 0 && index < last - 1);
  const label = (tick, index) =>
    html("span", { style: `left:${(100 * index) / last}%` }, named(index) && beyond(index) + number(tick, decimals));
  return [
    html("p", {}, caption),
    html("div", { class: "ramp", style: `background:linear-gradient(to right,${colours.join()})` }),
    html("div", { class: "ticks" }, ticks.map(label)),
    narrowScaleNote(layer, ticks[0], ticks[last]),
  ];
}

// A full ramp over a few per cent makes an even country look varied.
function narrowScaleNote(layer, low, high) {
  const span = (200 * (high - low)) / (high + low);
  const narrow = layer in atlas.errorTerms && span < 2 * atlas.nationalUncertaintyPct;
  return narrow ? html("small", {}, sentence(words.narrow, { span: number(span, 0) })) : "";
}

function zoneLegend() {
  const entry = (zone) =>
    html("li", {}, swatch(zone.colour), html("b", {}, sentence(words.zone, zone)), " · ", html("bdi", {}, zone.model));
  return [html("ul", {}, atlas.zones.map(entry))];
}

function stationKey() {
  return Object.entries(atlas.stations.sources).flatMap(([code, { words: how, colour }]) => {
    const count = stations.filter(({ source }) => source === code).length;
    const text = [sentence(words.radiation, { how }), ` (${number(count, 0)})`];
    return count ? [html("li", {}, swatch(colour, "round"), text)] : [];
  });
}

function networkKey() {
  const { classes, substations, colour } = atlas.network;
  const line = ({ label, width }) => html("li", {}, html("i", { class: "wire", style: `height:${Math.round(width)}px;background:${colour}` }), label);
  return [...classes.map(line), ...(substations ? [html("li", {}, swatch(colour, "small"), words.substations)] : [])];
}

function rankedList(places, goTo) {
  return places.map((place) => {
    const button = html("button", { type: "button" }, badge(place), html("bdi", {}, place.near || position(place.at)), place.figure);
    button.addEventListener("click", () => goTo({ at: place.at, place }));
    return html("li", {}, button);
  });
}
