"""The maps of the raster layers: the year, large or small, and the twelve months."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from outputs import colours
from outputs.figures.geography import Geography, Resampler
from outputs.figures.legend import LEFT_CM, Legend
from outputs.figures.panel import TOWN_MARKER, Panel
from outputs.figures.sheet import Sheet, painted
from outputs.figures.style import INK, MUTED, PAGE_WIDTH_CM, Drawing
from outputs.layers import LAYERS
from outputs.legends import ZONING_LAYERS, layer_unit
from outputs.results.folder import Results
from outputs.text.caveats import EXPLANATIONS, is_from_cells, is_largely_extrapolated
from outputs.text.vocabulary import RADIATION_SOURCES
from sunzone_base.arrays import Z_90
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, joined, phrase
from sunzone_base.months import MONTHS

MOST_NAMES = 40
LEADING_SITES = 5  # those on the report's first page

_LARGE_LAYERS = ("ghi", "pvout", "eligible", "ghi_uncertainty")
_MOST_TOWNS = 12
_MOST_NAMED_REGIONS = 60
_DENSE_GRID = 2000  # lines
_HATCH: dict[str, Any] = {"hatch": "////", "hatchcolor": "#7b8086", "hatch_linewidth": 0.3}
_OF_UNCERTAINTY = phrase(
    "The 90 % interval of yearly GHI: the darker, the less certain. The GeoTIFF ghi_uncertainty holds one standard "
    "deviation, which is this divided by 1.645."
)
_OF_SEVERAL_MODELS = phrase("Zones with different models can show here, though hardly on the other maps.")


def large_map(geography: Geography, lang: Lang, tallest_cm: float = 11.5) -> tuple[Panel, Legend]:
    """A map as wide as the page, and the legend on its right."""
    width_km, height_km = geography.size_km
    height = float(np.clip(13 * height_km / width_km, 8.5, tallest_cm))
    sheet = Sheet(PAGE_WIDTH_CM, height + 0.45, lang)
    panel = Panel(sheet, geography, (0.4, 0.4, LEFT_CM - 0.45, height + 0.4))
    panel.surroundings()
    panel.border()
    return panel, Legend(sheet, panel.frame[3])


def small_map_size_cm(geography: Geography) -> tuple[float, float]:
    """Two go side by side."""
    width_km, height_km = geography.size_km
    return (PAGE_WIDTH_CM - 0.6) / 2, float(np.clip(7.7 * height_km / width_km, 4, 6.2)) + 1.7


def marker_size(geography: Geography) -> float:
    """In points: smaller in a dense network."""
    return float(np.clip(42 / np.sqrt(len(geography.stations)), 1.1, 4.5))


def add_towns(panel: Panel, legend: Legend, most: int = _MOST_TOWNS) -> None:
    if len(panel.geography.towns):
        panel.towns(most)
        legend.mark(phrase("Town"), **TOWN_MARKER)


def layer_maps(geography: Geography, lang: Lang) -> Iterator[Drawing]:
    """A map of each layer that the run made, one of the sites, and one of GHI month by month."""
    results, large, small = geography.results, Resampler(geography, 1000), Resampler(geography, 520)
    for layer in results.layers:
        if layer not in ZONING_LAYERS:
            sheet = _small(small, layer, lang) if is_small(results, layer) else _large(large, layer, lang)
            yield Drawing(f"map_{layer}", sheet.figure, _caption(results, layer))
    if under_sites := _under_sites(results):
        yield _sites(large, under_sites, lang)
    yield _months(Resampler(geography, 300), lang)


def is_small(results: Results, layer: str) -> bool:
    """Whether a layer's own map is half a page wide. So is one that the map of the sites shows in large."""
    return layer not in _LARGE_LAYERS or layer == _under_sites(results)


def _under_sites(results: Results) -> str | None:
    """The layer on which the sites were ranked, if there are any."""
    if not results.summary.get("planning", {}).get("sites"):
        return None
    return "lcoe" if "lcoe" in results.layers else "pvout"


def _caption(results: Results, layer: str) -> Phrase:
    if layer == "ghi_uncertainty":
        return _OF_UNCERTAINTY
    several = layer == "clearsky_ghi" and len({zone["model"] for zone in results.summary["zones"]}) > 1
    return joined([EXPLANATIONS[layer], _OF_SEVERAL_MODELS]) if several else EXPLANATIONS[layer]


def _paint(panel: Panel, resampler: Resampler, layer: str) -> tuple[Phrase, colours.Scale]:
    """Gives the unit and the scale. Uncertainty is shown as everywhere in the report, by its 90 % interval."""
    results = resampler.geography.results
    values, statistics = resampler.read(results.raster(layer))[0], results.summary["layers"][layer]
    unit = layer_unit(results, layer)
    if layer == "ghi_uncertainty":
        values, unit = Z_90 * values, phrase("± %, 90 % interval")
        statistics = {end: Z_90 * statistics[end] for end in ("p2", "p98")}
    scale = colours.scale(layer, statistics)
    panel.picture(painted(values, scale))
    return unit, scale


