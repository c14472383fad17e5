"""The first page: what a reader who is no specialist needs in order to act."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

import pandas as pd

from outputs.figures.maps import LEADING_SITES
from outputs.layers import LAYERS
from outputs.legends import BOUNDARIES, layer_unit
from outputs.report import findings
from outputs.report.sites import ranked_on, site_columns
from outputs.report.story import Block, Story, rounded
from outputs.results.folder import Results
from outputs.text.caveats import atlas_title, is_from_cells, likely_range, radiation_statement
from outputs.text.key_figures import warned
from sunzone_base.arrays import DAYS_IN_YEAR, Z_90
from sunzone_base.messages import Phrase, phrase, phrase_in
from sunzone_base.months import MONTHS

_KEY_FIGURES = 4
_STATIONS = phrase("{n:,} {n:station|stations}")


def summary_page(story: Story, results: Results) -> Block:
    """The resource, the best sites, their cost, and what is uncertain."""
    country, sites = results.table("country").iloc[0], results.table("sites")
    created = datetime.fromisoformat(results.summary["created"])
    day = phrase_in("day of a month", "1") if created.day == 1 else created.day
    date = phrase("{day} {month} {year}", day=day, month=MONTHS[created.month - 1], year=created.year).text(story.lang)
    return {
        "title": story.say(atlas_title(results, story.lang)),
        "kicker": story.say(_kicker(results)),
        "date": date,
        "lede": story.say(_lede(country)),
        "keys": [[story.say(part) for part in key] for key in _key_figures(results, country, sites)][:_KEY_FIGURES],
        "map": {"name": "map_ghi", "caption": story.say(_map_note(results), BOUNDARIES)},
        "sites": _leading_sites(story, results, sites) if len(sites) else None,
        "advice_title": story.say(phrase("What it means for planning")),
        "advice": [[story.say(title), story.say(*parts)] for title, parts in _advice(results, country, sites)],
        "trust_title": story.say(phrase("How far to trust it")),
        "trust": [story.say(part) for part in _trust(results, story)],
    }


def _kicker(results: Results) -> Phrase:
    if is_from_cells(results):
        return phrase("From satellite cells alone: no weather station")
    return phrase("Summary for decision makers")


def _leading_sites(story: Story, results: Results, sites: pd.DataFrame) -> Block:
    title = phrase("The best sites, {ranked}", ranked=ranked_on(results))
    note = phrase("P50 is the expected yield; nine years in ten pass P90.")
    return story.cells(site_columns(sites[:LEADING_SITES], results)) | {
        "title": story.say(title),
        "note": story.say(note),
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


def _key_figures(results: Results, country: pd.Series, sites: pd.DataFrame) -> Iterator[tuple[Phrase | str, ...]]:
    """Title, value, unit and remark, the most telling first."""
    yield phrase("Sunlight (GHI)"), *_with_interval(country, "ghi")
    if "pvout_mean" in country:
        yield phrase_in("key figure", "PV output"), *_with_interval(country, "pvout")
        title, priced = (
            (phrase("Cost at the best site"), sites.iloc[0]) if len(sites) else (phrase("Cost of energy"), country)
        )
        yield title, rounded(priced["lcoe_per_mwh"], 2), layer_unit(results, "lcoe"), phrase("on assumed costs")
    elif "dni_mean" in country:
        yield phrase("Direct sunlight (DNI)"), *_with_interval(country, "dni")
    margin = phrase("± {margin:.1f} %", margin=Z_90 * country["ghi_uncertainty_pct"])
    yield phrase("Uncertainty of sunlight"), margin, "", phrase("90 % interval of the mean")
    stations = "" if is_from_cells(results) else _STATIONS.filled(n=sum(results.summary["radiation_sources"].values()))
    yield phrase("Climatic zones"), str(results.summary["zoning"]["count"]), "", stations


def _with_interval(country: pd.Series, layer: str) -> tuple[Phrase, Phrase, Phrase]:
    mean = phrase("{a:.2f}", a=country[f"{layer}_mean"])
    return mean, LAYERS[layer].unit, likely_range(country, layer)


def _advice(results: Results, country: pd.Series, sites: pd.DataFrame) -> Iterator[tuple[Phrase, list[Phrase | None]]]:
    best = _ties(sites) if len(sites) else findings.sunniest(results.table("regions"), most=3)
    none = phrase("No site of the size asked for was found on eligible land.") if warned(results, "no_sites") else None
    yield phrase("Where."), [findings.evenness(results), best, none]
    if "pvout_mean" in country:
        yield phrase("At what cost."), [findings.cost(results)]
    yield phrase("When."), [findings.lean_season(country)]
    if land := findings.land_needed(results):
        yield phrase("How much land."), [land]


def _ties(sites: pd.DataFrame) -> Phrase | None:
    if tied := int(sites["tied_with_first"].sum()) - 1:
        return phrase("Within the uncertainty, {n} other {n:site ties|sites tie} with the first.", n=tied)
    return phrase("The first site has a clear lead.") if len(sites) > 1 else None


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
            "The map could not be checked against measured sunlight. Its likely ranges rest on assumed errors."
        )
    yearly, unscored = validation["yearly_rmse_pct"], len(validation.get("not_scored", []))
    return phrase(
        "Checked at {stations} hidden from it, the method typically missed a month’s sunlight by "
        "{monthly:.0f} %{year}.{unscored}",
        unscored=phrase(" {n} more {n:station|stations} could not be scored.", n=unscored) if unscored else "",
        stations=_STATIONS.filled(n=validation["stations"]),
        monthly=validation["monthly_rmse_pct"],
        year="" if yearly is None else phrase(" and the year’s by {a:.0f} %", a=yearly),
    )
