// Words, numbers and elements. Strings only ever enter the page as text nodes.

const atlas = JSON.parse(document.getElementById("atlas").textContent);
const words = atlas.words;
const byId = (id) => document.getElementById(id);

function populate(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat(Infinity).filter((child) => child));
  return node;
}

const html = (tag, attributes, ...children) => populate(document.createElement(tag), attributes, children);

const svg = (tag, attributes, ...children) =>
  populate(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Values are isolated, so that an Arabic name does not reorder the sentence around it.
function sentence(template, values) {
  return template.split(/\{(\w+)\}/).map((part, place) => (place % 2 ? html("bdi", {}, String(values[part])) : part));
}

function number(value, decimals) {
  if (Number.isNaN(value)) return "–";
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return value.toLocaleString(document.documentElement.lang, digits);
}

function position({ lat, lng }) {
  const [north, south, east, west] = words.compass;
  const longitude = L.Util.wrapNum(lng, [-180, 180], true);
  const degrees = (value, positive, negative) => `${number(Math.abs(value), 3)}° ${value < 0 ? negative : positive}`;
  return `${degrees(lat, north, south)} · ${degrees(longitude, east, west)}`;
}

const periodName = (month) => (month ? atlas.months[month - 1] : words.yearlyMean);
const swatch = (colour, shape = "") => html("i", { class: `swatch ${shape}`, style: `background:${colour}` });
const badge = ({ kind, colour, rank }) => html("b", { class: `badge ${kind}`, style: `background:${colour}` }, String(rank));
const wanted = (name) => byId(`show-${name}`).checked;

const UNDECOMPOSED = { ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th", ə: "e", ɛ: "e", ɔ: "o" };

// A name as people type it: no accents, capitals, apostrophes or hyphens.
function folded(name) {
  const plain = name.toLowerCase().normalize("NFKD").replace(/[\p{M}'’‘ʻʼ`]/gu, "");
  return plain.replace(/[^a-z]/g, (letter) => UNDECOMPOSED[letter] ?? letter).replace(/[^\p{L}\p{N}]+/gu, " ").trim();
}
