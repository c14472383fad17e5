"""The zones: their map, what sets them apart, why that many, and each parameter's own zoning."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import shapely
from matplotlib.axes import Axes

from outputs.colours import Scale, zone_colour
from outputs.figures.geography import Geography
from outputs.figures.legend import LEFT_CM, Legend
from outputs.figures.maps import MOST_NAMES, add_towns, large_map, marker_size
from outputs.figures.panel import Panel
from outputs.figures.sheet import Sheet
from outputs.figures.style import INK, MUTED, NAVY, PAGE_WIDTH_CM, Drawing, LocalTicks, new_figure, place_axes
from outputs.results.folder import Results
from outputs.text.caveats import is_from_cells
from outputs.text.vocabulary import PARAMETER_COLUMNS, PARAMETERS, heading, model_name
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number, phrase, phrase_in

_MOST_DOTS = 1200
_BLUES = ("#dfeaf2", "#84b1d2", "#2f6a99")
_SHORT = {"tmax": phrase_in("short", "Maximum temperature")}


def zone_figures(geography: Geography, lang: Lang) -> Iterator[Drawing]:
    """With a single zone there is nothing to compare, and only its map is drawn."""
    yield _zone_map(geography, lang)
    if geography.results.summary["zoning"]["count"] > 1:
        yield _how_found(geography.results, lang)
        yield _by_parameter(geography, lang)


def _zone_map(geography: Geography, lang: Lang) -> Drawing:
    panel, legend = large_map(geography, lang)
    for zone, shape in zip(geography.zones["zone"], geography.zones.geometry, strict=True):
        panel.shape(shape, 3, fc=zone_colour(zone), alpha=0.8, ec="white", lw=0.6)
    for zone, members in geography.stations.groupby("zone"):
        panel.stations(members, zone_colour(zone), marker_size(geography))
    _zone_key(legend, geography.results)
    if len(geography.stations) <= MOST_NAMES and not is_from_cells(geography.results):
        panel.name_points(geography.stations[["x", "y"]].to_numpy(), geography.stations["station"])
    else:
        add_towns(panel, legend)
    panel.name_neighbours()
    caption = phrase("The climatic zones, numbered by rising radiation, and their stations.")
    if geography.results.summary["zoning"]["count"] == 1:
        caption = phrase("The single zone and its stations.")
    return Drawing("map_zones", panel.sheet.figure, caption)


def _zone_key(legend: Legend, results: Results) -> None:
    sheet, zones = legend.sheet, results.summary["zones"]
    with_models = 1.25 * len(zones) < legend.top - 1.5
    legend.title(phrase("Zones and models") if with_models else phrase("Zones"))
    legend.top -= 0.15
    pitch = min(0.42, (legend.top - 1.1) / len(zones))
    for zone in zones:
        top = legend.top
        sheet.boxes([(LEFT_CM, top - 0.85 * pitch, LEFT_CM + 0.32, top - 0.04)], [zone_colour(zone["zone"])])
        sheet.text(LEFT_CM + 0.47, top - pitch / 2, f"Zone {zone['zone']}")
        legend.top -= pitch
        if with_models:
            legend.entry(model_name(zone["model"], sheet.lang))
    legend.dot(phrase("Cells of NASA POWER") if is_from_cells(results) else phrase("Station"), "white")


def _how_found(results: Results, lang: Lang) -> Drawing:
    figure = new_figure(PAGE_WIDTH_CM, 5.6)
    _departures(place_axes(figure, 1.0, 1.0, 10.6, 4.0), results, lang)
    _silhouettes(place_axes(figure, 12.5, 1.0, 4.4, 4.0), results.summary["zoning"], lang)
    caption = phrase(
        "Left: the stations, coloured by zone, on each parameter that counted. Right: how cleanly each number of zones "
        "separates them (mean silhouette, 1 at best); the number used is dark."
    )
    return Drawing("zoning", figure, caption)


def _departures(axes: Axes, results: Results, lang: Lang) -> None:
    zoning, stations = results.summary["zoning"], results.table("stations")
    stations = stations.iloc[:: len(stations) // _MOST_DOTS + 1]
    names = list(zoning["weights"])
    means, divisors = (np.array([zoning[key][name] for name in names]) for key in ("means", "divisors"))
    size = float(np.clip(30 / np.sqrt(len(stations)), 1.5, 4.5))
    for zone, members in stations.groupby("zone"):
        departure = 100 * (members[[PARAMETER_COLUMNS[name] for name in names]].to_numpy(float) - means) / divisors
        spread = np.linspace(-0.3, 0.3, len(members) + 2)[1:-1, None]
        x = np.arange(len(names)) + 0.7 * ((zone - 0.5 + spread) / zoning["count"] - 0.5)
        axes.plot(
            x.ravel(),
            departure.ravel(),
            "o",
            ms=size,
            mfc=zone_colour(zone),
            mec=INK,
            mew=size / 12 if size > 2.5 else 0,
        )
    weight = phrase("weight").text(lang)
    labels = [
        f"{(PARAMETERS | _SHORT)[name].text(lang)}\n{weight} {format_number(100 * share, '.3g', lang)} %"
        for name, share in zoning["weights"].items()
    ]
    axes.axhline(0, color=MUTED, linewidth=0.6, zorder=1)
    axes.set_xticks(range(len(names)), labels, fontsize=7.5)
    axes.set_xlim(-0.5, len(names) - 0.5)
    axes.yaxis.set_major_formatter(LocalTicks(lang))
    axes.locator_params(axis="y", nbins=5)
    axes.set_title(phrase("Departure from the network’s mean (%)").text(lang))


def _silhouettes(axes: Axes, zoning: dict, lang: Lang) -> None:
    counts, scores = [int(count) for count in zoning["silhouettes"]], list(zoning["silhouettes"].values())
    bars = axes.bar(
        range(len(counts)), scores, 0.7, color=[NAVY if n == zoning["count"] else "#b9c6d1" for n in counts]
    )
    axes.bar_label(bars, [format_number(score, ".2f", lang) for score in scores], padding=1.5, fontsize=7)
    axes.set_xticks(range(len(counts)), map(str, counts))
    axes.set(xlim=(min(-0.6, len(counts) / 2 - 2.1), max(len(counts) - 0.4, len(counts) / 2 + 1.1)))
    axes.set(yticks=[], ylim=(min([0, *scores]), 1.15 * max([0.5, *scores])))
    axes.spines["left"].set_visible(False)
    axes.set_xlabel(phrase("Number of zones").text(lang), fontsize=7.5)
    axes.set_title(phrase("Separation").text(lang))


def _by_parameter(geography: Geography, lang: Lang) -> Drawing:
    stations = geography.stations
    names = [name for name in PARAMETERS if stations[f"zone_by_{name}"].notna().any()]
    width_km, height_km = geography.size_km
    width, rows = PAGE_WIDTH_CM / 2, (len(names) + 1) // 2
    height = max(float(np.clip(6 * height_km / width_km, 3.2, 5.2)), 0.33 * stations["zone"].max()) + 0.55
    sheet = Sheet(PAGE_WIDTH_CM, rows * height + 0.1, lang)
    for number, name in enumerate(names):
        left, top = number % 2 * width, (rows - number // 2) * height + 0.1
        panel = Panel(sheet, geography, (left, top - height, left + 6.1, top - 0.5))
        sheet.text(left + 0.2, top - 0.28, heading(PARAMETER_COLUMNS[name], lang), 8.5, weight="bold")
        _parameter_map(panel, stations.dropna(subset=f"zone_by_{name}"), name)
    panel.scale_bar(panel.frame[2] + 0.15, 0.15)
    caption = phrase(
        "The stations grouped by each parameter alone, with each group’s range. Every place is tinted like its nearest "
        "station. These groups are not the zones, which weigh all the parameters together."
    )
    return Drawing("map_zones_by_parameter", sheet.figure, caption)


def _parameter_map(panel: Panel, stations: pd.DataFrame, name: str) -> None:
    sheet, (_, _, right, top) = panel.sheet, panel.frame
    # Voronoi cells need distinct points.
    apart = stations[~stations[["x", "y"]].round(2).duplicated()]
    view = shapely.box(*panel.view)
    diagram = shapely.voronoi_polygons(shapely.multipoints(apart[["x", "y"]].round(2)), extend_to=view, ordered=True)
    cells = shapely.get_parts(diagram) if len(apart) > 1 else np.array([view])
    # One hue from light to dark, since these groups are ordered and must not pass for the zones.
    ramp = Scale(1, max(stations[f"zone_by_{name}"].max(), 2), _BLUES, ())
    for group, members in stations.groupby(f"zone_by_{name}"):
        colour = ramp.colour(group)
        panel.fill(cells[(apart[f"zone_by_{name}"] == group).to_numpy()], colour)
        values = members[PARAMETER_COLUMNS[name]]
        spec = ".2f" if name == "ghi" else ".1f"
        ends = dict.fromkeys(format_number(value, spec, sheet.lang) for value in (values.min(), values.max()))
        y = top - 0.33 * group
        sheet.boxes([(right + 0.15, y - 0.12, right + 0.42, y + 0.12)], [colour])
        sheet.text(right + 0.55, y, phrase(" to ").text(sheet.lang).join(ends), 7.5, color=MUTED)
    if len(stations) <= _MOST_DOTS:
        panel.stations(stations, "white", 0.65 * marker_size(panel.geography))
    panel.border(0.5)
