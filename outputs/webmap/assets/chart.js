// The page's two charts.

// Twelve bars from zero, each with its value, and the chosen month picked out.
function monthChart(title, values, decimals, chosenMonth) {
  const [slot, floor, tallest] = [26, 86, 70];
  const highest = Math.max(...values.filter(Number.isFinite), 1e-9);
  const bars = values.map((value, index) => {
    const height = ((value || 0) / highest) * tallest;
    const middle = (index + 0.5) * slot;
    return svg(
      "g",
      { class: index + 1 === chosenMonth ? "chosen" : "", "data-value": value },
      svg("title", {}, `${atlas.months[index]} · ${number(value, decimals)}`),
      svg("rect", { x: middle - 10, y: floor - height, width: 20, height, rx: 2 }),
      svg("text", { x: middle, y: floor - height - 4 }, number(value, 1)),
      svg("text", { x: middle, y: floor + 13, class: "month" }, atlas.months[index][0].toUpperCase()),
    );
  });
  const drawing = svg("svg", { viewBox: `0 0 ${12 * slot} ${floor + 16}`, role: "img" }, bars);
  return html("figure", { class: "chart" }, html("figcaption", {}, title), drawing);
}

// The stations that have radiation or sunshine of their own, against the background. Others take their level from it.
async function backgroundChart() {
  const pair = async (station) => {
    const [own] = await stationValues(atlas.stations.variables[0], station.index);
    return { ...station, own, background: await backgroundAt(station.index) };
  };
  const judges = stations.filter(({ source }) => source !== "temperature" && source !== "none");
  const pairs = (await Promise.all(judges.map(pair))).filter(({ own, background }) => own + background > 0);
  if (!pairs.length) return "";

  const values = pairs.flatMap(({ own, background }) => [own, background]);
  const [least, most] = [Math.min(...values) - 0.03, Math.max(...values) + 0.03];
  const step = [0.1, 0.2, 0.5, 1, 2].find((each) => (most - least) / each <= 4) ?? 5;
  const [first, last] = [Math.floor(least / step), Math.ceil(most / step)];
  const [left, floor, width, height] = [42, 178, 250, 170];
  const share = (value) => (value / step - first) / (last - first);
  const [x, y] = [(value) => left + share(value) * width, (value) => floor - share(value) * height];
  const tick = (value) => [
    svg("path", { class: "grid", d: `M${left} ${y(value)}h${width}M${x(value)} ${floor}v${-height}` }),
    svg("text", { x: x(value), y: floor + 13, class: "month" }, number(value, 1)),
    svg("text", { x: left - 13, y: y(value) + 3, class: "month" }, number(value, 1)),
  ];
  const dot = ({ name, own, background, colour }) =>
    svg(
      "circle",
      { cx: x(background), cy: y(own), r: pairs.length > 60 ? 1.8 : 3.5, fill: colour, "data-pair": [background, own] },
      svg("title", {}, `${name} · ${number(own, 2)} / ${number(background, 2)}`),
    );
  const drawing = svg(
    "svg",
    { viewBox: `0 0 ${left + width + 14} ${floor + 30}`, role: "img", "aria-label": words.against },
    Array.from({ length: last - first + 1 }, (_, index) => tick((first + index) * step)),
    svg("path", { class: "equal", d: `M${left} ${floor}l${width} ${-height}` }),
    pairs.map(dot),
    svg("text", { x: left + width / 2, y: floor + 27 }, words.background),
    svg("text", { transform: `translate(10 ${floor - height / 2}) rotate(-90)` }, words.stations),
  );
  return html("figure", { class: "chart" }, html("figcaption", {}, words.against), drawing);
}
