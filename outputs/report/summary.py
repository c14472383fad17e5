"""The first page: what a reader who is no specialist needs in order to act."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import pandas as pd

from outputs.layers import LAYERS
from outputs.report import findings
from outputs.report.story import Block, Story, rounded
from outputs.results.folder import Results
from outputs.text.caveats import atlas_title, likely_range, radiation_statement
from outputs.text.key_figures import warned
from sunzone_base.arrays import DAYS_IN_YEAR
from sunzone_base.messages import Phrase, phrase, phrase_in
from sunzone_base.months import MONTHS

_KEY_FIGURES = 4
_STATIONS = phrase("{n:,} {n:station|stations}")


def summary_page(story: Story, results: Results) -> Block:
    """The page's content, for the template."""
    country = results.table("country").iloc[0]
    created = datetime.fromisoformat(results.summary["created"])
    day = phrase_in("day of a month", "1") if created.day == 1 else created.day
    date = phrase("{day} {month} {year}", day=day, month=MONTHS[created.month - 1], year=created.year).text(story.lang)
    return {
        "title": story.say(atlas_title(results, story.lang)),
        "kicker": story.say(phrase("Summary for decision makers")),
        "date": date,
        "lede": story.say(_lede(country)),
        "keys": [[story.say(part) for part in key] for key in _key_figures(results, country)][:_KEY_FIGURES],
        "map": {"name": "map_ghi", "caption": story.say(_map_note(results))},
        "sites": None,
        "advice_title": story.say(phrase("What it means for planning")),
        "advice": [[story.say(title), story.say(*parts)] for title, parts in _advice(results, country)],
        "trust_title": story.say(phrase("How far to trust it")),
        "trust": [story.say(part) for part in _trust(results, story)],
    }


def _lede(country: pd.Series) -> Phrase:
    if "pvout_mean" not in country:
        return phrase(
            "On average, each square metre of level ground receives about {year} kWh of sunlight a year.",
            year=rounded(country["ghi_mean"] * DAYS_IN_YEAR),
        )
    return phrase(
        "In an average year, a square metre receives about {year} kWh of sunlight, and a kilowatt of solar panels "
        "would produce about {output} kWh of electricity.",
        year=rounded(country["ghi_mean"] * DAYS_IN_YEAR),
        output=rounded(country["pvout_mean"] * DAYS_IN_YEAR),
    )


def _map_note(results: Results) -> Phrase:
    """A colour scale stretches whatever range there is, so the reader is told how wide that is."""
    ghi = results.summary["layers"]["ghi"]
    return phrase(
        "Yearly mean of sunlight on level ground. The brightest place receives {gap:.0f} % more than the dullest.",
        gap=100 * (ghi["max"] / ghi["min"] - 1),
    )


def _key_figures(results: Results, country: pd.Series) -> Iterator[tuple[Phrase, Phrase | str, Phrase | str, Phrase]]:
    """Title, value, unit and remark, the most telling first."""
    planning = results.summary["settings"]["planning"]
    yield phrase("Sunlight (GHI)"), *_with_interval(country, "ghi")
    if "pvout_mean" in country:
        yield phrase_in("key figure", "PV output"), *_with_interval(country, "pvout")
        assumed = phrase("on assumed costs")
        cost = rounded(country["lcoe_per_mwh"], 2)
        yield phrase("Cost of energy"), cost, f"{planning['currency']}/MWh", assumed
    elif "dni_mean" in country:
        yield phrase("Direct sunlight (DNI)"), *_with_interval(country, "dni")
    yield (
        phrase("Room for solar plants"),
        rounded(country["capacity_gw"], 2),
        "GW",
        phrase("no exclusions given") if warned(results, "no_exclusions") else phrase("after exclusions"),
    )
    stations = _STATIONS.filled(n=sum(results.summary["radiation_sources"].values()))
    yield phrase("Climatic zones"), str(results.summary["zoning"]["count"]), "", stations


def _with_interval(country: pd.Series, layer: str) -> tuple[Phrase, Phrase, Phrase]:
    mean = phrase("{a:.2f}", a=country[f"{layer}_mean"])
    return mean, LAYERS[layer].unit, likely_range(country, layer)


def _advice(results: Results, country: pd.Series) -> Iterator[tuple[Phrase, list[Phrase | None]]]:
    yield phrase("Where."), [findings.evenness(results), findings.sunniest(results.table("regions"), most=3)]
    yield phrase("When."), [findings.lean_season(country)]
    yield phrase("How much."), [findings.land_needed(results), findings.capacity(results)]
    if "pvout_mean" in country:
        yield phrase("At what cost."), [findings.cost(results)]


def _trust(results: Results, story: Story) -> Iterator[Phrase | str]:
    yield radiation_statement(results, story.lang)
    yield _tested(results.summary["validation"])
    warnings = phrase("See the last chapter for {n} {n:warning|warnings}.", n=len(results.summary["warnings"]))
    next_step = phrase("Use this atlas to shortlist areas; measure on site before financing a plant.")
    yield story.say(next_step, warnings if results.summary["warnings"] else None)


def _tested(validation: dict[str, Any]) -> Phrase:
    """The validation without its terms of art, which the chapter on accuracy keeps."""
    if not validation["measured"]:
        return phrase(
            "The map could not be checked against measured sunlight. Its likely ranges rest on the usual errors of "
            "such estimates."
        )
    yearly = validation["yearly_rmse_pct"]
    return phrase(
        "Checked at {stations} hidden from it, the method typically missed a month’s sunlight by "
        "{monthly:.0f} %{year}.",
        stations=_STATIONS.filled(n=validation["stations"]),
        monthly=validation["monthly_rmse_pct"],
        year="" if yearly is None else phrase(" and the year’s by {a:.0f} %", a=yearly),
    )
