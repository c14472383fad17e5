// Ties the controls to the map. `map` and the layers named …Layer come from folium's script.

const PANES = ["neighbours", "raster", "zones", "regions", "border", "network", "sites", "stations"];
const COARSE_POINTER = matchMedia("(pointer: coarse)").matches;
const HIT_RADIUS_PX = COARSE_POINTER ? 14 : 8;
const BADGE_RADIUS_PX = Math.max(HIT_RADIUS_PX, 11);
const TOWN_ZOOM = 8;
const pin = L.marker([0, 0], { icon: L.divIcon({ className: "pin", iconSize: [18, 18] }), interactive: false, keyboard: false, zIndexOffset: 3000 });
let picked = null;

function choice() {
  const layer = byId("layer").value;
  const month = hasMonths(layer) ? Number(document.querySelector("#months :checked").value) : 0;
  return { layer, month };
}

function scaleFor(layer, month) {
  if (!month) return atlas.rasters.year.layers[layer].scale;
  const { scale, monthScales } = atlas.rasters.months.layers[layer];
  return byId("same-colours").checked ? scale : monthScales[month - 1];
}

function styleZones(filled, opacity) {
  zonesLayer.setStyle(({ id }) => ({ fillColor: atlas.zones[id].colour, fillOpacity: filled ? opacity : 0 }));
}

function showLayers(layer) {
  const toggle = (part, on) => (on ? part.addTo(map) : part.remove());
  const opacity = wanted("base") ? 0.65 : 1;
  toggle(baseLayer, wanted("base"));
  toggle(neighboursLayer, !wanted("base"));
  toggle(zonesLayer, wanted("zones") || layer === "zones");
  toggle(regionsLayer, wanted("regions"));
  toggle(networkLayer, wanted("network"));
  toggle(sitesLayer, wanted("sites"));
  toggle(stationLayer, wanted("stations"));
  styleZones(layer === "zones", opacity);
  rasterLayer.setOpacity(opacity);
  if (!wanted("base")) byId("base-failed").hidden = true;
}

async function drawMap() {
  const { layer, month } = choice();
  const band = layer === "zones" ? null : await loadBand(layer, month);
  const scale = band && scaleFor(layer, month);
  drawRaster(band, scale);
  if (wanted("network")) await drawNetwork();
  sizeStations();
  drawLabels();
  byId("legend").replaceChildren(...(band ? rampLegend(layer, month, scale) : zoneLegend()));
}

async function drawCard() {
  const { layer, month } = choice();
  const parts = picked
    ? [
        picked.place && rankedCard(picked.place),
        picked.station && (await stationCard(picked.station, month)),
        await placeCard(picked.at, layer, month),
      ]
    : [];
  byId("card-body").replaceChildren(...parts.filter((part) => part));
  byId("card").hidden = !picked;
  if (picked) pin.setLatLng(picked.at).addTo(map).getElement().classList.toggle("wide", Boolean(picked.place));
  else pin.remove();
}

function applyChoice() {
  const { layer, month } = choice();
  byId("months").disabled = !hasMonths(layer);
  byId("same-colours-option").hidden = !month;
  byId("explanation").textContent = atlas.layers[layer].explanation;
  showLayers(layer);
  enqueue(drawMap);
  enqueue(drawCard);
}

// Unpacking is asynchronous; one step at a time keeps a slow old choice from overtaking a quick new one.
let queue = Promise.resolve();
let waiting = 0;

function enqueue(step) {
  waiting++;
  document.body.setAttribute("aria-busy", true);
  queue = queue.then(step).catch(console.error).then(() => document.body.setAttribute("aria-busy", --waiting > 0));
}

function keepPinClearOfCard() {
  if (!picked || !map.getBounds().contains(picked.at)) return;
  const [card, frame] = [byId("card"), map.getContainer()].map((part) => part.getBoundingClientRect());
  const below = card.width > 0.9 * frame.width;
  const covered = below ? [20, frame.bottom - card.top + 40] : [frame.right - card.left + 80, 20];
  map.panInside(picked.at, { paddingTopLeft: [20, SEARCH_BOX_PX[1] + 20], paddingBottomRight: covered, animate: false });
  byId("card-body").scrollTop = 0;
}

