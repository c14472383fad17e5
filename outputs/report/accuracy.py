"""The chapter on validation and uncertainty."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from outputs.report.story import Column, Story, zone_cell
from outputs.results.folder import Results
from outputs.text.key_figures import DEVIATIONS_IN_90_PCT
from outputs.text.vocabulary import METHODS
from sunzone_base.messages import Phrase, phrase

_MEANS = {"dni": phrase("Mean DNI"), "pvout": phrase("Mean PV output")}
_WHERE_TO_MEASURE = phrase("New measurements would help most where the map below is darkest.")


def accuracy_chapter(story: Story, results: Results) -> None:
    validation = results.summary["validation"]
    story.chapter(phrase("Accuracy and uncertainty"))
    story.callout(validation["statement"])
    if validation["measured"]:
        _held_out(story, results)
        story.section(phrase("Uncertainty"))
    mapped = "ghi_uncertainty" in results.layers
    story.paragraph(*_intervals(results))
    story.paragraph(_reach(validation), _WHERE_TO_MEASURE if mapped else None, leads=mapped)
    story.figure("map_ghi_uncertainty")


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
    _validation_table(story, results.table("validation"))


def _intervals(results: Results) -> Iterator[Phrase]:
    """The uncertainty of GHI, and the rule that takes it to the other layers."""
    summary, country = results.summary, results.table("country").iloc[0]
    yield phrase(
        "The mean GHI of the whole territory is uncertain by {pct:.1f} % (one standard deviation; a 90 % interval "
        "reaches {times} times as far each way).",
        pct=country["ghi_uncertainty_pct"],
        times=DEVIATIONS_IN_90_PCT,
    )
    if "ghi_uncertainty" in results.layers:
        yield phrase("For a single place it is {min:.1f} to {max:.1f} %.", **summary["layers"]["ghi_uncertainty"])
    for layer, terms in summary["error_terms"].items():
        if layer != "ghi" and layer in results.layers:
            times = phrase("{per_ghi_error:g} times ", **terms)
            yield phrase(
                "{name}: {pct:.1f} %, from {times}the error of GHI and an assumed {model_error_pct:g} % of its own.",
                name=_MEANS[layer],
                pct=country[f"{layer}_uncertainty_pct"],
                times=times if terms["per_ghi_error"] != 1 else "",
                **terms,
            )


def _reach(validation: dict[str, Any]) -> Phrase:
    share = phrase("{beyond_reach_pct:.0f} % of the territory", **validation)
    return phrase(
        "Uncertainty grows with distance from the stations. A station speaks for the land within about "
        "{reach_km:,.0f} km, and {share} lies farther than that from any.",
        reach_km=validation["reach_km"],
        share=share if validation["beyond_reach_pct"] >= 1 else phrase("under 1 % of the territory"),
    )


def _validation_table(story: Story, validation: pd.DataFrame) -> None:
    validation = validation.assign(zone=validation["zone"].astype(str))
    zones = sorted(validation["zone"].unique(), key=lambda zone: 99 if zone == "all" else int(zone))
    zones = zones if len(zones) > 2 else ["all"]
    scores = validation.set_index(["period", "method", "zone"])

    def of(period: str, method: str, name: str) -> pd.Series:
        return scores[name].reindex([(period, method, zone) for zone in zones])

    monthly, yearly = phrase("monthly, %"), phrase("yearly, %")
    story.table(
        phrase(
            "Held-out errors of this atlas, then the monthly RMSE of the two others. IDW: {idw}.",
            idw=METHODS["idw"].text(story.lang).lower(),
        ),
        [
            Column("Zone", [phrase("All") if zone == "all" else zone_cell(int(zone)) for zone in zones], grow=1),
            Column("Stations", of("yearly", "sunzone", "n"), ",.0f", phrase("12 months")),
            Column(phrase("Bias"), of("yearly", "sunzone", "bias_pct"), ".1f", yearly),
            Column("RMSE", of("yearly", "sunzone", "rmse_pct"), ".1f", yearly),
            Column(phrase("In the 90 % interval"), of("yearly", "sunzone", "within_90_pct"), ".0f", yearly),
            Column("RMSE", of("monthly", "sunzone", "rmse_pct"), ".1f", monthly),
            Column(phrase("One model"), of("monthly", "national_model", "rmse_pct"), ".1f", monthly),
            Column("IDW", of("monthly", "idw", "rmse_pct"), ".1f", monthly),
        ],
        bold=[zone == "all" for zone in zones],
    )
