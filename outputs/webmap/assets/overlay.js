// Paints a band over the map. Each pixel is traced back to its own cell, so the picture is in the right place at
// any zoom and in any CRS, and it always agrees with a click.

const SHADES = 256;

function shadesOf({ colours }) {
  const stops = colours.map((colour) => [1, 3, 5].map((start) => parseInt(colour.slice(start, start + 2), 16)));
  const bytes = new Uint8ClampedArray(SHADES * 4).fill(255);
  for (let shade = 0; shade < SHADES; shade++) {
    const along = (shade / (SHADES - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(along), stops.length - 2);
    const blend = (start, channel) => start + (stops[below + 1][channel] - start) * (along - below);
    bytes.set(stops[below].map(blend), shade * 4);
  }
  return new Uint32Array(bytes.buffer);
}

function paint(image, corner, band, scale) {
  const pixels = new Uint32Array(image.data.buffer);
  const shades = shadesOf(scale);
  const low = scale.low * 10 ** band.decimals;
  const shadesPerUnit = (SHADES - 1) / (scale.high * 10 ** band.decimals - low);
  const centre = (x, y) => map.unproject(corner.add([x + 0.5, y + 0.5]));
  const longitudes = Float64Array.from({ length: image.width }, (_, x) => centre(x, 0).lng);
  for (let y = 0; y < image.height; y++) {
    const locate = locateAlong(band, centre(0, y).lat);
    for (let x = 0; x < image.width; x++) {
      const { column, row } = locate(longitudes[x]);
      const value = nearestValue(band, column, row);
      if (value === MISSING) continue;
      const shade = Math.min(Math.max(Math.round((value - low) * shadesPerUnit), 0), SHADES - 1);
      pixels[y * image.width + x] = shades[shade];
    }
  }
}

function cutToBorder(context, corner) {
  context.beginPath();
  for (const ring of borderLayer.getLayers().flatMap(({ feature }) => ringsOf(feature.geometry))) {
    ring.forEach(([lng, lat], index) => {
      const { x, y } = map.project([lat, lng]).subtract(corner);
      context[index ? "lineTo" : "moveTo"](x, y);
    });
  }
  context.globalCompositeOperation = "destination-in";
  context.fill("evenodd");
}

// Leaflet's SVG overlay places and animates whatever element it is given.
const canvasLayer = (pane) => L.svgOverlay(html("canvas", { id: pane }), borderLayer.getBounds(), { pane });
const rasterLayer = canvasLayer("raster");

function drawRaster(band, scale) {
  const canvas = rasterLayer.getElement();
  const view = map.getPixelBounds().pad(0.2);
  const country = borderLayer.getBounds();
  const [first, last] = [map.project(country.getNorthWest()), map.project(country.getSouthEast())];
  const corner = L.point(Math.max(view.min.x, first.x), Math.max(view.min.y, first.y)).floor();
  const end = L.point(Math.min(view.max.x, last.x), Math.min(view.max.y, last.y)).ceil();
  canvas.width = Math.max(end.x - corner.x, 1);
  canvas.height = Math.max(end.y - corner.y, 1);
  if (!band) return;
  const context = canvas.getContext("2d");
  const image = context.createImageData(canvas.width, canvas.height);
  paint(image, corner, band, scale);
  context.putImageData(image, 0, 0);
  cutToBorder(context, corner);
  rasterLayer.setBounds(L.latLngBounds(map.unproject(corner), map.unproject(corner.add([image.width, image.height]))));
}
