"""Symbols, renderers and labels for vector layers, in QGIS's XML."""

from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from outputs.colours import INK
from outputs.qgis.elements import node, options, rgba

WHITE = "#ffffff"
CLEAR = rgba(WHITE, 0)

# QGIS's codes for label placement.
AROUND_POINT, HORIZONTAL = 0, 4


def fill(inside: str, outline: str, width_mm: float) -> Element:
    edge = {"outline_color": outline, "outline_width": width_mm, "joinstyle": "round"}
    return _symbol("fill", "SimpleFill", color=inside, **edge)


def line(colour: str, width_mm: float) -> Element:
    return _symbol("line", "SimpleLine", line_color=colour, line_width=width_mm, capstyle="round", joinstyle="round")


def marker(shape: str, size_mm: float, inside: str, outline: str, width_mm: float) -> Element:
    edge = {"outline_color": rgba(outline), "outline_width": width_mm}
    return _symbol("marker", "SimpleMarker", name=shape, size=size_mm, color=rgba(inside), **edge)


def at_centre(point: Element) -> Element:
    """A marker as the symbol of a polygon, which shows however small the polygon is."""
    symbol = _symbol("fill", "CentroidFill", point_on_surface=False, point_on_all_parts=False)
    symbol[0].append(point)
    return symbol


def stacked(lower: Element, upper: Element) -> Element:
    """One symbol over another, for all features at once: no line's casing cuts another line."""
    for layer in upper:
        layer.set("pass", "1")
    lower.extend(upper)
    return lower


def _symbol(kind: str, painter: str, **settings: object) -> Element:
    layer = node("layer", options(**settings), enabled=True, **{"class": painter})
    return node("symbol", layer, type=kind, name=0, alpha=1, clip_to_extent=True)


def single(symbol: Element) -> Element:
    return node("renderer-v2", node("symbols", symbol), type="singleSymbol")


def categorised(column: str, classes: Mapping[int, tuple[str, Element]] | Mapping[str, tuple[str, Element]]) -> Element:
    """A label and a symbol for each value of a column."""
    categories = (
        node("category", value=value, label=label, symbol=number, render="true")
        for number, (value, (label, _)) in enumerate(classes.items())
    )
    symbols = _numbered([symbol for _, symbol in classes.values()])
    return node("renderer-v2", node("categories", *categories), symbols, type="categorizedSymbol", attr=column)


def by_rules(rules: Sequence[tuple[str, str, Element]]) -> Element:
    """An expression, a label and a symbol for each kind of feature. A feature that meets none is not drawn."""
    entries = (
        node("rule", filter=expression, label=label, symbol=number, key=f"rule{number}")
        for number, (expression, label, _) in enumerate(rules)
    )
    symbols = _numbered([symbol for *_, symbol in rules])
    return node("renderer-v2", node("rules", *entries, key="rules"), symbols, type="RuleRenderer")


def _numbered(symbols: list[Element]) -> Element:
    for number, symbol in enumerate(symbols):
        symbol.set("name", str(number))
    return node("symbols", *symbols)


def labels(
    expression: str, font: dict[str, object], priority: int, placement: int = HORIZONTAL, from_scale: int = 0
) -> Element:
    """Plain text with a halo. With `from_scale`, it appears only on zooming in that far."""
    halo = node("text-buffer", bufferDraw=True, bufferSize=0.9, bufferColor=rgba(WHITE), bufferOpacity=0.9)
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
        node("placement", placement=placement, priority=priority, dist=1.6, distUnits="MM", centroidWhole=True),
        node(
            "rendering",
            drawLabels=True,
            obstacle=placement == AROUND_POINT,
            scaleVisibility=bool(from_scale),
            scaleMin=1,
            scaleMax=from_scale,
        ),
    )
    return node("labeling", settings, type="simple")
