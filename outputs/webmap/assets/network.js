// Paints the power lines and substations. One canvas takes 100,000 segments where Leaflet's own lines would crawl.

const networkLayer = canvasLayer("network");
const MOST_SEGMENTS_CASED = 4000;
const MOST_SUBSTATIONS_LARGE = 300;
const projected = new Map();

// Columns packed by power_lines.py, as pixels of the world at zoom 0.
async function onWorld(packed) {
  if (!projected.has(packed)) {
    const { origin: [west, south], step } = atlas.network;
    const [columns, rows, penDown] = await Promise.all(packed.map(unpack));
    const x = Float64Array.from(columns, (column) => map.project([0, west + column * step], 0).x);
    const y = Float64Array.from(rows, (row) => map.project([south + row * step, 0], 0).y);
    projected.set(packed, { x, y, penDown });
  }
  return projected.get(packed);
}

function pathInView({ x, y, penDown }, view) {
  const scale = map.getZoomScale(map.getZoom(), 0);
  const [left, top, right, bottom] = [view.min.x, view.min.y, view.max.x, view.max.y].map((edge) => edge / scale);
  const path = new Path2D();
  let segments = 0;
  for (let index = 1, last = -1; index < x.length; index++) {
    const [x1, y1, x2, y2] = [x[index - 1], y[index - 1], x[index], y[index]];
    const beside = Math.max(x1, x2) < left || Math.min(x1, x2) > right;
    if (!penDown[index] || beside || Math.max(y1, y2) < top || Math.min(y1, y2) > bottom) continue;
    if (last !== index - 1) path.moveTo(x1 * scale - view.min.x, y1 * scale - view.min.y);
    path.lineTo(x2 * scale - view.min.x, y2 * scale - view.min.y);
    last = index;
    segments++;
  }
  return { path, segments };
}

async function drawNetwork() {
  const { classes, substations, colour } = atlas.network;
  const lines = await Promise.all(classes.map(({ paths }) => onWorld(paths)));
  const dots = substations && (await onWorld(substations));
  const padded = map.getPixelBounds().pad(0.2);
  const view = L.bounds(padded.min.floor(), padded.max.ceil());
  const [canvas, sharpness] = [networkLayer.getElement(), Math.min(devicePixelRatio, 2)];
  [canvas.width, canvas.height] = [view.getSize().x * sharpness, view.getSize().y * sharpness];
  const context = canvas.getContext("2d");
  context.scale(sharpness, sharpness);
  context.lineJoin = context.lineCap = "round";

  // A dense network is drawn thin, pale and without its white edge, or it would hide the map.
  const seen = lines.map((each, index) => ({ ...pathInView(each, view), width: classes[index].width }));
  const dense = seen.reduce((sum, { segments }) => sum + segments, 0) > MOST_SEGMENTS_CASED;
  const stroke = (style, widthOf) =>
    seen.forEach(({ path, width }) => Object.assign(context, { strokeStyle: style, lineWidth: widthOf(width) }).stroke(path));
  if (!dense) stroke("#fffc", (width) => width + 1.6);
  stroke(dense ? `${colour}a0` : colour, (width) => (dense ? width / 2 : width));

  if (dots) drawSubstations(context, dots, view, colour);
  networkLayer.setBounds(L.latLngBounds(map.unproject(view.min), map.unproject(view.max)));
}

function drawSubstations(context, { x, y }, view, colour) {
  const scale = map.getZoomScale(map.getZoom(), 0);
  const seen = Array.from(x, (_, index) => L.point(x[index] * scale, y[index] * scale)).filter((at) => view.contains(at));
  const squares = seen.length > MOST_SUBSTATIONS_LARGE ? [[colour, 2]] : [["#fff", 9], [colour, 6]];
  for (const [style, side] of squares) {
    context.fillStyle = style;
    for (const at of seen) context.fillRect(at.x - view.min.x - side / 2, at.y - view.min.y - side / 2, side, side);
  }
}
