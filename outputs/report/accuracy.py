"""The chapter on what the atlas rests on, its validation and uncertainty, and where to measure next."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from outputs.report.sites import place_columns, position_columns
from outputs.report.story import Column, Story, zone_cell
from outputs.results.folder import Results
from outputs.text.caveats import (
    background_statement,
    follows_background,
    is_from_cells,
    planning_statement,
    plus_minus,
    radiation_statement,
    station_sources,
)
from outputs.text.vocabulary import METHODS
from sunzone_base.arrays import Z_90
from sunzone_base.messages import Phrase, phrase

_MEANS = {"dni": phrase("Mean DNI"), "pvout": phrase("Mean PV output")}
_BEYOND_REACH = phrase("There, the pattern of the map is mostly the background’s.")
_WHERE_TO_MEASURE = phrase("New measurements would help most where the map of uncertainty is darkest.")


def accuracy_chapter(story: Story, results: Results) -> None:
    validation = results.summary["validation"]
    story.chapter(phrase("Accuracy and uncertainty"))
    story.callout(validation["statement"])
    story.section(phrase("What the atlas rests on"))
    if (background := background_statement(results)) and not is_from_cells(results):
        story.paragraph(background, station_sources(results), leads=True)
    else:
        story.paragraph(radiation_statement(results, story.lang))
    story.gallery(("background", "map_ghi_adjustment"))
    if validation["measured"]:
        story.section(phrase("The test at held-out stations"))
        _held_out(story, results)
    story.section(phrase("Uncertainty"))
    story.paragraph(*_intervals(results))
    next_stations = results.table("next_stations")
    hint = _WHERE_TO_MEASURE if "ghi_uncertainty" in results.layers and next_stations.empty else None
    there = _BEYOND_REACH if follows_background(results) and validation["beyond_reach_pct"] >= 1 else None
    story.paragraph(*([] if is_from_cells(results) else [_reach(validation), there]), hint)
    story.figure("map_ghi_uncertainty")
    if len(next_stations):
        _where_to_measure(story, results, next_stations)


def _where_to_measure(story: Story, results: Results, places: pd.DataFrame) -> None:
    story.section(phrase("Where to measure next"))
    how = phrase("Each place is where one more pyranometer would most reduce the uncertainty, given those before it.")
    story.paragraph(how, planning_statement(results, "next_stations"), leads=True)
    several = results.summary["zoning"]["count"] > 1
    story.table(
        phrase(
            "Places for new pyranometers, and the typical 90 % interval of yearly GHI once each is added.{bold}",
            bold=phrase(" One in bold is the first of its zone.") if several and places["first_in_zone"].any() else "",
        ),
        [
            *place_columns(places),
            *([Column("Zone", map(zone_cell, places["zone"]))] if several else []),
            *position_columns(places),
            Column(phrase("Interval"), Z_90 * places["uncertainty_after_pct"], ".2f", "± %"),
        ],
        bold=places["first_in_zone"] & several,
    )


def _held_out(story: Story, results: Results) -> None:
    validation = results.summary["validation"]
    how = phrase(
        "Stations were held out in {n} {n:turn|turns}. Each time the zones, the ranking and the map were made again "
        "without them, and the estimate was compared with their measurements. Inverse-distance weighting, the usual "
        "interpolation of a GIS, was scored in the same way. RMSE is the root-mean-square error.",
        n=validation["folds"],
    )
    story.paragraph(how, validation["zoning_gain"] if results.summary["zoning"]["count"] > 1 else None)
    story.figure("validation")
    _validation_tables(story, results.table("validation"))


def _intervals(results: Results) -> Iterator[Phrase]:
    """The uncertainty of GHI, and the rule that takes it to the other layers."""
    summary, country = results.summary, results.table("country").iloc[0]
    yield phrase(
        "The mean GHI of the whole territory is uncertain by {margin}: nine times in ten, the true value should lie "
        "that close. Every ± in this report is such an interval.",
        margin=plus_minus(country["ghi_uncertainty_pct"]),
    )
    if "ghi_uncertainty" in results.layers:
        low, high = (Z_90 * summary["layers"]["ghi_uncertainty"][end] for end in ("min", "max"))
        yield phrase("For a single place it is ± {low:.1f} to ± {high:.1f} %.", low=low, high=high)
    for layer, terms in summary["error_terms"].items():
        if layer != "ghi" and layer in results.layers:
            yield phrase(
                "{name}: ± {margin:.1f} %, from {times}the error of GHI and an assumed ± {own:.1f} % of its own.",
                name=_MEANS[layer],
                margin=Z_90 * country[f"{layer}_uncertainty_pct"],
                times=phrase("{per_ghi_error:g} times ", **terms) if terms["per_ghi_error"] != 1 else "",
                own=Z_90 * terms["model_error_pct"],
            )
    yield phrase("The CSV tables and the GeoTIFF hold one standard deviation instead.")


def _reach(validation: dict[str, Any]) -> Phrase:
    share = phrase("{beyond_reach_pct:.0f} % of the territory", **validation)
    return phrase(
        "Uncertainty grows with distance from the stations. A station speaks for the land within about "
        "{reach_km:,.0f} km, and {share} lies farther than that from any.",
        reach_km=validation["reach_km"],
        share=share if validation["beyond_reach_pct"] >= 1 else phrase("under 1 % of the territory"),
    )


def _validation_tables(story: Story, validation: pd.DataFrame) -> None:
    validation = validation.assign(zone=validation["zone"].astype(str))
    scores = validation.set_index(["period", "method", "zone"])

    def columns(rows: list[tuple[str, str]]) -> list[Column]:
        """For each method and zone."""
        monthly, yearly = (scores.reindex([(period, *row) for row in rows]) for period in ("monthly", "yearly"))
        by_month, by_year = phrase("monthly, %"), phrase("yearly, %")
        return [
            Column("Stations", yearly["n"], ",.0f", phrase("12 months")),
            Column("RMSE", monthly["rmse_pct"], ".1f", by_month),
            Column("RMSE", yearly["rmse_pct"], ".1f", by_year),
            Column(phrase("Bias"), yearly["bias_pct"], ".1f", by_year),
            Column(phrase("In the 90 % interval"), yearly["within_90_pct"], ".0f", by_year),
        ]

    methods = [method for method in METHODS if method in set(validation["method"])]
    story.table(
        phrase("The errors of each method at the held-out stations."),
        [Column(phrase("Method"), map(METHODS.get, methods), grow=1), *columns([(each, "all") for each in methods])],
        bold=[method == "sunzone" for method in methods],
    )
    if len(zones := sorted(set(validation["zone"]) - {"all"}, key=int)) > 1:
        first = Column("Zone", [zone_cell(int(zone)) for zone in zones], grow=1)
        story.table(
            phrase("The errors of this atlas in each zone."), [first, *columns([("sunzone", z) for z in zones])]
        )
