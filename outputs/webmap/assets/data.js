// The rasters: unpacking them, and finding the cell of a place. Month 0 is the year.

const MISSING = -32768;

// The reverse of `pack` in packing.py.
async function unpack(text) {
  const packed = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const values = new Int16Array(bytes.length / 2);
  for (let index = 0, previous = 0; index < values.length; index++) {
    const folded = bytes[index] | (bytes[values.length + index] << 8);
    values[index] = previous + ((folded >> 1) ^ -(folded & 1));
    previous = values[index];
  }
  return values;
}

const unpacked = new Map();

function unpackOnce(text) {
  if (!unpacked.has(text)) unpacked.set(text, unpack(text));
  return unpacked.get(text);
}

const scaled = (whole, decimals) => (whole === MISSING ? NaN : whole / 10 ** decimals);
const hasMonths = (layer) => layer in atlas.rasters.months.layers;

async function loadBand(layer, month) {
  const { shape: [height, width], span, layers } = month ? atlas.rasters.months : atlas.rasters.year;
  const values = await unpackOnce(layers[layer].bands[month ? month - 1 : 0]);
  return { width, height, span, values, decimals: layers[layer].decimals };
}

// For one latitude, a function from longitude to the band's column and row, with their fractions.
function locateAlong(band, latitude) {
  const { bounds: [west, south, east, north], nodes, across, down } = atlas.locator;
  const last = nodes - 1;
  const y = ((latitude - south) / (north - south)) * last;
  const below = Math.min(Math.max(Math.floor(y), 0), last - 1);
  const onParallel = (shares, cells) =>
    Float64Array.from({ length: nodes }, (_, node) => {
      const start = shares[below * nodes + node];
      return (start + (shares[(below + 1) * nodes + node] - start) * (y - below)) * cells;
    });
  const columns = onParallel(across, band.span[1]);
  const rows = onParallel(down, band.span[0]);
  const place = { column: 0, row: 0 };
  return (longitude) => {
    const x = ((longitude - west) / (east - west)) * last;
    const before = Math.min(Math.max(Math.floor(x), 0), last - 1);
    place.column = columns[before] + (columns[before + 1] - columns[before]) * (x - before);
    place.row = rows[before] + (rows[before + 1] - rows[before]) * (x - before);
    return place;
  };
}

function cellValue(band, column, row) {
  const inside = column >= 0 && row >= 0 && column < band.width && row < band.height;
  return inside ? band.values[Math.floor(row) * band.width + Math.floor(column)] : MISSING;
}

// A cell whose centre lies abroad or at sea is empty, though part of it may be in the country. That part is
// given the nearest of the eight cells around it.
function nearestValue(band, column, row) {
  let value = cellValue(band, column, row);
  if (value !== MISSING) return value;
  let least = Infinity;
  for (let y = Math.floor(row) - 0.5; y < Math.floor(row) + 2; y++) {
    for (let x = Math.floor(column) - 0.5; x < Math.floor(column) + 2; x++) {
      const candidate = cellValue(band, x, y);
      if (candidate === MISSING) continue;
      const distance = (x - column) ** 2 + (y - row) ** 2;
      if (distance < least) {
        least = distance;
        value = candidate;
      }
    }
  }
  return value;
}

async function valueAt(layer, month, latlng, pick = nearestValue) {
  const band = await loadBand(layer, month);
  const { column, row } = locateAlong(band, latlng.lat)(latlng.lng);
  return scaled(pick(band, column, row), band.decimals);
}

function ringsOf({ type, coordinates }) {
  return type === "Polygon" ? coordinates : coordinates.flat();
}

// The number of the feature that holds a place, by the even-odd rule; undefined if none does.
function featureAt(layer, { lat, lng }) {
  const holds = ({ feature }) => {
    let inside = false;
    for (const ring of ringsOf(feature.geometry)) {
      for (let index = 1; index < ring.length; index++) {
        const [[x1, y1], [x2, y2]] = [ring[index - 1], ring[index]];
        if (y1 > lat !== y2 > lat && lng < x1 + ((x2 - x1) * (lat - y1)) / (y2 - y1)) inside = !inside;
      }
    }
    return inside;
  };
  return layer.getLayers().find(holds)?.feature.id;
}

const stations = atlas.stations.name.map((name, index) => ({
  index,
  name,
  at: L.latLng(atlas.stations.lat[index], atlas.stations.lon[index]),
  elevation: atlas.stations.elevation[index],
  zone: atlas.stations.zone[index],
  source: atlas.stations.source[index],
  ...atlas.stations.sources[atlas.stations.source[index]],
}));

const towns = atlas.towns.map(([name, ...at]) => ({ name, at: L.latLng(at) }));

// The sites and the next stations, best first.
const ranked = Object.fromEntries(
  Object.entries(atlas.ranked).map(([kind, { places, ...shared }]) => [
    kind,
    places.map((place) => ({ ...place, ...shared, kind, at: L.latLng(place.at) })),
  ]),
);

function nearestOf(latlng, candidates) {
  let nearest = null;
  for (const place of candidates) {
    const km = latlng.distanceTo(place.at) / 1000;
    if (!nearest || km < nearest.km) nearest = { ...place, km };
  }
  return nearest;
}

const inCountry = (latlng) => featureAt(borderLayer, latlng) !== undefined;

// Each station's value of a variable over the year, and then its months.
async function stationValues({ values, decimals }, index) {
  const own = (await unpackOnce(values)).subarray(13 * index, 13 * (index + 1));
  return Array.from(own, (whole) => scaled(whole, decimals));
}

async function backgroundAt(index) {
  return atlas.stations.background ? scaled((await unpackOnce(atlas.stations.background))[index], 2) : NaN;
}
