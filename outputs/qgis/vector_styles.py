"""How QGIS draws and labels the layers of the GeoPackage."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from outputs.colours import INK, NEXT_STATION, POWER_LINE, SITE, source_colour, zone_colour
from outputs.legends import UNKNOWN_KV, VOLTAGE_CLASSES
from outputs.qgis import symbols
from outputs.qgis.elements import node, rgba
from outputs.qgis.raster_styles import zone_labels
from outputs.qgis.symbols import AROUND_POINT, CLEAR, WHITE, fill, labels, marker, single, stacked
from outputs.results.folder import Results
from outputs.text.vocabulary import RADIATION_SOURCES, heading
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase

_MOST_STATIONS_ALWAYS_NAMED = 60
_CROWDED_NAMES_FROM_SCALE = 2_000_000
_BOLD: dict[str, object] = {"fontWeight": 75, "namedStyle": "Bold"}
_MM_PER_LINE_WIDTH = 0.27

# Towns are stored largest first. Twelve show when the whole layer is 200 mm across, and more on zooming in.
_TOWN_HAS_ROOM = '$id <= 12 * ({across_m:.0f} / 0.2 / @map_scale) ^ 2 OR "capital"'


def default_styles(results: Results, lang: Lang) -> dict[str, list[Element]]:
    """The style that each layer of the GeoPackage opens with, whether or not this atlas has the layer."""
    fills = {
        zone: (label, fill(rgba(zone_colour(zone)), rgba(WHITE), 0.4))
        for zone, label in zone_labels(results, lang).items()
    }
    return {
        "sites": [
            single(stacked(fill(rgba(SITE, 110), rgba(SITE), 0.4), symbols.at_centre(_pin("square", 2.6, SITE)))),
            _rank(SITE, priority=8),
        ],
        "next_stations": [single(_pin("diamond", 3.6, NEXT_STATION)), _rank(NEXT_STATION, priority=7)],
        "substations": [single(_pin("square", 2, POWER_LINE))],
        "power_lines": [_line_classes(lang)],
        "stations": _station_style(results, lang),
        "towns": _town_style(results, lang),
        "boundary": [single(fill(CLEAR, rgba(INK), 0.45))],
        "regions": [
            single(fill(CLEAR, rgba(INK, 110), 0.15)),
            labels('"region"', {"fontSize": 8, "fontItalic": True, "textColor": rgba("#454c54")}, priority=3),
        ],
        "zones": [symbols.categorised("zone", fills), _zone_names()],
    }


def zone_outline_style() -> list[Element]:
    """Zones as lines, to lie over a raster."""
    return [single(stacked(fill(CLEAR, rgba(INK, 70), 0.9), fill(CLEAR, rgba(WHITE), 0.5))), _zone_names()]


def towns_beside_stations(results: Results, style: list[Element]) -> list[Element]:
    """The towns' style for a map on which stations are named too: a name that they share is written once."""
    towns, stations = results.features("towns")["name"], results.table("stations")["station"]
    if len(stations) > _MOST_STATIONS_ALWAYS_NAMED:
        return style
    towns, stations = (
        names.str.casefold().str.normalize("NFKD").replace(r"\W", "", regex=True) for names in (towns, stations)
    )
    ids = ", ".join(map(str, [0, *towns.index[towns.isin(stations)] + 1]))
    return [_town_names(f'if($id IN ({ids}), NULL, "name")') if part.tag == "labeling" else part for part in style]


def field_names(columns: Iterable[str], lang: Lang) -> Element:
    """Headings with units for the attribute table."""
    aliases = (node("alias", field=column, name=heading(column, lang)) for column in columns)
    return node("aliases", *aliases)


def _station_style(results: Results, lang: Lang) -> list[Element]:
    counts = results.summary["radiation_sources"]
    crowded = sum(counts.values()) > _MOST_STATIONS_ALWAYS_NAMED
    markers = {
        source: (phrase("Radiation {how}", how=how).text(lang), _station_marker(source, 1.5 if crowded else 2.4))
        for source, how in RADIATION_SOURCES.items()
        if counts.get(source)
    }
    names = labels(
        '"station"', {"fontSize": 9}, 5 if crowded else 10, AROUND_POINT, _CROWDED_NAMES_FROM_SCALE * crowded
    )
    return [symbols.categorised("radiation_source", markers), names, node("previewExpression", '"station"')]


def _station_marker(source: str, size_mm: float) -> Element:
    inside = source_colour(source)
    shape, scale = ("triangle", 1.25) if source == "temperature" else ("circle", 1)
    return marker(shape, scale * size_mm, inside, WHITE if inside == INK else INK, size_mm / 8)


def _town_style(results: Results, lang: Lang) -> list[Element]:
    grid = results.summary["grid"]
    has_room = _TOWN_HAS_ROOM.format(across_m=1000 * grid["cell_size_km"] * max(grid["width"], grid["height"]))
    dots = symbols.by_rules([(has_room, phrase("Towns").text(lang), marker("square", 1.2, INK, WHITE, 0.15))])
    return [dots, _town_names('"name"'), node("previewExpression", '"name"')]


def _town_names(expression: str) -> Element:
    return labels(expression, {"fontSize": 7.5}, 4, AROUND_POINT)


def _line_classes(lang: Lang) -> Element:
    kv = f'coalesce("voltage_kv", {UNKNOWN_KV})'
    rules = []
    for each in VOLTAGE_CLASSES:
        width_mm = each.width * _MM_PER_LINE_WIDTH
        cased = stacked(symbols.line(rgba(WHITE, 200), width_mm + 0.4), symbols.line(rgba(POWER_LINE), width_mm))
        rules.append((f"{kv} >= {each.low_kv} AND {kv} < {each.high_kv}", each.label.text(lang), cased))
    return symbols.by_rules(rules)


def _pin(shape: str, size_mm: float, colour: str) -> Element:
    return marker(shape, size_mm, colour, WHITE, 0.35)


def _rank(colour: str, priority: int) -> Element:
    return labels('"rank"', {"fontSize": 10, "textColor": rgba(colour), **_BOLD}, priority, AROUND_POINT)


def _zone_names() -> Element:
    return labels("'Zone ' || \"zone\"", {"fontSize": 12, **_BOLD}, priority=6)
