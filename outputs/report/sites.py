"""The chapter on the candidate sites, and their table for the first page."""

import pandas as pd

from outputs.figures.panel import shortened
from outputs.legends import layer_unit
from outputs.report import findings
from outputs.report.story import Column, Story, decimals_for
from outputs.results.folder import Results
from outputs.text.caveats import planning_statement
from outputs.text.key_figures import rank_range
from sunzone_base.messages import Phrase, in_language, phrase

_MOST_SITES = 50
_IN_TOWN_KM = 1
_LETTERS_OF_A_HEADING = 20


def sites_chapter(story: Story, results: Results) -> None:
    if (sites := results.table("sites")).empty:
        return
    story.chapter(phrase("The best sites and their cost"))
    story.paragraph(findings.sites_together(sites), planning_statement(results, "ranking"))
    if ties := planning_statement(results, "ties"):
        story.callout(ties)
    story.figure("map_sites")
    tied = sites["tied_with_first"]
    marked = 1 < tied.sum() < len(sites)
    caption = phrase(
        "The candidate sites, {ranked}. The likely rank is a 90 % interval.{bold}",
        ranked=ranked_on(results),
        bold=phrase(" Those in bold tie with the first.") if marked else "",
    )
    rank, *others = site_columns(sites, results)
    likely = Column(phrase("Likely rank"), [rank_range(row, story.lang) for _, row in sites.iterrows()], "")
    columns = [rank, likely, *others[:2], *position_columns(sites), *others[2:]]
    story.table(caption, columns, most=_MOST_SITES, bold=tied & marked)
    story.paragraph(planning_statement(results, "p90"))
    story.paragraph(findings.cost(results), findings.cost_range(sites, results))
    story.gallery(("map_grid_distance", "map_lcoe"))


def ranked_on(results: Results) -> Phrase:
    if findings.is_connected(results):
        return phrase("ranked on cost with the connection")
    return phrase("ranked on resource, as no power lines were given")


def site_columns(sites: pd.DataFrame, results: Results) -> list[Column]:
    yearly, yields = phrase("GWh/year"), decimals_for(sites["p50_gwh_year"])
    costs = decimals_for(sites["lcoe_per_mwh"])
    return [
        *place_columns(sites),
        Column(phrase("Size"), sites["capacity_mw"], decimals_for(sites["capacity_mw"].round(1)), "MW"),
        Column("P50", sites["p50_gwh_year"], yields, yearly),
        Column("P90", sites["p90_gwh_year"], yields, yearly),
        Column(phrase("To grid"), sites["line_km"], ",.1f", "km"),
        Column(phrase("Cost"), sites["lcoe_per_mwh"], costs, layer_unit(results, "lcoe")),
    ]


def place_columns(places: pd.DataFrame) -> list[Column]:
    """The rank, the town and the region of sites or of new stations."""
    towns = [_near(town, km) for town, km in zip(places["town"], places["town_km"], strict=True)]
    regions = [shortened(name) if isinstance(name, str) else "" for name in places["region"]]
    town_letters, region_letters = (max(len(in_language(name, "en")) for name in names) for names in (towns, regions))
    return [
        Column(phrase("No."), places["rank"], ".0f", grow=0 if town_letters or region_letters else 1),
        Column(phrase("Nearest town"), towns, grow=max(town_letters, _LETTERS_OF_A_HEADING)),
        Column(phrase("Region"), regions, grow=region_letters + 2),
    ]


def position_columns(places: pd.DataFrame) -> list[Column]:
    return [
        Column(phrase("Lat."), places["latitude"], ".2f", "°N"),
        Column(phrase("Long."), places["longitude"], ".2f", "°E"),
    ]


def _near(town: str | float, km: float) -> Phrase | str:
    if not isinstance(town, str):
        return ""
    return shortened(town) if km < _IN_TOWN_KM else phrase("{town}, {km:,.0f}\u00a0km", town=shortened(town), km=km)
