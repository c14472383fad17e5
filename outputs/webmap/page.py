"""Assembles map.html. folium makes the Leaflet map and its layers; the scripts in assets/ make it answer.

folium passes what it renders through Jinja a second time, so it is given geometry only. Users' text reaches the page
as escaped JSON or escaped HTML, once, and the scripts only ever set it as text.
"""

import json
import re
from pathlib import Path
from typing import Any, cast

import folium
import jinja2
from xstatic.pkg import leaflet

from outputs.colours import INK, SITE
from outputs.results.folder import Results
from outputs.webmap.content import about, map_content, raster_content
from outputs.webmap.font import names_font
from outputs.webmap.words import WORDS
from sunzone_base.languages import Lang

_ASSETS = Path(__file__).parent / "assets"
_SCRIPTS = ("text", "data", "overlay", "network", "labels", "chart", "card", "legend", "search", "main")
_MOST_BYTES = 4_900_000
_FIXED_BYTES = 300_000  # Leaflet, the page's own scripts and words, and the rasters' scales
_COMPACT: dict[str, Any] = {"separators": (",", ":"), "allow_nan": False}

# OpenStreetMap's own servers refuse pages opened from a file, and CARTO's need a key.
_BASE_MAP = "OpenTopoMap"

_STYLES: dict[str, dict[str, Any]] = {
    "neighbours": {"color": "#cfccc4", "weight": 1, "fill_color": "#f3f1ec", "fill_opacity": 1},
    "regions": {"color": INK, "weight": 0.7, "opacity": 0.35, "fill": False},
    "zones": {"color": "#ffffff", "weight": 2, "opacity": 0.9, "fill_opacity": 0},
    "border": {"color": INK, "weight": 1.3, "fill": False},
    "sites": {"color": SITE, "weight": 2, "fill_color": "#ffffff", "fill_opacity": 0.35},
}


def write_web_map(results: Results, lang: Lang, folder: Path) -> None:
    """Write folder/map.html."""
    atlas, shapes = map_content(results, lang)
    panel = about(results, lang)
    names = [panel["title"], *(region["name"] for region in atlas["regions"]), *atlas["stations"]["name"]]
    font, drawn = names_font("".join([*names, *(town[0] for town in atlas["towns"])])), _folium_parts(shapes)
    used_bytes = _FIXED_BYTES + len(font) + len(drawn["script"]) + len(json.dumps([atlas, panel], **_COMPACT))
    atlas |= raster_content(results, lang, _MOST_BYTES - used_bytes)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_ASSETS), autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = _COMPACT
    page = environment.get_template("page.html").render(
        lang=lang,
        words={key: words.text(lang) for key, words in WORDS.items()},
        about=panel,
        names_font=font,
        atlas=atlas,
        folium=drawn,
        leaflet=_leaflet(),
        style=(_ASSETS / "page.css").read_text(encoding="utf-8"),
        scripts=[(_ASSETS / f"{name}.js").read_text(encoding="utf-8") for name in _SCRIPTS],
    )
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "map.html").write_text(page, encoding="utf-8", newline="\n")


def _folium_parts(shapes: dict[str, dict[str, Any]]) -> dict[str, str]:
    """folium's HTML and script, without its header, which would fetch libraries from the network."""
    leaflet_map = folium.Map(tiles=None, zoom_control=False, prefer_canvas=True, zoom_snap=0.1, zoom_delta=0.5)
    layers: dict[str, folium.map.Layer] = {"base": folium.TileLayer(_BASE_MAP, show=False)}
    for name, shape in shapes.items():
        layers[name] = folium.GeoJson(shape, show=False, pane=name, interactive=False, **_STYLES[name])
    for layer in layers.values():
        layer.add_to(leaflet_map)
    figure = cast(folium.Figure, leaflet_map.get_root())
    figure.render()
    parts = {"html": figure.html.render(), "script": figure.script.render()}
    # folium's random names would make every run's file differ.
    names = {leaflet_map.get_name(): "map"} | {layer.get_name(): f"{name}Layer" for name, layer in layers.items()}
    pattern = re.compile("|".join(names))
    return {part: pattern.sub(lambda found: names[found[0]], text) for part, text in parts.items()}


def _leaflet() -> dict[str, str]:
    """Leaflet's script and style, less their references to files that the page does not carry."""
    folder = Path(leaflet.BASE_DIR)
    return {
        "script": re.sub(r"//# sourceMappingURL=\S+", "", (folder / "leaflet.js").read_text(encoding="utf-8")),
        "style": re.sub(r"url\(images/[^)]*\)", "none", (folder / "leaflet.css").read_text(encoding="utf-8")),
    }