def _painted_map(resampler: Resampler, layer: str, lang: Lang, tallest_cm: float = 11.5) -> tuple[Panel, Legend]:
    geography = resampler.geography
    panel, legend = large_map(geography, lang, tallest_cm)
    legend.colour_bar(LAYERS[layer].title, *_paint(panel, resampler, layer))
    if is_largely_extrapolated(geography.results) and layer != "eligible":
        panel.shape(geography.beyond_reach, 4.5, **_HATCH)
        words = phrase("Over {reach_km:,.0f} km from a station", **geography.results.summary["validation"])
        legend.area(words, fill=False, **_HATCH)
    return panel, legend


def _large(resampler: Resampler, layer: str, lang: Lang) -> Sheet:
    geography = resampler.geography
    # The map of GHI shares the first page with much else.
    panel, legend = _painted_map(resampler, layer, lang, 10 if layer == "ghi" else 11.5)
    if layer == "ghi_uncertainty":
        _numbered(panel, legend, geography.next_stations, colours.NEXT_STATION, phrase("Where to measure next"))
        add_towns(panel, legend, 6)
        _stations_by_source(panel, legend)
    else:
        if layer == "ghi":
            _numbered(panel, legend, geography.sites[:LEADING_SITES], colours.SITE, phrase("Best sites"))
        add_towns(panel, legend, 3 if layer == "eligible" else _MOST_TOWNS)
        _regions(panel, legend, named=layer == "eligible" or geography.towns.empty)
        if geography.regions.empty and geography.towns.empty and len(geography.stations) <= MOST_NAMES:
            _stations_by_source(panel, legend)
            panel.name_points(geography.stations[["x", "y"]].to_numpy(), geography.stations["station"])
    panel.name_neighbours()
    return panel.sheet


def _sites(resampler: Resampler, layer: str, lang: Lang) -> Drawing:
    panel, legend = _painted_map(resampler, layer, lang, tallest_cm=14)
    _numbered(panel, legend, resampler.geography.sites, colours.SITE, phrase("Site and its rank"))
    lines, substations = resampler.geography.power_grid
    if len(lines):
        panel.lines(lines, color=colours.POWER_LINE, linewidth=0.9 if len(lines) < _DENSE_GRID else 0.3)
        legend.line(phrase("Power line"), color=colours.POWER_LINE, linewidth=0.9)
    if len(substations):
        panel.points(substations, colours.POWER_LINE, 3.5 if len(substations) < _DENSE_GRID else 1, "^")
        legend.dot(phrase("Substation"), colours.POWER_LINE, 3.5, "^")
    add_towns(panel, legend)
    _regions(panel, legend, named=False)
    panel.name_neighbours()
    caption = phrase("The candidate sites, by rank. Each is far smaller than its marker.")
    return Drawing("map_sites", panel.sheet.figure, caption)


def _numbered(panel: Panel, legend: Legend, places: pd.DataFrame, colour: str, words: Phrase) -> None:
    if len(places):
        panel.number_places(places, colour)
        panel.sheet.numbers([legend.symbol], ["1"], colour)
        legend.entry(words)


def _regions(panel: Panel, legend: Legend, *, named: bool) -> None:
    regions = panel.geography.regions
    if len(regions):
        panel.region_borders()
        legend.line(phrase("Regions"), color=INK, alpha=0.55, linewidth=0.5)
    if named and 0 < len(regions) <= _MOST_NAMED_REGIONS:
        panel.name_areas(regions.geometry.to_numpy(), regions["region"], 7, style="italic", halo=True)


def _stations_by_source(panel: Panel, legend: Legend) -> None:
    stations = panel.geography.stations
    cells = is_from_cells(panel.geography.results)
    legend.title(phrase("Cells of NASA POWER") if cells else phrase("Stations’ radiation"), 7.5)
    fills = stations["radiation_source"].map(colours.source_colour)
    for fill in dict.fromkeys(map(colours.source_colour, RADIATION_SOURCES)):
        sources = stations.loc[fills == fill, "radiation_source"].unique()
        if len(sources):
            panel.stations(stations[fills == fill], fill, marker_size(panel.geography))
            legend.dot(RADIATION_SOURCES[sources[0]] if len(sources) == 1 else phrase("estimated"), fill)


def _small(resampler: Resampler, layer: str, lang: Lang) -> Sheet:
    width, height = small_map_size_cm(resampler.geography)
    sheet = Sheet(width, height, lang)
    sheet.text(0.4, height - 0.23, LAYERS[layer].title.text(lang), 9, weight="bold")
    panel = Panel(sheet, resampler.geography, (0.4, 1.2, width - 0.03, height - 0.5))
    panel.surroundings()
    panel.border(0.6)
    unit, scale = _paint(panel, resampler, layer)
    sheet.colour_bar(scale, (0.4, 0.42), 5.5, upright=False)
    sheet.text(6.2, 0.58, unit.text(lang), 7.5, color=MUTED)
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