// What lies under a click: a ranked place, which is drawn on top, or else a station, or only the land.
function hitAt(latlng) {
  const within = (places, px) => {
    const nearest = nearestOf(latlng, places);
    return nearest && map.project(nearest.at).distanceTo(map.project(latlng)) <= px ? nearest : null;
  };
  const onSite = wanted("sites") && ranked.sites[featureAt(sitesLayer, latlng)];
  const place = onSite || within(shownRanked(), BADGE_RADIUS_PX);
  if (place) return { at: place.at, place };
  // In a dense network the dots are small, and a wide target would leave no land to click.
  const reach = Math.min(HIT_RADIUS_PX, 3 * stationLayer.getLayers()[0].getRadius());
  return { at: latlng, station: wanted("stations") && within(stations, reach) };
}

// From the search box or a list. A place outside the atlas is only reported, so the map is not lost from view.
function goTo({ at, station, place }) {
  if (place) byId(`show-${place.kind}`).checked = true;
  byId("more").classList.remove("open");
  if (borderLayer.getBounds().pad(0.3).contains(at)) {
    map.setView(at, Math.max(map.getZoom(), map.getMinZoom() + 2.5, TOWN_ZOOM), { animate: false });
    map.panBy([0, 0]); // a jump leaves Leaflet's outlines between pixels, and blurred
  }
  applyChoice();
  pick({ at, station, place });
}

function pick(what) {
  picked = what;
  byId("hint").hidden = true;
  enqueue(drawCard);
  if (what?.place) enqueue(drawLabels);
  enqueue(keepPinClearOfCard);
}

function setUpMap() {
  PANES.forEach((name, order) => (map.createPane(name).style.zIndex = 300 + order));
  const country = borderLayer.getBounds();
  const margin = map.getSize().x < 600 ? 10 : 36;
  map.fitBounds(country, { paddingTopLeft: [margin, SEARCH_BOX_PX[1] + 6], paddingBottomRight: [margin, margin], animate: false });
  map.setMinZoom(Math.max(map.getZoom() - 1, 0)).setMaxZoom(Math.max(map.getZoom() + 3, 13));
  L.control.zoom({ zoomInTitle: words.zoomIn, zoomOutTitle: words.zoomOut }).addTo(map);
  L.control.scale({ imperial: false, maxWidth: 130 }).addTo(map);
  map.attributionControl.setPrefix("Sunzone · folium · Leaflet · Natural Earth");
  for (const part of [rasterLayer, borderLayer, labelLayer]) part.addTo(map);
  map.on("moveend", () => enqueue(drawMap));
  map.on("click", ({ latlng }) => pick(hitAt(latlng)));
  baseLayer.on("tileerror", () => (byId("base-failed").hidden = false));
}

function setUpPanel() {
  byId("station-key").append(...stationKey());
  if (atlas.network) byId("network-key").append(...networkKey());
  for (const [kind, places] of Object.entries(ranked)) byId(`${kind}-list`)?.append(...rankedList(places, goTo));
  byId("rests-on")?.addEventListener("toggle", async ({ target }) => target.append(await backgroundChart()), { once: true });
  byId("panel").addEventListener("change", applyChoice);
  byId("close-card").addEventListener("click", () => pick(null));
  byId("open-more").addEventListener("click", () => byId("more").classList.add("open"));
  byId("close-more").addEventListener("click", () => byId("more").classList.remove("open"));
  document.addEventListener("keydown", ({ key }) => key === "Escape" && pick(null));
  // The legend's height changes the map's on a phone.
  new ResizeObserver(() => map.invalidateSize({ pan: false })).observe(map.getContainer());
}

if ("DecompressionStream" in window) {
  byId("old-browser").hidden = true;
  setUpMap();
  setUpPanel();
  setUpSearch(goTo);
  applyChoice();
}
