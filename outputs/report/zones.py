"""The chapter on the zones and how they were found."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from outputs.report.story import Column, Story, zone_cell
from outputs.results.folder import Results
from outputs.text.caveats import is_from_cells
from outputs.text.key_figures import zone_climates
from outputs.text.vocabulary import PARAMETER_COLUMNS, PARAMETERS, term
from sunzone_base.messages import Phrase, joined, listed, phrase

_MOST_STATIONS = 40
_UNSURE_MEMBERSHIP = 0.6
_SHORT_SOURCES = {
    "measured": phrase("measurements"),
    "satellite": phrase("satellite"),
    "derived": phrase("provider’s estimate"),
    "sunshine": phrase("sunshine"),
    "temperature": phrase("temperature"),
    "none": phrase("–"),
}
_PARAMETER_HEADS: dict[str, tuple[Phrase | str, Phrase | str, str]] = {
    "ghi": ("GHI", phrase("kWh/m²/day"), ".2f"),
    "tmax": (phrase("Max. temp."), "°C", ".1f"),
    "rh": (phrase("Humidity"), "%", ".0f"),
    "sunshine": (PARAMETERS["sunshine"], phrase("h/day"), ".1f"),
}


def zones_chapter(story: Story, results: Results) -> None:
    zoning, stations = results.summary["zoning"], results.table("stations")
    story.chapter(phrase("The climatic zones"))
    if is_from_cells(results):
        story.callout(phrase("From here on, each “station” is a cell of NASA POWER."))
    story.paragraph(*(_how_zoned(zoning, len(stations)) if zoning["count"] > 1 else [_one_zone(zoning)]), leads=True)
    story.figure("map_zones")
    if zoning["count"] > 1:
        _climate_table(story, zone_climates(results), stations)
    story.figure("zoning")
    story.figure("map_zones_by_parameter")
    _station_table(story, stations.sort_values(["zone", "station"]))


def _climate_table(story: Story, climates: pd.DataFrame, stations: pd.DataFrame) -> None:
    story.table(
        phrase("The mean climate of each zone’s stations."),
        [
            Column("Zone", map(zone_cell, climates["zone"])),
            Column("Stations", [listed(list(names), 4) for _, names in stations.groupby("zone")["station"]], grow=1),
            *_climate_columns(climates),
        ],
    )


def _one_zone(zoning: dict[str, Any]) -> Phrase:
    if zoning["automatic"]:
        return phrase("The stations are too few or too alike to be divided, so the whole territory is one zone.")
    return phrase("The study asked for a single zone.")


def _how_zoned(zoning: dict[str, Any], stations: int) -> Iterator[Phrase]:
    names = [PARAMETERS[name] for name in zoning["weights"]]
    yield phrase(
        "The {stations:,} stations were compared on their yearly means ({names}), each normalised over the network "
        "and weighted. They were then grouped by k-means {how}.",
        stations=stations,
        names=joined(names, ", ").changed(str.lower),
        how=phrase("on the weighted sum of these values")
        if zoning["method"] == "index"
        else phrase("on these values together"),
    )
    yield phrase(
        "{why} {count} zones. Their mean silhouette is {silhouette:.2f}, where 1 means clearly distinct groups and 0 "
        "none. Between stations, a place takes the zone of its interpolated climate, so the borders are approximate.",
        count=zoning["count"],
        silhouette=zoning["silhouette"],
        why=phrase("The cleanest division that isolates no station has")
        if zoning["automatic"]
        else phrase("The study asked for"),
    )


def _climate_columns(rows: pd.DataFrame) -> list[Column]:
    return [Column(phrase("Elevation"), rows["elevation_m"], ",.0f", "m")] + [
        Column(title, rows[PARAMETER_COLUMNS[name]], spec, unit)
        for name, (title, unit, spec) in _PARAMETER_HEADS.items()
        if rows[PARAMETER_COLUMNS[name]].notna().any()
    ]


def _station_table(story: Story, stations: pd.DataFrame) -> None:
    several = stations["zone"].nunique() > 1
    if len(stations) > _MOST_STATIONS:
        midway = phrase(
            "Of them, {unsure:.0f} % lie nearly midway between zones (membership under {limit}).",
            unsure=100 * (stations["membership"] < _UNSURE_MEMBERSHIP).mean(),
            limit=_UNSURE_MEMBERSHIP,
        )
        where = phrase("The {count:,} stations are listed in tables/atlas.xlsx.", count=len(stations))
        story.paragraph(where, midway if several else None)
        return
    sources = [term(_SHORT_SOURCES, source, story.lang) for source in stations["radiation_source"]]
    columns = [
        Column("Station", stations["station"], grow=1),
        Column(phrase("GHI from"), sources),
        *_climate_columns(stations),
    ]
    if not several:
        story.table(phrase("The stations and their yearly means."), columns)
        return
    caption = phrase(
        "The stations and their yearly means. Membership (Mem.) is 1 at the heart of a zone and about 0.5 "
        "midway to another."
    )
    fit = Column(phrase("Mem."), stations["membership"], ".2f")
    story.table(caption, [Column("Zone", map(zone_cell, stations["zone"])), *columns, fit])
