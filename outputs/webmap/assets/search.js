// The search box: towns, stations, regions and sites by name, and any place by its coordinates.

const MOST_MATCHES = 7;
let gazetteer = null;

function namedPlaces() {
  const entries = [
    ...towns.map(({ name, at }) => ({ name, at, what: words.town, town: true })),
    ...atlas.regions.map(({ name, at }) => ({ name, at: L.latLng(at), what: words.region })),
    ...stations.map((station) => ({ name: station.name, at: station.at, what: words.station, station })),
    ...Object.values(ranked).flat().map((place) => ({ name: place.name, at: place.at, what: place.near, place })),
  ];
  return entries.map((entry) => ({ ...entry, key: folded(entry.name) }));
}

// Whole names come first, then beginnings of names, of words, and anything else; large towns before small ones.
function byName(text) {
  const typed = folded(text);
  const tests = [
    (key) => key === typed,
    (key) => key.startsWith(typed),
    (key) => key.includes(` ${typed}`),
    (key) => key.replaceAll(" ", "").includes(typed.replaceAll(" ", "")),
  ];
  gazetteer ??= namedPlaces();
  return typed ? [...new Set(tests.flatMap((test) => gazetteer.filter(({ key }) => test(key))))] : [];
}

// Two angles, each in degrees or in degrees, minutes and seconds, with a sign or a letter before or after it.
function twoAngles(text) {
  const compass = `NSEW${words.compass}`;
  const plain = text.toUpperCase().replace(/[−–]/g, "-").replace(/[()[\]·]/g, " ").trim();
  const [digits, letter] = [String.raw`(\d+(?:\.\d+)?)`, `([${compass}])`];
  const marked = String.raw`${digits}(?:\s*[°º](?:\s*${digits}\s*['′’](?:\s*${digits}\s*(?:["″”]|'')?)?)?)?`;
  const spaced = String.raw`${digits}[°º\s]*(?:[°º\s]${digits}['′’\s]*(?:['′’\s]${digits}["″”']*)?)?`;
  const forms = [String.raw`([-+]?)${marked}()`, String.raw`()${spaced}\s*${letter}`, String.raw`${letter}\s*${spaced}()`];
  for (const [index, form] of forms.entries()) {
    const found = plain.match(new RegExp(String.raw`^${form}[\s,;/]${index ? "*" : "+"}${form}$`));
    if (!found) continue;
    return [found.slice(1, 6), found.slice(6)].map(([before, degrees, minutes = 0, seconds = 0, after]) => {
      const side = compass.indexOf(before + after || "?") % 4;
      const size = minutes < 60 && seconds < 60 ? Number(degrees) + minutes / 60 + seconds / 3600 : NaN;
      return { value: before === "-" || side === 1 || side === 3 ? -size : size, side };
    });
  }
  return null;
}

// Latitude comes first. The other order is taken where only it falls in the country.
function byCoordinates(text) {
  // Commas part the two angles or, failing that, are decimal marks.
  const angles = twoAngles(text) ?? twoAngles(text.replace(/(\d),(?=\d)/g, "$1."));
  if (!angles) return [];
  const [west, , east] = atlas.locator.bounds;
  const middle = (west + east) / 2;
  const readings = [angles, [angles[1], angles[0]]]
    .filter(([lat, lng]) => lat.side < 2 && (lng.side < 0 || lng.side >= 2))
    .filter(([lat, lng]) => Math.abs(lat.value) <= 90 && Math.abs(lng.value) <= 360)
    .map(([lat, lng]) => L.latLng(lat.value, L.Util.wrapNum(lng.value, [middle - 180, middle + 180])));
  const inside = readings.filter(inCountry);
  return (inside.length ? inside : readings).slice(0, 1).map((at) => ({ name: position(at), at, what: "" }));
}

function setUpSearch(goTo) {
  const [form, input, list] = ["search", "search-text", "matches"].map(byId);
  let [matches, active] = [[], 0];

  function show(found) {
    [matches, active] = [found, 0];
    const option = (match, index) => {
      const region = match.town && atlas.regions[featureAt(regionsLayer, match.at)];
      const parts = [html("bdi", {}, match.name), html("small", {}, region ? region.name : match.what)];
      const item = html("li", { role: "option", id: `match-${index}` }, parts);
      item.addEventListener("click", () => choose(match));
      return item;
    };
    list.replaceChildren(...matches.map(option));
    list.hidden = !matches.length;
    byId("not-found").hidden = true;
    input.setAttribute("aria-expanded", matches.length > 0);
    highlight(0);
  }

  function highlight(step) {
    active = (active + step + matches.length) % Math.max(matches.length, 1);
    [...list.children].forEach((item, index) => item.setAttribute("aria-selected", index === active));
    if (matches.length) input.setAttribute("aria-activedescendant", `match-${active}`);
    else input.removeAttribute("aria-activedescendant");
  }

  function search() {
    show([...byCoordinates(input.value), ...byName(input.value)].slice(0, MOST_MATCHES));
    const { lat, lng } = borderLayer.getBounds().getCenter().wrap();
    byId("not-found").replaceChildren(...sentence(words.notFound, { example: `${lat.toFixed(2)}, ${lng.toFixed(2)}` }));
    byId("not-found").hidden = matches.length > 0 || !input.value.trim();
  }

  function choose(match) {
    input.value = match.name;
    show([]);
    // A phone's keyboard would cover the card.
    if (COARSE_POINTER) input.blur();
    goTo(match);
  }

  input.addEventListener("input", search);
  input.addEventListener("focus", () => input.select());
  input.addEventListener("blur", () => show([]));
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      if (matches.length) highlight(step);
      else search();
    } else if (event.key === "Escape" && matches.length) {
      event.preventDefault();
      event.stopPropagation();
      show([]);
    }
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!matches.length) search();
    if (matches.length) choose(matches[active]);
  });
  form.hidden = false;
}
