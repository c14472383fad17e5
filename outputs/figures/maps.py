"""The maps of the raster layers: the year, large or small, and the twelve months."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from outputs import colours
from outputs.figures.geography import Geography, Resampler
from outputs.figures.panel import Panel
from outputs.figures.sheet import HALO, Sheet, painted
from outputs.figures.style import INK, MUTED, PAGE_WIDTH_CM, Drawing
from outputs.layers import LAYERS
from outputs.results.folder import Results
from outputs.text.caveats import EXPLANATIONS, is_largely_extrapolated
from outputs.text.vocabulary import RADIATION_SOURCES
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase
from sunzone_base.months import MONTHS

LARGE_LAYERS = ("ghi", "pvout", "ghi_uncertainty")
SMALL_LAYERS = ("dni", "dif", "gti", "opta", "clearsky_ghi", "slope_gi")
LEGEND_X_CM, LEGEND_WIDTH_CM = 13.95, 3.0
MOST_NAMES = 40
_HATCH: dict[str, Any] = {"hatch": "////", "hatchcolor": "#7b8086", "hatch_linewidth": 0.3}

_OF_UNCERTAINTY = phrase(
    "Uncertainty of yearly GHI (one standard deviation), with the stations and the source of their radiation."
)
_OF_SEVERAL_MODELS = phrase(
    " Zones with different models can show here; the other maps take their level from the stations."
)


def large_map(geography: Geography, lang: Lang) -> Panel:
    """A map as wide as the page, with room for a legend on its right."""
    width_km, height_km = geography.size_km
    height = float(np.clip(13 * height_km / width_km, 8, 11.5))
    sheet = Sheet(PAGE_WIDTH_CM, height + 0.45, lang)
    panel = Panel(sheet, geography, (0.4, 0.4, LEGEND_X_CM - 0.45, height + 0.4))
    panel.surroundings(named=True)
    panel.border()
    return panel


def marker_size(geography: Geography) -> float:
    """In points: smaller in a dense network."""
    return float(np.clip(42 / np.sqrt(len(geography.stations)), 1.1, 4.5))


def layer_maps(geography: Geography, lang: Lang) -> Iterator[Drawing]:
    """A map of each layer that the run made, and one of GHI month by month."""
    large, small = Resampler(geography, 1000), Resampler(geography, 520)
    for layer in geography.results.layers:
        if layer in LARGE_LAYERS + SMALL_LAYERS:
            sheet = _large(large, layer, lang) if layer in LARGE_LAYERS else _small(small, layer, lang)
            yield Drawing(f"map_{layer}", sheet.figure, _caption(geography.results, layer))
    yield _months(Resampler(geography, 300), lang)


def _caption(results: Results, layer: str) -> Phrase:
    if layer == "ghi_uncertainty":
        return _OF_UNCERTAINTY
    several = layer == "clearsky_ghi" and len({zone["model"] for zone in results.summary["zones"]}) > 1
    return phrase("{a}{b}", a=EXPLANATIONS[layer], b=_OF_SEVERAL_MODELS if several else "")


def _paint(panel: Panel, resampler: Resampler, layer: str) -> colours.Scale:
    results = resampler.geography.results
    scale = colours.scale(layer, results.summary["layers"][layer])
    panel.picture(painted(resampler.read(results.raster(layer))[0], scale))
    return scale


def _large(resampler: Resampler, layer: str, lang: Lang) -> Sheet:
    geography = resampler.geography
    panel = large_map(geography, lang)
    sheet, scale = panel.sheet, _paint(panel, resampler, layer)
    top = sheet.paragraph(LEGEND_X_CM, panel.frame[3], LAYERS[layer].title.text(lang), LEGEND_WIDTH_CM, weight="bold")
    top = sheet.paragraph(LEGEND_X_CM, top, LAYERS[layer].unit.text(lang), LEGEND_WIDTH_CM, color=MUTED)
    length = min(4.6, 0.42 * top)
    sheet.colour_bar(scale, (LEGEND_X_CM, top - 0.35 - length), length, upright=True)
    below = top - 0.85 - length
    if is_largely_extrapolated(geography.results):
        below = _hatch_beyond_reach(panel, below)
    if layer == "ghi_uncertainty":
        _stations_by_source(panel, below)
    elif len(geography.regions):
        panel.region_borders()
        sheet.line([LEGEND_X_CM, LEGEND_X_CM + 0.32], [below - 0.18] * 2, color=INK, alpha=0.55, linewidth=0.5)
        sheet.text(LEGEND_X_CM + 0.47, below - 0.18, phrase("Regions").text(lang), 7.5, color=MUTED)
        if len(geography.regions) <= MOST_NAMES:
            panel.name_areas(geography.regions.geometry.to_numpy(), geography.regions["region"], 7, path_effects=HALO)
    elif len(geography.stations) <= MOST_NAMES:
        _stations_by_source(panel, below)
        panel.name_points(geography.stations[["x", "y"]].to_numpy(), geography.stations["station"])
    return sheet


def _hatch_beyond_reach(panel: Panel, top: float) -> float:
    """Hatch the land where the colours are an extrapolation. Gives the height at which the key ends."""
    sheet, validation = panel.sheet, panel.geography.results.summary["validation"]
    panel.shape(panel.geography.beyond_reach, 4.5, **_HATCH)
    sheet.axes.add_artist(Rectangle((LEGEND_X_CM, top - 0.34), 0.32, 0.32, fill=False, lw=0, **_HATCH))
    words = phrase("Over {reach_km:,.0f} km from a station", **validation)
    return sheet.paragraph(LEGEND_X_CM + 0.47, top, words.text(sheet.lang), 2.6, size=7.5, color=MUTED) - 0.2


def _stations_by_source(panel: Panel, top: float) -> None:
    """Draw the stations, and their key from `top` down."""
    sheet, stations = panel.sheet, panel.geography.stations
    title = phrase("Stations’ radiation").text(sheet.lang)
    top = sheet.paragraph(LEGEND_X_CM, top, title, LEGEND_WIDTH_CM - 0.2, size=7.5, weight="bold")
    fills = stations["radiation_source"].map(colours.source_colour)
    for fill in dict.fromkeys(map(colours.source_colour, RADIATION_SOURCES)):
        sources = stations.loc[fills == fill, "radiation_source"].unique()
        if len(sources):
            panel.stations(stations[fills == fill], fill, marker_size(panel.geography))
            words = RADIATION_SOURCES[sources[0]] if len(sources) == 1 else phrase("estimated")
            sheet.dots([LEGEND_X_CM + 0.16], [top - 0.18], fill)
            top = sheet.paragraph(LEGEND_X_CM + 0.47, top, words.text(sheet.lang), 2.6, size=7.5, color=MUTED)


def _small(resampler: Resampler, layer: str, lang: Lang) -> Sheet:
    width_km, height_km = resampler.geography.size_km
    width = (PAGE_WIDTH_CM - 0.6) / 2
    height = float(np.clip(7.7 * height_km / width_km, 4, 5.3))
    sheet = Sheet(width, height + 1.7, lang)
    sheet.text(0.4, height + 1.47, LAYERS[layer].title.text(lang), 9, weight="bold")
    panel = Panel(sheet, resampler.geography, (0.4, 1.2, width - 0.03, height + 1.2))
    panel.surroundings(named=False)
    panel.border(0.6)
    sheet.colour_bar(_paint(panel, resampler, layer), (0.4, 0.42), 5.5, upright=False)
    sheet.text(6.2, 0.58, LAYERS[layer].unit.text(lang), 7.5, color=MUTED)
    return sheet


def _months(resampler: Resampler, lang: Lang) -> Drawing:
    geography = resampler.geography
    width_km, height_km = geography.size_km
    columns = 6 if height_km > 1.3 * width_km else 4
    width = PAGE_WIDTH_CM / columns
    height = float(np.clip(width * height_km / width_km, 1.8, 5.4 if columns == 6 else 3.5)) + 0.4
    top = 12 // columns * height + 1.1
    sheet = Sheet(PAGE_WIDTH_CM, top, lang)
    scale = colours.scale("ghi", geography.results.summary["layers"]["ghi"], monthly=True)
    for number, values in enumerate(resampler.read(geography.results.raster("ghi", monthly=True))):
        row, column = divmod(number, columns)
        left, upper = column * width, top - row * height
        panel = Panel(sheet, geography, (left, upper - height, left + width, upper - 0.4))
        panel.picture(painted(values, scale))
        panel.border(0.4)
        sheet.text(left + width / 2, upper - 0.25, MONTHS[number].text(lang).capitalize(), ha="center", weight="bold")
    sheet.colour_bar(scale, (5, 0.42), 7, upright=False)
    sheet.text(12.3, 0.58, LAYERS["ghi"].unit.text(lang), 7.5, color=MUTED)
    panel.scale_bar(0.4, 0.42)
    caption = phrase("Global horizontal irradiation month by month, on one colour scale.")
    return Drawing("map_ghi_monthly", sheet.figure, caption)
