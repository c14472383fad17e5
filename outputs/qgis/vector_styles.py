"""How QGIS draws and labels the layers of the GeoPackage."""

from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element

from outputs.colours import INK, source_colour, zone_colour
from outputs.qgis.elements import node, options, rgba
from outputs.qgis.raster_styles import zone_labels
from outputs.results.folder import Results
from outputs.text.vocabulary import RADIATION_SOURCES, heading, term
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase

_WHITE = "#ffffff"
_CLEAR = rgba(_WHITE, 0)
_MOST_STATIONS_ALWAYS_NAMED = 60
_CROWDED_NAMES_FROM_SCALE = 2_000_000

# QGIS's codes for label placement.
_AROUND_POINT, _HORIZONTAL = 0, 4


def default_styles(results: Results, lang: Lang) -> dict[str, list[Element]]:
    """The style that each layer of the GeoPackage opens with."""
    fills = {
        zone: (label, _fill(rgba(zone_colour(zone)), rgba(_WHITE), 0.4))
        for zone, label in zone_labels(results, lang).items()
    }
    return {
        "stations": _station_style(results, lang),
        "boundary": [_single(_fill(_CLEAR, rgba(INK), 0.45))],
        "regions": [
            _single(_fill(_CLEAR, rgba(INK, 110), 0.15)),
            _labels('"region"', {"fontSize": 8, "fontItalic": True, "textColor": rgba("#454c54")}, priority=3),
        ],
        "zones": [_categorised("zone", fills), _zone_names()],
    }


def zone_outline_style() -> list[Element]:
    """Zones as lines, to lie over a raster."""
    cased = _fill(_CLEAR, rgba(INK, 70), 0.9)
    cased.extend(_fill(_CLEAR, rgba(_WHITE), 0.5))
    return [_single(cased), _zone_names()]


def field_names(columns: Iterable[str], lang: Lang) -> Element:
    """Headings with units for the attribute table."""
    aliases = (node("alias", field=column, name=heading(column, lang)) for column in columns)
    return node("aliases", *aliases)


def _station_style(results: Results, lang: Lang) -> list[Element]:
    counts = results.summary["radiation_sources"]
    prefix = phrase("Radiation").text(lang) + " "
    crowded = sum(counts.values()) > _MOST_STATIONS_ALWAYS_NAMED
    markers = {
        source: (prefix + term(RADIATION_SOURCES, source, lang), _marker(source, 1.5 if crowded else 2.4))
        for source in RADIATION_SOURCES
        if counts.get(source)
    }
    names = _labels('"station"', {"fontSize": 9}, priority=8, placement=_AROUND_POINT, crowded=crowded)
    return [_categorised("radiation_source", markers), names, node("previewExpression", '"station"')]


def _zone_names() -> Element:
    return _labels("'Zone ' || \"zone\"", {"fontSize": 12, "fontWeight": 75, "namedStyle": "Bold"}, priority=6)


def _symbol(kind: str, painter: str, **settings: object) -> Element:
    layer = node("layer", options(**settings), enabled=True, **{"class": painter})
    return node("symbol", layer, type=kind, name=0, alpha=1, clip_to_extent=True)


def _fill(inside: str, outline: str, width_mm: float) -> Element:
    edge = {"outline_color": outline, "outline_width": width_mm, "joinstyle": "round"}
    return _symbol("fill", "SimpleFill", color=inside, **edge)


def _marker(source: str, size_mm: float) -> Element:
    fill = source_colour(source)
    shape = (
        {"name": "triangle", "size": 1.25 * size_mm} if source == "temperature" else {"name": "circle", "size": size_mm}
    )
    outline = rgba(_WHITE if fill == INK else INK)
    return _symbol(
        "marker", "SimpleMarker", color=rgba(fill), outline_color=outline, outline_width=size_mm / 8, **shape
    )


def _single(symbol: Element) -> Element:
    return node("renderer-v2", node("symbols", symbol), type="singleSymbol")


def _categorised(
    column: str, classes: Mapping[int, tuple[str, Element]] | Mapping[str, tuple[str, Element]]
) -> Element:
    categories, symbols = node("categories"), node("symbols")
    for number, (value, (label, symbol)) in enumerate(classes.items()):
        categories.append(node("category", value=value, label=label, symbol=number, render="true"))
        symbol.set("name", str(number))
        symbols.append(symbol)
    return node("renderer-v2", categories, symbols, type="categorizedSymbol", attr=column)


def _labels(
    expression: str, font: dict[str, object], priority: int, placement: int = _HORIZONTAL, crowded: bool = False
) -> Element:
    halo = node("text-buffer", bufferDraw=True, bufferSize=0.9, bufferColor=rgba(_WHITE), bufferOpacity=0.9)
    font = {
        "fontFamily": "Arial",
        "fontWeight": 50,
        "fontSizeUnit": "Point",
        "textColor": rgba(INK),
        "textOpacity": 1,
    } | font
    settings = node(
        "settings",
        node("text-style", halo, fieldName=expression, isExpression=True, allowHtml=False, **font),
        node("placement", placement=placement, priority=priority, dist=1.6, distUnits="MM"),
        node(
            "rendering",
            drawLabels=True,
            obstacle=placement == _AROUND_POINT,
            scaleVisibility=crowded,
            scaleMin=1,
            scaleMax=_CROWDED_NAMES_FROM_SCALE,
        ),
    )
    return node("labeling", settings, type="simple")
