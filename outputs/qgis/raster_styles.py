"""How QGIS paints and labels each GeoTIFF."""

from xml.etree.ElementTree import Element

import numpy as np

from outputs import colours
from outputs.legends import layer_unit
from outputs.qgis.elements import node, options, rgba
from outputs.results.folder import Results
from outputs.text.vocabulary import model_name
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number, phrase


def zone_labels(results: Results, lang: Lang) -> dict[int, str]:
    """Each zone's line in a legend: its number, and its model once the models have been ranked."""
    return {
        zone["zone"]: phrase("Zone {zone}", zone=zone["zone"]).text(lang)
        + (f" · {model_name(zone['model'], lang)}" if "model" in zone else "")
        for zone in results.summary["zones"]
    }


def raster_style(results: Results, layer: str, lang: Lang, month: int | None = None) -> list[Element]:
    """The style of a yearly raster, or of one band of a monthly one. All twelve months share a scale."""
    if layer == "zones":
        renderer = _zone_renderer(zone_labels(results, lang))
    else:
        scale = colours.scale(layer, results.summary["layers"][layer], monthly=month is not None)
        renderer = node(
            "rasterrenderer",
            node("rastershader", _shader(scale, layer_unit(results, layer).text(lang), lang)),
            type="singlebandpseudocolor",
            band=month or 1,
            classificationMin=scale.low,
            classificationMax=scale.high,
            opacity=1,
            alphaBand=-1,
        )
    return [node("pipe", renderer)]


def _zone_renderer(labels: dict[int, str]) -> Element:
    entries = (
        node("paletteEntry", value=zone, color=colours.zone_colour(zone), alpha=255, label=label)
        for zone, label in labels.items()
    )
    return node("rasterrenderer", node("colorPalette", *entries), type="paletted", band=1, opacity=1, alphaBand=-1)


def _shader(scale: colours.Scale, unit: str, lang: Lang) -> Element:
    def label(value: float, decimals: int) -> str:
        return f"{format_number(value, f'.{decimals}f', lang)} {unit}".strip()

    values = np.linspace(scale.low, scale.high, len(scale.colours)).round(9)
    items = (
        node("item", value=value, color=colour, alpha=255, label=label(value, scale.decimals + 1))
        for value, colour in zip(values, scale.colours, strict=True)
    )
    legend = node(
        "rampLegendSettings",
        useContinuousLegend=True,
        orientation=2,
        direction=0,
        minimumLabel=("≤ " if scale.open_below else "") + label(scale.low, scale.decimals),
        maximumLabel=("≥ " if scale.open_above else "") + label(scale.high, scale.decimals),
    )
    return node(
        "colorrampshader",
        _ramp(scale.colours),
        *items,
        legend,
        colorRampType="INTERPOLATED",
        classificationMode=1,
        clip=False,
        minimumValue=scale.low,
        maximumValue=scale.high,
        labelPrecision=scale.decimals + 1,
    )


def _ramp(stops: tuple[str, ...]) -> Element:
    """The source ramp, from which QGIS takes its colours when a user classifies the layer again."""
    inner = (f"{place / (len(stops) - 1)};{rgba(colour)}" for place, colour in enumerate(stops[1:-1], start=1))
    settings = options(color1=rgba(stops[0]), color2=rgba(stops[-1]), stops=":".join(inner), rampType="gradient")
    return node("colorramp", settings, type="gradient", name="[source]")
