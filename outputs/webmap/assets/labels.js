// Station markers, ranked places, and the names that there is room for.

const MOST_STATIONS_NAMED = 45;
const SMALLEST_REGION_NAMED_PX = 130;
const PIXELS_PER_TOWN = 50_000;
const FEWEST_TOWNS = 6;
const TOWNS_APART_PX = 30;
const ZOOM_BUTTONS_PX = [50, 80];
const SEARCH_BOX_PX = [340, 50];
const labelLayer = L.layerGroup();

const stationLayer = L.layerGroup(
  stations.map(({ at, colour, source }) =>
    L.circleMarker(at, {
      pane: "stations",
      interactive: false,
      color: source === "measured" ? "#fff" : atlas.ink,
      fillColor: colour,
      fillOpacity: 1,
    }),
  ),
);

function inView(places) {
  const view = map.getBounds();
  return places.filter(({ at }) => view.contains(at));
}

// Markers shrink where there are many, so that they do not hide the map.
function sizeStations() {
  const { x, y } = map.getSize();
  const radius = Math.min(Math.max(Math.sqrt((x * y) / (inView(stations).length + 1)) / 18, 1.2), 5);
  stationLayer.eachLayer((marker) => marker.setStyle({ radius, weight: radius / 3.4 }));
}

function roomyRegions() {
  const diagonal = (bounds) => map.project(bounds.getNorthWest()).distanceTo(map.project(bounds.getSouthEast()));
  const roomy = regionsLayer.getLayers().filter((region) => diagonal(region.getBounds()) > SMALLEST_REGION_NAMED_PX);
  return roomy.map(({ feature }) => atlas.regions[feature.id]);
}

// The largest towns in view, but for suburbs and those that a station already names.
function largestTowns(namedStations) {
  const { x, y } = map.getSize();
  const named = (town) =>
    namedStations.some(({ name, at }) => folded(name).includes(folded(town.name)) && at.distanceTo(town.at) < 30_000);
  const largest = [];
  for (const town of inView(towns)) {
    const point = map.project(town.at);
    if (largest.every((other) => other.point.distanceTo(point) > TOWNS_APART_PX)) largest.push({ ...town, point });
    if (largest.length >= Math.max((x * y) / PIXELS_PER_TOWN, FEWEST_TOWNS)) break;
  }
  return largest.filter((town) => !named(town));
}

// Each kind of name with the places it may take, as shifts in its own width and height from being centred.
function candidateLabels(namedStations) {
  const beside = [[0.5, 0], [-0.5, 0], [0, -1], [0, 1], [0.4, -0.8], [0.4, 0.8], [-0.4, -0.8], [-0.4, 0.8]];
  const centred = [[0, 0], [0, -1.1], [0, 1.1]];
  const zones = atlas.zones.map(({ at, zone }) => ({ at, name: sentence(words.zone, { zone }) }));
  return [
    ["station", namedStations, beside],
    ["zone", map.hasLayer(zonesLayer) ? inView(zones) : [], [...centred, ...beside, [0, -2.2], [0, 2.2]]],
    ["town", wanted("towns") ? largestTowns(namedStations) : [], beside],
    ["neighbour", map.hasLayer(neighboursLayer) ? inView(atlas.neighbours) : [], centred],
    ["region", map.hasLayer(regionsLayer) ? inView(roomyRegions()) : [], centred],
  ];
}

function overCountry(room) {
  const { x, y } = room.getCenter();
  return [room.min.x, x, room.max.x].some((across) => inCountry(map.containerPointToLatLng([across, y])));
}

const box = (centre, half) => L.bounds(centre.subtract(half), centre.add(half));
const shownRanked = () => Object.keys(ranked).flatMap((kind) => (wanted(kind) ? ranked[kind] : []));

function addLabel(at, kind, content, zIndexOffset = 0) {
  const icon = L.divIcon({ className: `label ${kind}`, html: content, iconSize: [0, 0] });
  return L.marker(at, { icon, interactive: false, keyboard: false, zIndexOffset }).addTo(labelLayer);
}

// A place that would cover a better one, or the one that was picked, is drawn as a dot. Returns the room that they take.
function drawRanks() {
  const taken = [];
  const order = (place) => (picked?.place && place.name === picked.place.name ? 0 : place.rank);
  for (const place of inView(shownRanked()).sort((first, second) => order(first) - order(second))) {
    const room = box(map.latLngToContainerPoint(place.at), [8, 8]);
    const free = !taken.some((other) => other.overlaps(room));
    addLabel(place.at, free ? "ranked" : "ranked dot", badge(place), free ? 2000 : 1000);
    if (free) taken.push(room);
  }
  return taken;
}

function drawLabels() {
  labelLayer.clearLayers();
  const seen = map.hasLayer(stationLayer) ? inView(stations) : [];
  const named = seen.length <= MOST_STATIONS_NAMED ? seen : [];
  const screen = L.bounds([0, 0], map.getSize());
  const taken = [...drawRanks(), ...named.map(({ at }) => box(map.latLngToContainerPoint(at), [5, 5]))];
  taken.push(...[ZOOM_BUTTONS_PX, SEARCH_BOX_PX].map((corner) => L.bounds([0, 0], corner)));
  const isFree = (room) => screen.contains(room) && !taken.some((other) => other.overlaps(room));
  for (const [kind, places, shifts] of candidateLabels(named)) {
    for (const { at, name } of places) {
      const text = html("bdi", {}, name);
      const marker = addLabel(at, kind, text);
      const half = L.point(text.offsetWidth, text.offsetHeight).divideBy(2);
      const anchor = map.latLngToContainerPoint(at);
      const gap = kind === "town" ? 4 : 8;
      // A marker on the town itself pushes its name further out.
      const free = [gap, 13]
        .flatMap((px) => shifts.map(([x, y]) => box(anchor.add([2 * x * half.x + px * Math.sign(x), 2 * y * half.y]), half)))
        .filter((room) => kind !== "neighbour" || !overCountry(room))
        .find(isFree);
      if (free) {
        L.DomUtil.setPosition(text, free.min.subtract(anchor).round());
        taken.push(free, box(anchor, [2, 2]));
      } else {
        labelLayer.removeLayer(marker);
      }
    }
  }
}
